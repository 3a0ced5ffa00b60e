"""The advance premium of a policy that is written on gross receipts or mileage."""

from decimal import ROUND_HALF_UP, Decimal

from msgspec.structs import replace

from engine.lines.included import ADVANCE_PREMIUM, headquarters_coverages
from engine.lines.result import ExtraResult, Line
from engine.plans.policy import Policy
from engine.premiums.receipts import Worksheet
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Audit, Extra, Quote
from engine.working.expression import ratio

SUBJECT_TO_AUDIT = (
    "It is subject to audit, and takes the place of the liability and medical payments of trucks, "
    "tractors and trailers, and of non-ownership and hired auto liability."
)
_UNITS = {"gross_receipts": 100, "mileage": 1}


def _rate_and_estimate(line: Line, estimate: Decimal | None, terms: Audit) -> str:
    """Four places, and more where the estimate is so large that they would not give the premium."""
    if line.premium is None or line.expression.value is None or not estimate:
        return "Subject to audit"
    units = ratio(estimate, _UNITS[terms.basis])
    places = Decimal(1).scaleb(-max(len(str(int(units))), 4))
    rate = ratio(line.expression.value, units).quantize(places, ROUND_HALF_UP).normalize()
    spelled = f"{rate:,.2f}" if rate == round(rate, 2) else f"{rate:,f}"
    if terms.basis == "mileage":
        return f"${spelled} a mile, on an estimated {estimate:,.0f} miles; subject to audit"
    return f"${spelled} per $100 of gross receipts, estimated at ${estimate:,.0f}; subject to audit"


def advance_lines(quote: Quote, policy: Policy) -> list[ExtraResult]:
    """A line's id is its coverage. Dropping the policy's liability in mid-term drops them."""
    terms = quote.audit
    if not (terms and terms.written):
        return []
    if terms.was_eligible and headquarters_coverages(policy).liability_limit is None:
        return []
    sheet = Worksheet(quote, policy, terms)
    estimate = sheet.exposure("estimated").value
    return [
        ExtraResult(
            Extra(line.coverage, ADVANCE_PREMIUM),
            replace(line, coverage=ADVANCE_PREMIUM),
            f"Advance premium for {Coverage(line.coverage).label.lower()}",
            _rate_and_estimate(line, estimate, terms),
            SUBJECT_TO_AUDIT * (line.coverage == Coverage.LIABILITY),
            is_charge=True,
        )
        for line in sheet.lines("estimated")
    ]
