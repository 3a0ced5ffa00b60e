"""Spreads a statewide change over the territories, by how each has fared against the state."""

from decimal import Decimal

import pandas as pd
from msgspec import Struct

from engine.review.credibility import blend, square_root_credibility
from engine.review.rounding import Figures, figures, half_up, rounded, total, weighted_mean


class Relativities(Struct, frozen=True):
    """`rows` adds each territory's ratio, credibility, formula ratio and index to its data."""

    rows: pd.DataFrame
    statewide: dict[str, Decimal]


def relativities(data: pd.DataFrame, full_standard: Decimal) -> Relativities:
    car_years, underlying, experience = data["car_years"], data["underlying"], data["experience"]
    volume = car_years * underlying
    ratio = rounded(experience / underlying, 3)
    state_ratio = half_up(total(car_years * experience) / total(volume), 3)
    credibility = [square_root_credibility(claims, full_standard) for claims in data["claims"]]
    formula = [blend(own, state_ratio, z) for own, z in zip(ratio, credibility, strict=True)]
    state_formula = half_up(weighted_mean(formula, volume), 3)
    index = [half_up(each / state_formula, 3) for each in formula]
    statewide = {
        "car_years": total(car_years),
        "underlying": half_up(weighted_mean(underlying, car_years), 2),
        "experience": half_up(weighted_mean(experience, car_years), 2),
        "ratio": state_ratio,
        "formula": state_formula,
    }
    added = {"ratio": list(ratio), "credibility": credibility, "formula": formula, "index": index}
    return Relativities(data.join(pd.DataFrame(added, index=data.index, dtype=object)), statewide)


def keyed_loss_costs(rows: pd.DataFrame, change: Decimal) -> Figures:
    """The present base loss costs, moved by each territory's index and the statewide change."""
    moved = (cost * (1 + change) for cost in rows["present"] * rows["index"])
    return rounded(figures(moved, rows.index))
