"""Exhibits C12 to C15: triangles, link ratios and factors to ultimate."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import pandas as pd
from msgspec.structs import replace

from app.documents.blocks import Block, Cell, Grid, Plot, Series
from app.review.exhibits import cells as c
from app.review.study import Study
from engine.review.development import Average, Development, ratios_used
from engine.review.segment_review import Maturing
from engine.review.segments import Segment, spoken

_AGES_ACROSS = 5
AVERAGES: dict[Average, str] = {
    "best-3-of-5": "Best 3 of 5",
    "latest-3": "Latest 3",
    "simple": "Simple average",
    "volume": "Volume-weighted",
}


def _links(found: Development) -> list[str]:
    return [f"{earlier} to {later}" for earlier, later in pairwise(found.triangle.columns)]


def triangle_grids(caption: str, found: Development) -> Iterator[Grid]:
    """Five ages at a time, as the filing prints them."""
    for start in range(0, len(found.triangle.columns), _AGES_ACROSS):
        data = found.triangle.iloc[:, start : start + _AGES_ACROSS].dropna(how="all")
        ages = list(data.columns)
        rows = c.by_column(data.index, *(map(c.figure, data[age]) for age in ages))
        columns = [c.given(f"{age} months") for age in ages]
        yield c.grid(f"{caption}, {ages[0]} to {ages[-1]} months", "Year", columns, rows)


def averages_used(found: Development, average: Average) -> list[str]:
    """For each link. One with too few ratios for the average that was asked for takes another."""

    def name(known: int) -> str:
        if known == 1:
            return "Only ratio"
        if average == "best-3-of-5" and known < 5:
            return AVERAGES["latest-3"] if known > 2 else "Mean of 2"
        return "Mean of 2" if average == "latest-3" and known == 2 else AVERAGES[average]

    return [name(len(found.ratios[age].dropna())) for age in found.links.index]


def ratio_grid(
    caption: str,
    found: Development,
    average: Average = "best-3-of-5",
    printed: pd.DataFrame | None = None,
) -> Grid:
    """The ratios that the average leaves out are muted."""

    def column(age: int) -> Iterator[Cell]:
        used = ratios_used(found.ratios[age], average).index
        for year, ratio in zip(found.ratios.index, found.ratios[age], strict=True):
            cell = c.figure(ratio)
            if printed is not None and year in printed.index and age in printed.columns:
                yield c.as_printed(cell)
            else:
                yield cell if year in used else Cell(cell.text, "muted", amount=cell.amount)

    rows = c.by_column(found.ratios.index, *map(column, found.links.index))
    rows = [row for row in rows if any(cell.text for cell in row.cells[1:])]
    used = averages_used(found, average)
    for name in dict.fromkeys(used):
        links = (link if own == name else None for own, link in zip(used, found.links, strict=True))
        rows.append(c.total_line(name, *map(c.figure, links)))
    rows.append(c.total_line("To ultimate", *map(c.figure, found.to_ultimate.iloc[:-1])))
    return c.grid(caption, "Year", list(map(c.given, _links(found))), rows)


def development_plot(caption: str, *series: Series, ages: Sequence[object]) -> Plot:
    return Plot(f"{caption}: factor to ultimate, by age in months", list(map(str, ages)), series)


def _weighing(title: str, maturing: Maturing, links: pd.DataFrame, state: Development) -> Grid:
    labels = ("State average", "Multistate average", "Credibility", "Weighted")
    rows = c.by_column(labels, *(map(c.figure, row) for row in links.itertuples(index=False)))
    factors = (c.figure(maturing.to_ultimate[age]) for age in links.index)
    rows.append(c.total_line("To ultimate", *factors))
    return c.grid(
        f"{title}: weighted link ratios", "Item", list(map(c.result, _links(state))), rows
    )


def development(segments: Sequence[Segment], study: Study) -> Iterator[Block]:
    developments = study.review.support.developments
    for segment, own in {o.segment.model: o for o in study.review.like(segments)}.items():
        for part, maturing in own.maturing.items():
            name, title = f"{segment.vehicle}_{part}", spoken(part).capitalize()
            scopes = {"multistate": developments[f"multistate-{name}"]}
            factors = scopes["multistate"].to_ultimate
            series = [Series("Multistate", c.plotted(factors), "muted", "dots")]
            if maturing.links is not None:
                scopes = {"state": developments[f"state-{name}"], **scopes}
                yield _weighing(title, maturing, maturing.links, scopes["state"])
            elif segment.is_liability:
                yield c.note(f"{title} has no triangle, and takes the multistate factors.")
            series.append(Series("Used", c.plotted(maturing.to_ultimate), "accent"))
            yield development_plot(title, *series, ages=list(factors.index))
            for scope, found in scopes.items():
                ratios = ratio_grid(f"{title}: {scope} link ratios", found)
                # The state's triangle ends before losses settle, so it has no factor to ultimate.
                yield replace(ratios, rows=ratios.rows[:-1]) if scope == "state" else ratios
                kind = "incurred" if segment.is_liability else "paid"
                yield from triangle_grids(f"{title}: {scope} {kind} losses", found)
    yield c.note(
        "Of the latest five ratios, the highest and the lowest are left out. With fewer than "
        "five, the latest three are averaged, or all that there are. Those left out are in gray."
    )
    if segments[0].is_liability:
        yield c.note(
            "Credibility is L ÷ (L + the constant), where L is the state's latest three years of "
            "losses at the earlier age."
        )
