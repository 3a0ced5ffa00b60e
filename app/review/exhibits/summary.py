"""Section A: the statewide changes and the revised loss costs. Also the list of assumptions."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from msgspec.structs import replace

from app.documents.blocks import Block, Cell, Column, Grid, Plot, Row, Series, Text
from app.review.assumption_fields import assumption_fields, described_changes
from app.review.exhibits import cells as c
from app.review.exhibits.numbers import statewide_number
from app.review.study import Study, filed_study
from engine.review.derived import COLUMNS, SPECIFIED_CAUSES, Place, percent_change
from engine.review.edition import citations
from engine.review.review import overall
from engine.review.segment_review import SegmentReview
from engine.review.segments import CLASSES, LIABILITY, VEHICLES

_DAMAGE = {
    name: name.removesuffix(" of loss") for name in (SPECIFIED_CAUSES, "Comprehensive", "Collision")
}
_SHORT = {"truck": "Truck", "private_passenger": "PPT", "other_than_collision": "OTC"}
_SHORT |= {"liability": "liability", "collision": "collision"}
RAISED_NOTE = (
    "Medical payments at this limit is raised to $1 above the limit below. The filing does not "
    "state that rule, but its pages follow it."
)


def _total(label: str, reviews: Sequence[SegmentReview]) -> Row:
    whole = overall(reviews)
    changes = map(c.percent, (whole.indicated, whole.selected))
    return c.total_line(label, c.money(whole.volume), *changes)


def headline(study: Study) -> str:
    own, filed = study.review.overall, filed_study().review.overall

    def change(ours: Decimal, theirs: Decimal) -> str:
        beside = f" (filed {c.percent(theirs).text})" if study.is_what_if else ""
        return c.percent(ours).text + beside

    indicated, selected = (
        change(own.indicated, filed.indicated),
        change(own.selected, filed.selected),
    )
    return f"Overall indicated change {indicated}\nOverall selected change {selected}"


def statewide_changes(study: Study) -> Iterator[Block]:
    reviews, rows = list(study.review.segments.values()), []
    for vehicle, title in VEHICLES.items():
        own = [each for each in reviews if each.segment.vehicle == vehicle]
        for each in own:
            label = Cell(each.segment.title, source=c.link(statewide_number(each.segment)))
            changes = c.percent(each.indication.change), c.selection(each.selected)
            rows.append(Row([label, c.money(each.volume), *changes]))
        rows.append(_total(f"Total {title.lower()}", own))
    rows.append(_total("Total liability", [r for r in reviews if r.segment.is_liability]))
    rows.append(_total("Total physical damage", [r for r in reviews if not r.segment.is_liability]))
    rows.append(_total("All coverages", reviews))
    columns = [c.result(t) for t in ("Aggregate loss cost", "Indicated change", "Selected change")]
    yield c.grid("Statewide loss cost level changes", "Coverage", columns, rows)
    yield c.note(
        "The totals are weighted by the latest year's aggregate loss costs, at total limits for "
        "liability. Public autos move with trucks. Auto dealers are not reviewed."
    )
    if changed := described_changes(study):
        yield Text("What is changed", "heading")
        yield from map(Text, changed)
    indicated = c.plotted((each.indication.change for each in reviews), 100)
    labels = [f"{_SHORT[r.segment.vehicle]} {_SHORT[r.segment.coverage]}" for r in reviews]
    yield Plot(
        "Changes by coverage", labels, [Series("Indicated", indicated, "accent", "bars")], "%"
    )


def revised_loss_costs(study: Study) -> Iterator[Block]:
    review, sources = study.review, citations()
    territories = sorted({place.territory for place in review.loss_costs})
    limits = [f"{limit:,}" for limit in review.inputs.table("medical-payments").columns]

    def cost(place: Place) -> Cell:
        found = review.loss_costs[place]
        cell = replace(c.money(found.value), source=sources[place])
        return c.as_printed(cell) if found.raised else cell

    def change(place: Place) -> Cell:
        if (place.vehicle, place.column) == ("private_passenger", SPECIFIED_CAUSES):
            return Cell("New", "muted")
        now, before = review.loss_costs[place].value, review.present[place].value
        return c.percent(percent_change(now, before))

    def page(
        territory: str, name: str, titles: dict[str, str], cell: Callable[[Place], Cell]
    ) -> Grid:
        rows = [
            c.line(title, *(cell(Place(territory, vehicle, column)) for column in titles))
            for vehicle, title in CLASSES.items()
        ]
        groups = {column: "Medical payments" * (column in limits) for column in titles}
        columns = [c.result(title, groups[column]) for column, title in titles.items()]
        return c.grid(f"Territory {territory} {name}", "Class", columns, rows)

    liability = {COLUMNS[LIABILITY]: "Liability $100,000"}
    medical = {limit: f"${limit}" for limit in limits}
    for territory in territories:
        yield page(territory, "liability", liability | medical, cost)
        if any(each.raised for at, each in review.loss_costs.items() if at.territory == territory):
            yield c.printed_note(RAISED_NOTE)
        yield page(territory, "physical damage", _DAMAGE, cost)
    for territory in territories:
        yield page(territory, "changes", liability | _DAMAGE, change)
    yield c.note("Private passenger specified causes is new in the filing, so it has no change.")
    reviewed = [(each, t) for each in review.segments.values() for t in territories]
    for vehicle, title in VEHICLES.items():
        own = [(each, t) for each, t in reviewed if each.segment.vehicle == vehicle]
        moves = (percent_change(r.revised[t], r.relativities.rows["present"][t]) for r, t in own)
        labels = [f"{COLUMNS[r.segment.coverage][:4]}. {t}" for r, t in own]
        series = Series("Change in the base loss cost", c.plotted(moves, 100), "accent", "bars")
        yield Plot(f"{title}: changes by coverage and territory", labels, [series], "%")


def assumptions(study: Study) -> Iterator[Block]:
    prior, changes = study.review.inputs.prior, study.changes
    columns = [Column("Assumption"), Column("Name on the command line")]
    columns += map(c.given, ("In use", "Filed", "Prior review"))
    for group, fields in groupby(assumption_fields().values(), lambda field: field.group):
        rows = []
        for field in fields:
            name, value = field.name, study.assumptions.values[field.name]
            own = Cell(field.spell(value), "judgment" if name in changes else "")
            others = field.spell(field.filed), field.spell(prior[name]) if name in prior else ""
            rows.append(c.line(field.title, Cell(name, "muted"), own, *map(Cell, others)))
        count = len(columns) - (not any(row.cells[-1].text for row in rows))
        yield Grid(columns[:count], [Row(row.cells[:count]) for row in rows], group)
    yield c.note("OTC is other than collision, BI bodily injury and PD property damage.")
