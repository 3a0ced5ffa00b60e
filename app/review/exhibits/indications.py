"""Section B: each coverage's statewide indication, and its spread over the territories."""

from collections.abc import Iterator, Sequence

from app.documents.blocks import Block, Cell, Plot, Series
from app.review.assumption_fields import signed_percent
from app.review.exhibits import cells as c
from app.review.study import Study
from app.words.wording import us_date
from engine.review.derived import percent_change
from engine.review.rounding import total
from engine.review.segment_review import SegmentReview, years_elapsed
from engine.review.segments import CLASSES, Segment, spoken

PRINTED_COSTS = (
    "The five-year loss cost is as printed: the filing does not give the losses by territory "
    "behind it. So it does not follow a change of trend."
)


def _named(segment: Segment, subject: str) -> str:
    """A public auto shares the trucks' exhibits, so its captions say which it is."""
    own = (
        spoken(subject)
        if segment == segment.model
        else f"{CLASSES[segment.vehicle]}, {spoken(subject)}"
    )
    return own.capitalize()


def experience_caption(segment: Segment) -> str:
    return f"{_named(segment, segment.coverage)}: experience"


def trend_span(study: Study, own: SegmentReview) -> str:
    used, elapsed = own.years_since_revision, years_elapsed(study.assumptions)
    return c.years(used) + (f" (capped, of {c.years(elapsed)})" if used < elapsed else "")


def _indication(study: Study, own: SegmentReview) -> Iterator[Block]:
    found, segment = own.indication, own.segment
    years, name = found.years, _named(segment, segment.coverage)
    columns = [
        c.result("(1) Aggregate loss cost"),
        c.result("(2) Incurred losses"),
        c.result("(3) Experience ratio (2)÷(1)"),
        c.result("(4) Year weight"),
        c.given("(5) Claims"),
    ]
    rows = c.by_column(
        years.index,
        *(map(c.money, years[key]) for key in ("aggregate", "losses")),
        *(map(c.figure, years[key]) for key in ("ratio", "weight", "claims")),
    )
    yield c.grid(experience_caption(segment), "Accident year", columns, rows)
    yield c.steps(
        f"{name}: indication",
        c.line("(6) Average experience ratio, the sum of (3) × (4)", c.figure(found.average)),
        c.line("(7) Expected experience ratio", c.figure(found.expected)),
        c.line("(8) Credibility", c.figure(found.credibility)),
        c.line("(9) Weighted ratio, (6) × (8) + (7) × (1 − (8))", c.figure(found.weighted)),
        c.total_line("(10) Indicated change, (9) − 1", c.percent(found.change)),
        c.total_line("(11) Selected change", c.selection(own.selected)),
    )
    net = (
        "" if segment.is_liability else f", net of cost new at {signed_percent(own.cost_new_trend)}"
    )
    is_capped = own.years_since_revision < years_elapsed(study.assumptions)
    cap = " The cap is the latest accident year's period of trend." if is_capped else ""
    standard = study.assumptions.figure(f"{segment.model.key}.full_standard")
    yield c.note(
        f"(7) is the loss trend of {signed_percent(own.loss_trend)}{net}, for "
        f"{trend_span(study, own)} since the last revision.{cap} (8) is on "
        f"{total(years['claims']):,} claims, where {standard:,} earn full credibility."
    )


