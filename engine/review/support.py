"""The part of the review that no assumption touches, worked out once for a body of data."""

from functools import lru_cache

from msgspec import Struct

from engine.review.development import Development, develop
from engine.review.expense import Expense, expense_factors
from engine.review.inputs import Inputs
from engine.review.segments import LIABILITY_PARTS, OTHER_THAN_COLLISION, SEGMENTS
from engine.review.trend import Fit, exponential_fit
from engine.review.wind import WindAndWater, wind_and_water

# How many of the latest points each of a series' fits takes.
SEVERITY_POINTS, COST_NEW_POINTS, PRICE_POINTS = (10, 8, 6), (9, 7, 5), (16, 12)
Fits = dict[int, Fit]


class Support(Struct, frozen=True):
    """Triangles and claim costs go by their table's name, then by the kind of loss."""

    developments: dict[str, Development]
    expenses: dict[str, Expense]
    wind: dict[str, WindAndWater]
    claim_costs: dict[tuple[str, str], Fit]
    severity: dict[str, dict[int, Fits]]  # by segment, then by deductible
    cost_new: dict[str, Fits]
    prices: Fits


@lru_cache(maxsize=4)
def support(inputs: Inputs) -> Support:
    def fits(table: str, column: str | int, counts: tuple[int, ...]) -> Fits:
        series = inputs.table(table)[column]
        return {count: exponential_fit(series.tail(count)) for count in counts}

    damage = [segment for segment in SEGMENTS if not segment.is_liability]
    triangles = [name for name in inputs.grids if name.startswith(("state-", "multistate-"))]
    windy = [each.vehicle for each in inputs.segments if each.coverage == OTHER_THAN_COLLISION]
    return Support(
        {name: develop(inputs.table(name)) for name in triangles if inputs.has(name)},
        {
            kind: expense_factors(inputs.table(f"expense-{kind}"))
            for kind in (*LIABILITY_PARTS, "physical_damage")
        },
        {vehicle: wind_and_water(inputs.rows("wind", vehicle)) for vehicle in windy},
        {
            (scope, part): exponential_fit(inputs.table(f"claim-costs-{scope}")[part].sort_index())
            for scope in ("state", "multistate")
            if inputs.has(f"claim-costs-{scope}")
            for part in LIABILITY_PARTS
        },
        {
            segment.key: {
                int(deductible): fits(f"severity-{segment.key}", deductible, SEVERITY_POINTS)
                for deductible in inputs.table(f"severity-{segment.key}").columns
            }
            for segment in damage
        },
        {s.key: fits(f"cost-new-{s.vehicle}", s.coverage, COST_NEW_POINTS) for s in damage},
        fits("bodywork-prices", "index", PRICE_POINTS),
    )
