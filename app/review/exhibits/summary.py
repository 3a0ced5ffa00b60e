"""Section A: the statewide changes and the revised loss costs. Also the list of assumptions."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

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
from engine.review.segments import CLASSES, VEHICLES

_DAMAGE = ("Comprehensive", "Collision", SPECIFIED_CAUSES)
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


def revised_loss_costs(study: Study) -> Iterator[Block]:
    review, sources = study.review, citations()
    territories = sorted({place.territory for place in review.loss_costs})
    limits = [f"{limit:,}" for limit in review.inputs.table("medical-payments").columns]
    liability = COLUMNS["liability"]

    def cost(place: Place) -> Cell:
        found = review.loss_costs[place]
        cell = replace(c.money(found.value), source=sources[place])
        return c.as_printed(cell) if found.raised else cell

    def change(place: Place) -> Cell:
        if (place.vehicle, place.column) == ("private_passenger", SPECIFIED_CAUSES):
            return Cell("New", "muted")
        now, before = review.loss_costs[place].value, review.present[place].value
        return c.percent(percent_change(now, before))

    costs = [c.result("Liability $100,000")]
    costs += [c.result(f"${limit}", "Medical payments") for limit in limits]
    costs += [c.result(name.removesuffix(" of loss"), "Physical damage") for name in _DAMAGE]
    changes = [c.result(name.removesuffix(" of loss")) for name in (liability, *_DAMAGE)]
    for caption, columns, names, cell in (
        ("loss costs", costs, (liability, *limits, *_DAMAGE), cost),
        ("changes", changes, (liability, *_DAMAGE), change),
    ):
        for territory in territories:
            rows = [
                c.line(title, *(cell(Place(territory, vehicle, name)) for name in names))
                for vehicle, title in CLASSES.items()
            ]
            yield c.grid(f"Territory {territory} {caption}", "Class", columns, rows)
        if cell is cost and any(each.raised for each in review.loss_costs.values()):
            yield c.printed_note(RAISED_NOTE)
    yield c.note("Private passenger specified causes is new in the filing, so it has no change.")
    reviewed = [(each, t) for each in review.segments.values() for t in territories]
    for vehicle, title in VEHICLES.items():
        own = [(each, t) for each, t in reviewed if each.segment.vehicle == vehicle]
        moves = (percent_change(r.revised[t], r.relativities.rows["present"][t]) for r, t in own)
        labels = [f"{COLUMNS[r.segment.coverage][:4]}. {t}" for r, t in own]
        series = Series("Change in the base loss cost", c.plotted(moves, 100), "accent", "bars")
        yield Plot(f"{title}: changes by coverage and territory", labels, [series], "%")


def assumptions(study: Study) -> Iterator[Block]:
    prior, changes, rows = study.review.inputs.prior, study.changes, []
    for name, field in assumption_fields().items():
        rows.append(
            c.line(
                field.full_title,
                Cell(field.spell(study.assumptions.values[name]), "judgment" * (name in changes)),
                Cell(field.spell(field.filed)),
                Cell(field.spell(prior[name]) if name in prior else ""),
                Cell(name, "muted"),
            )
        )
    columns = [Column("Assumption"), *map(c.given, ("In use", "Filed", "Prior review"))]
    yield Grid([*columns, Column("Name for --set")], rows, "Assumptions")
    yield c.note("OTC is other than collision, BI bodily injury and PD property damage.")