def _losses(study: Study, own: SegmentReview) -> Iterator[Block]:
    for part, losses in own.losses.items():
        years, reported = losses.reported.index, [c.money(each) for each in losses.reported]
        for at, year in enumerate(years):
            reported[at] = c.as_printed(reported[at]) if year in own.printed else reported[at]
        title, each_year = _named(own.segment, part), len(years)
        columns = [
            c.given("Incurred losses" if own.segment.is_liability else "Paid losses"),
            *map(c.result, ("Expense factor", "Development factor", "Developed losses")),
        ]
        factors = [c.figure(losses.expense)] * each_year, map(c.figure, losses.development)
        rows = c.by_column(years, reported, *factors, map(c.money, losses.developed))
        yield c.grid(f"{title}: developed losses", "Accident year", columns, rows)
        titles = ("Annual trend", "Years of trend", "Trend factor", "Trended losses")
        factors = [c.percent(losses.trend)] * each_year, map(c.figure, own.periods)
        trended = map(c.figure, losses.trend_factors), map(c.money, losses.trended)
        rows = c.by_column(years, *factors, *trended)
        yield c.grid(f"{title}: trended losses", "Accident year", list(map(c.result, titles)), rows)
    for year, gap in own.printed.items():
        yield c.printed_note(
            f"The paid losses of {year} are as printed. They are {c.money(gap).text} above what "
            "the wind and water exhibit gives."
        )
    if not own.segment.is_liability:
        columns = [c.given("At current level"), *map(c.result, ("Cost new trend", "Trended"))]
        rows = c.by_column(
            own.aggregate.index,
            map(c.money, own.present_aggregate),
            [c.percent(own.cost_new_trend)] * len(own.aggregate),
            map(c.money, own.aggregate),
        )
        caption = f"{_named(own.segment, own.segment.coverage)}: aggregate loss costs"
        yield c.grid(caption, "Accident year", columns, rows)


def statewide(segments: Sequence[Segment], study: Study) -> Iterator[Block]:
    for build in (_indication, _losses):
        for own in study.review.like(segments):
            yield from build(study, own)
    yield c.note(
        "Trend runs from the middle of each accident year to a year after the effective date, "
        f"{us_date(study.assumptions.day('effective'))}. Each trend factor is rounded to three "
        "places."
    )
    if segments[0].is_liability:
        yield c.note(
            "Losses are limited to $100,000 and include allocated expense. The two trends are "
            "combined in proportion to the latest year's developed losses."
        )


def territories(segment: Segment, study: Study) -> Iterator[Block]:
    for own in study.review.like([segment]):
        yield from _territories(own, study)


def _territories(own: SegmentReview, study: Study) -> Iterator[Block]:
    data, whole = own.relativities.rows, own.relativities.statewide
    mark = "" if study.experience else f" {c.PRINTED}"
    columns = [
        *map(c.given, ("(1) Earned car years", "(2) Underlying loss cost")),
        c.given(f"(3) Five-year loss cost{mark}"),
        *map(c.result, ("(4) Ratio (3)÷(2)", "(5) Credibility", "(6) Formula ratio")),
        c.result("(7) Index to state"),
    ]
    keys = ("car_years", "underlying", "experience", "ratio", "credibility", "formula", "index")
    rows = c.by_column(data.index, *(map(c.figure, data[key]) for key in keys))
    rows.append(c.total_line("Statewide", *(c.figure(whole.get(key)) for key in keys)))
    yield c.grid(_named(own.segment, "territory relativities"), "Territory", columns, rows)

    def changes(costs: str) -> list[Cell]:
        return list(map(c.percent, map(percent_change, getattr(own, costs), data["present"])))

    titles = ("(8) Present", "(9) Indicated", "(10) Revised", "(11) Change")
    costs = (map(c.money, column) for column in (data["present"], own.keyed, own.revised))
    rows = c.by_column(data.index, *costs, changes("revised"))
    yield c.grid(
        _named(own.segment, "base loss costs"), "Territory", list(map(c.result, titles)), rows
    )
    keyed = signed_percent(own.indication.change if own.selected is None else own.selected)
    kept = " No change is selected, so the present loss costs stay." if own.selected is None else ""
    yield c.note(
        "(6) is (4) × (5), plus the statewide (4) × (1 − (5)). (7) is (6) ÷ the statewide (6). "
        f"(9) is (8) × (7), keyed to a statewide change of {keyed}.{kept}"
    )
    if mark:
        yield c.printed_note(PRINTED_COSTS)
    series = [
        Series(name, c.plotted(cell.amount for cell in changes(key)), tone, "bars")
        for name, key, tone in (("Indicated", "keyed", "muted"), ("Revised", "revised", "accent"))
    ]
    yield Plot(_named(own.segment, "change by territory"), list(data.index), series, "%")
