"""The two derivations of CA-2009-RLC09."""

from collections.abc import Iterator

from app.documents.blocks import Block, Series
from app.review.cautions import false_pretense_cautions
from app.review.exhibits import cells as c
from app.review.exhibits.development import development_plot, ratio_grid, triangle_grids
from app.review.exhibits.support import expense_grid
from app.review.study import Study
from engine.review.inputs import MULTISTATE, shipped_inputs
from engine.review.rounding import total

_APART = "A what-if here changes this exhibit only. It is no part of Wyoming's loss costs."


def false_pretense(study: Study) -> Iterator[Block]:
    found, inputs = study.false_pretense, shipped_inputs(MULTISTATE)
    years, expense = found.years, study.assumptions.figure("false_pretense.expense")
    formats = {"premium": c.money, "paid": c.money, "development": c.figure, "losses": c.money}
    formats |= {"ratio": c.figure, "claims": c.figure}
    rows = c.by_column(years.index, *(map(cell, years[name]) for name, cell in formats.items()))
    sums = {name: total(years[name]) for name in ("premium", "paid", "losses", "claims")}
    sums["ratio"] = found.ratio
    rows.append(c.total_line("Combined", *(cell(sums.get(n)) for n, cell in formats.items())))
    columns = [
        *map(c.given, ("Adjusted premium", "Paid losses", "Development factor")),
        *map(c.result, ("Losses with expense", "Ratio")),
        c.given("Claims"),
    ]
    yield c.grid("Experience", "Accident year", columns, rows)
    yield c.steps(
        "Indication",
        c.total_line("Indicated change, the combined ratio − 1", c.percent(found.change)),
        c.total_line("Selected change", c.selection(found.selected)),
    )
    present = inputs.table("false-pretense-limits")["present"]
    rows = [
        c.line(f"${limit:,}", c.figure(present[limit]), c.figure(cost))
        for limit, cost in found.loss_costs.items()
    ]
    columns = [c.given("Present"), c.result("Revised")]
    yield c.grid("Loss costs per $100 of inventory", "Limit", columns, rows)
    yield c.note(
        f"The filed change applies at ${inputs.totals['false_pretense.base_limit']:,}, and the "
        "filing selects the other limits. Any other change moves every limit, but for one whose "
        f"loss cost you enter. There is no trend and no credibility. {_APART}"
    )
    yield from map(c.caution, false_pretense_cautions(study))
    factors = found.development.to_ultimate
    series = Series("Used", c.plotted(factors), "accent")
    yield development_plot("Paid losses", series, ages=list(factors.index))
    yield ratio_grid("Link ratios", found.development, "latest-3", inputs.table("printed-ratios"))
    yield c.printed_note(
        "The ratios of 2002 from 27 to 39 and from 39 to 51 months are as printed. The printed "
        "losses give 1.041 for both, and the same indication."
    )
    yield from triangle_grids("Paid losses", found.development)
    yield expense_grid("Physical damage", found.expense, expense)


def equipment(study: Study) -> Iterator[Block]:
    found, inputs = study.equipment, shipped_inputs(MULTISTATE)
    paid = inputs.table("equipment")
    rows = c.by_column(paid.index, map(c.figure, paid["claims"]), map(c.money, paid["average"]))
    rows.append(c.total_line("Total", c.figure(found.claims), c.money(found.average_loss)))
    yield c.grid("Paid losses", "Year", [c.given("Claims"), c.given("Average loss")], rows)
    labels = (
        *("Loss from the first dollar", "Less the deductible", "Less the basic policy's cover"),
        *("Loss under the new terms", "Typical loss under the old terms", "Ratio, worked out"),
        *("Ratio, as printed", "Present loss cost", "Loss cost at the worked ratio"),
        "Indicated loss cost, at the printed ratio",
    )
    cover, present = (inputs.totals[f"equipment.{name}"] for name in ("basic_cover", "present"))
    cases = (
        [
            *map(c.money, (found.first_dollar_loss, case.deductible, cover, case.loss)),
            *(c.money(found.typical_loss), c.figure(case.worked)),
            c.as_printed(c.figure(case.printed)),
            *map(c.money, (present, case.worked_loss_cost, case.loss_cost)),
        ]
        for case in found.cases
    )
    columns = [c.given("Deductible applied"), c.given("Deductible used up")]
    yield c.grid("Indication", "Item", columns, c.by_column(labels, *cases))
    yield c.printed_note(
        "The filing's ratios are not the quotients printed beside them. It goes on with the "
        "printed ones, as this exhibit does."
    )
    rows = [c.line(f"${limit:,}", c.money(cost)) for limit, cost in found.loss_costs.items()]
    yield c.grid("Selected loss costs", "Added limit", [c.result("Loss cost")], rows)
    yield c.note(
        f"The selection is for ${inputs.totals['equipment.sample_limit']:,}, and each other limit "
        f"is a step from the next. {_APART}"
    )
