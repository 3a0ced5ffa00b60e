"""Section A: the statewide changes and the revised loss costs. Also the list of assumptions."""

from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import groupby

from msgspec.structs import replace

from app.documents.blocks import Block, Cell, Column, Grid, Plot, Row, Series, Text
from app.review.assumption_fields import assumption_fields, described_changes, names_in_use
from app.review.cautions import cautions, held_words
from app.review.exhibits import cells as c
from app.review.exhibits.numbers import statewide_number
from app.review.study import Study, filed_study
from engine.manuals.table import printed_order
from engine.review.derived import COLUMNS, SPECIFIED_CAUSES, Place, percent_change
from engine.review.review import overall
from engine.review.segment_review import SegmentReview
from engine.review.segments import CLASS_TITLES, CLASSES, LIABILITY, spoken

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
        beside = (
            f" (filed {c.percent(theirs).text})" if study.is_what_if and study.is_like_filed else ""
        )
        return c.percent(ours).text + beside

    indicated, selected = (
        change(own.indicated, filed.indicated),
        change(own.selected, filed.selected),
    )
    return f"Overall indicated change {indicated}\nOverall selected change {selected}"


def _by_class(study: Study) -> dict[str, list[SegmentReview]]:
    reviews = study.review.segments.values()
    return {name: list(own) for name, own in groupby(reviews, lambda r: r.segment.vehicle)}


def preamble(changed: Sequence[str], warned: Sequence[str]) -> Iterator[Block]:
    if warned:
        yield Text("Check before use", "heading")
        yield from map(c.caution, warned)
    if changed:
        yield Text("What is changed", "heading")
        yield from map(Text, changed)


def statewide_changes(study: Study) -> Iterator[Block]:
    reviews, rows = list(study.review.segments.values()), []
    for vehicle, own in _by_class(study).items():
        for each in own:
            label = Cell(each.segment.title, source=c.link(statewide_number(each.segment)))
            changes = c.percent(each.indication.change), c.selection(each.selected)
            rows.append(Row([label, c.money(each.volume), *changes]))
        if 1 < len(own) < len(reviews):
            rows.append(_total(f"Total {CLASS_TITLES[vehicle].lower()}", own))
    for name, is_liability in (("liability", True), ("physical damage", False)):
        if (
            1
            < len(own := [r for r in reviews if r.segment.is_liability == is_liability])
            < len(reviews)
        ):
            rows.append(_total(f"Total {name}", own))
    rows.append(_total("All coverages", reviews))
    columns = [c.result(t) for t in ("Aggregate loss cost", "Indicated change", "Selected change")]
    yield c.grid("Statewide loss cost level changes", "Coverage", columns, rows)
    yield c.note(
        "The totals are weighted by the latest year's aggregate loss costs, at total limits for "
        "liability. Public autos with no experience of their own move with trucks. Auto dealers "
        "are not reviewed."
    )
    yield from preamble(described_changes(study), cautions(study))
    indicated = c.plotted((each.indication.change for each in reviews), 100)
    labels = [
        f"{_SHORT.get(s.vehicle, spoken(s.vehicle).capitalize())} {_SHORT[s.coverage]}"
        for s in study.review.segments
    ]
    yield Plot(
        "Changes by coverage", labels, [Series("Indicated", indicated, "accent", "bars")], "%"
    )


def revised_loss_costs(study: Study) -> Iterator[Block]:
    review, costs = study.review, study.review.loss_costs
    territories = sorted({place.territory for place in costs}, key=printed_order)
    limits = sorted(
        {place.column for place in costs if place.is_medical}, key=lambda n: (len(n), n)
    )
    is_new = {("private_passenger", SPECIFIED_CAUSES)} if review.inputs.pages is None else set()

    def cost(place: Place) -> Cell:
        cell = replace(c.money(costs[place].value), source=c.place_link(place))
        return c.as_printed(cell) if costs[place].raised else cell

    def change(place: Place) -> Cell:
        if (place.vehicle, place.column) in is_new:
            return Cell("New", "muted")
        return c.percent(percent_change(costs[place].value, review.present[place].value))

    def page(
        territory: str, name: str, titles: dict[str, str], cell: Callable[[Place], Cell]
    ) -> Iterator[Grid]:
        """Without the classes and columns that are not reviewed."""
        places = {v: [Place(territory, v, column) for column in titles] for v in CLASSES}
        found = [place for row in places.values() for place in row if place in costs]
        used = [column for column in titles if any(place.column == column for place in found)]
        rows = [
            c.line(
                CLASSES[v], *(cell(p) if p in costs else Cell() for p in row if p.column in used)
            )
            for v, row in places.items()
            if any(place in costs for place in row)
        ]
        columns = [c.result(titles[each], "Medical payments" * (each in limits)) for each in used]
        if rows:
            yield c.grid(f"Territory {territory} {name}", "Class", columns, rows)

    yield from map(c.caution, held_words(study))
    liability = {COLUMNS[LIABILITY]: "Liability $100,000"}
    medical = {limit: f"${limit}" for limit in limits}
    for territory in territories:
        yield from page(territory, "liability", liability | medical, cost)
        if any(each.raised for at, each in costs.items() if at.territory == territory):
            yield c.printed_note(RAISED_NOTE)
        yield from page(territory, "physical damage", _DAMAGE, cost)
    for territory in territories:
        yield from page(territory, "changes", liability | _DAMAGE, change)
    if any((place.vehicle, place.column) in is_new for place in costs):
        yield c.note(
            "Private passenger specified causes is new in the filing, so it has no change."
        )
    for vehicle, reviews in _by_class(study).items():
        own = [(each, t) for each in reviews for t in each.revised.index]
        moves = (percent_change(r.revised[t], r.relativities.rows["present"][t]) for r, t in own)
        labels = [f"{COLUMNS[r.segment.coverage][:4]}. {t}" for r, t in own]
        series = Series("Change in the base loss cost", c.plotted(moves, 100), "accent", "bars")
        caption = f"{CLASS_TITLES[vehicle]}: changes by coverage and territory"
        yield Plot(caption, labels, [series], "%")


def assumptions(study: Study) -> Iterator[Block]:
    prior, changes = study.review.inputs.prior, study.changes
    columns = [Column("Assumption"), Column("Name on the command line")]
    columns += map(c.given, ("In use", "Filed", "Prior review"))
    # The no-fault constants are the filing's, so they are listed in any state.
    shown = {*names_in_use(study), *changes}
    listed = (f for name, f in assumption_fields().items() if name in shown or "no_fault" in name)
    for group, fields in groupby(listed, lambda field: field.group):
        rows = []
        for field in fields:
            name, value = field.name, study.assumptions.values[field.name]
            own = Cell(field.spell(value), "judgment" if name in changes else "")
            others = field.spell(field.filed), field.spell(prior[name]) if name in prior else ""
            rows.append(c.line(field.title, Cell(name, "muted"), own, *map(Cell, others)))
        count = len(columns) - (not any(row.cells[-1].text for row in rows))
        yield Grid(columns[:count], [Row(row.cells[:count]) for row in rows], group)
    yield c.note("OTC is other than collision, BI bodily injury and PD property damage.")
