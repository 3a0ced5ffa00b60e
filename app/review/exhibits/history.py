"""What the filing prints for comparison: past trends, the prior review's factors, and shares."""

from collections.abc import Iterator

from app.documents.blocks import Block, Grid, Plot, Series
from app.review.exhibits import cells as c
from app.review.study import Study
from app.words.wording import us_date
from engine.review.segments import LIABILITY_PARTS, VEHICLES, Segment, spoken

_AS_PRINTED = "These figures are as the filing prints them. No result depends on them."


def deductible_shares(segment: Segment, study: Study) -> Grid:
    shares = study.review.inputs.rows("deductible-shares", segment.key)["share"]
    labels = (f"${amount:,}" if amount else "Full coverage" for amount in shares.index)
    rows = c.by_column(labels, map(c.share, shares))
    caption = "The filing's latest year: multistate losses by deductible, as printed"
    return c.grid(caption, "Deductible", [c.given("Share of losses")], rows)


def history(study: Study) -> Iterator[Block]:
    past, prior = map(study.review.inputs.table, ("past-trends", "prior-factors"))
    parts = {part: spoken(part).capitalize() for part in LIABILITY_PARTS}
    rows = c.by_column(map(us_date, past.index), *(map(c.percent, past[part]) for part in parts))
    caption = f"Multistate claim cost trend at the last {len(past)} evaluations"
    yield c.grid(caption, "Data through", list(map(c.given, parts.values())), rows)
    series = [
        Series(title, c.plotted(past[part], 100), tone)
        for (part, title), tone in zip(parts.items(), ("accent", "rise"), strict=True)
    ]
    labels = [f"{day.month}/{day:%y}" for day in past.index]
    yield Plot("Multistate claim cost trend, by evaluation", labels, series, "%", compares=False)
    groups = {
        "Claim cost trends": {
            f"{part}.{scope}_trend": f"{title}, {words}"
            for scope, words in (("state", "Wyoming"), ("weighted", "credibility-weighted"))
            for part, title in parts.items()
        },
        "Factors to ultimate": {
            f"{vehicle}_{part}.factor_{age}": f"{title}, {spoken(part)}, from {age} months"
            for vehicle, title in VEHICLES.items()
            for part in parts
            for age in (15, 27, 39)
        },
        "Expense factors": {
            f"{kind}.expense": spoken(kind).capitalize() for kind in (*parts, "physical_damage")
        },
    }
    for caption, names in groups.items():
        cell = c.percent if caption.endswith("trends") else c.figure
        columns = ([cell(prior[key][name]) for name in names] for key in ("filed", "prior"))
        rows = c.by_column(names.values(), *columns)
        yield c.grid(caption, "Item", [c.given("The filing"), c.given("Prior review")], rows)
    yield c.note(_AS_PRINTED)
