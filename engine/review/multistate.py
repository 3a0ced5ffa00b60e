"""The two derivations in the multistate filing: false pretense, and electronic equipment."""

from decimal import Decimal

import pandas as pd
from msgspec import Struct

from engine.review.assumptions import NO_CHANGE, Assumptions
from engine.review.development import Development, develop, factors_by_year
from engine.review.expense import Expense, expense_factors
from engine.review.inputs import Inputs
from engine.review.rounding import ZERO, half_up, mean, rounded, total, weighted_mean

_LATEST_AGE = 27  # months: the review leaves out the accident year that is younger


class FalsePretense(Struct, frozen=True):
    """`selected` is None for no change, and `loss_costs` go by limit."""

    development: Development
    expense: Expense
    years: pd.DataFrame
    ratio: Decimal
    selected: Decimal | None
    loss_costs: dict[int, Decimal]

    @property
    def change(self) -> Decimal:
        return self.ratio - 1


class EquipmentCase(Struct, frozen=True):
    """The filing goes on with its `printed` ratio, which is not the `worked` one."""

    deductible: Decimal
    loss: Decimal
    worked: Decimal
    printed: Decimal
    worked_loss_cost: Decimal
    loss_cost: Decimal


class Equipment(Struct, frozen=True):
    claims: Decimal
    average_loss: Decimal
    typical_loss: Decimal
    first_dollar_loss: Decimal
    cases: list[EquipmentCase]
    loss_costs: dict[int, Decimal]


def false_pretense(inputs: Inputs, assumptions: Assumptions) -> FalsePretense:
    """A raw indication, with neither trend nor credibility."""
    experience = inputs.table("false-pretense")
    development = develop(inputs.table("triangle"), "latest-3", inputs.table("printed-ratios"))
    factors = factors_by_year(development.to_ultimate, experience.index, _LATEST_AGE)
    expense = assumptions.figure("false_pretense.expense")
    losses = rounded((experience["paid"] * factors).map(lambda paid: paid * expense))
    ratios = rounded(losses / experience["premium"], 3)
    ratio = half_up(total(losses) / total(experience["premium"]), 3)

    present = inputs.table("false-pretense-limits")["present"]
    costs, selected = dict(zip(present.index, present, strict=True)), None
    if assumptions.values["false_pretense.change"] != NO_CHANGE:
        selected = assumptions.figure("false_pretense.change", ratio - 1)
        # The filing rounds its other limits by judgment, for its own change alone.
        is_filed = selected == inputs.filed.values["false_pretense.change"]
        for limit in costs:
            name = f"false_pretense.loss_cost_{limit}"
            filed = inputs.filed.values.get(name)
            if filed is not None and (is_filed or assumptions.values[name] != filed):
                costs[limit] = assumptions.figure(name)
            else:
                costs[limit] = half_up(costs[limit] * (1 + selected), 2)
    years = experience.assign(development=factors, losses=losses, ratio=ratios)
    expenses = expense_factors(inputs.table("expense"))
    return FalsePretense(development, expenses, years, ratio, selected, costs)


def equipment(inputs: Inputs, assumptions: Assumptions) -> Equipment:
    """Prices the typical loss under the new terms, then steps the selection across the limits."""
    given = {name.removeprefix("equipment."): value for name, value in inputs.totals.items()}
    paid = inputs.table("equipment")
    typical = mean([given["range_from"], given["range_to"]])
    first_dollar = typical + given["present_deductible"]
    cases = []
    for name, deductible in (("applied", given["deductible"]), ("used_up", ZERO)):
        loss = first_dollar - deductible - given["basic_cover"]
        ratios = half_up(loss / typical, 2), given[f"printed_ratio_{name}"]
        worked, printed = (half_up(given["present"] * ratio) for ratio in ratios)
        cases.append(EquipmentCase(deductible, loss, *ratios, worked, printed))
    step, selected = int(given["limit_step"]), assumptions.figure("equipment.loss_cost")
    per_step = assumptions.figure("equipment.step")
    costs = {
        limit: max(half_up(selected + per_step * (limit - given["sample_limit"]) / step), ZERO)
        for limit in range(step, int(given["highest_limit"]) + 1, step)
    }
    average = half_up(weighted_mean(paid["average"], paid["claims"]))
    return Equipment(total(paid["claims"]), average, typical, first_dollar, cases, costs)
