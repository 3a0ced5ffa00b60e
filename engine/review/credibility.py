"""How far to believe a body of claims, and how many years of it to use."""

from decimal import Decimal
from math import isqrt

from engine.review.rounding import ONE, Figures, figures, half_up, mean

_STEP = Decimal("0.05")
_STEPS = 20
_WEIGHTS = {2: (30, 70), 3: (20, 30, 50), 5: (10, 15, 20, 25, 30)}


def blend(own: Decimal, complement: Decimal, credibility: Decimal) -> Decimal:
    return half_up(own * credibility + complement * (ONE - credibility), 3)


def square_root_credibility(claims: Decimal, full_standard: Decimal) -> Decimal:
    """√(claims ÷ standard), down to a step of 0.05. Whole numbers keep each edge exact."""
    return min(isqrt(int(_STEPS**2 * claims // full_standard)), _STEPS) * _STEP


def statewide_credibility(claims: Decimal, full_standard: Decimal) -> Decimal:
    """A single claim earns the first step."""
    credibility = square_root_credibility(claims, full_standard)
    return max(credibility, _STEP) if claims else credibility


def trend_credibility(claims: Decimal, constant: Decimal) -> Decimal:
    """C ÷ (C + K), to the nearest 0.05."""
    return half_up(_STEPS * claims / (claims + constant)) * _STEP


def year_weights(claims: Figures, full_standard: Decimal, three_year_standard: Decimal) -> Figures:
    """Weights for the years that are used. More claims need fewer years."""
    if mean(claims.tail(2)) > full_standard:
        years = 2
    else:
        years = 3 if mean(claims.tail(3)) > three_year_standard else 5
    weights = (Decimal(percent).scaleb(-2) for percent in _WEIGHTS[years])
    return figures(weights, claims.index[-years:])
