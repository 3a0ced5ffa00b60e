"""What `fleetrate develop` makes of a triangle, as a document."""

from collections.abc import Iterator

from msgspec.structs import replace

from app.documents.blocks import Block, Cell, Document, Section, Text
from app.review.exhibits import cells as c
from app.review.exhibits.development import ratio_grid, triangle_grids
from engine.review.development import Average, Development, ratios_used, ultimates
from engine.review.rounding import total

_TITLE = "Loss development"
_WIDE_SPREAD = 3


def spread_cautions(found: Development, average: Average) -> Iterator[str]:
    for age in found.links.index:
        used = ratios_used(found.ratios[age], average)
        if max(used) > _WIDE_SPREAD * min(used):
            yield f"The ratios averaged at age {age} are far apart: {min(used)} to {max(used):,}."


def triangle_document(name: str, found: Development, average: Average) -> Document:
    origins = ultimates(found)
    rows = [
        c.line(
            each.origin,
            Cell(str(each.age), amount=each.age),
            *map(c.figure, (each.latest, each.factor, each.amount, each.amount - each.latest)),
        )
        for each in origins
    ]
    latest, ultimate = total(o.latest for o in origins), total(o.amount for o in origins)
    rows.append(
        c.total_line("Total", *map(c.figure, (None, latest, None, ultimate, ultimate - latest)))
    )
    columns = list(map(c.given, ("Age", "Latest", "To ultimate", "Ultimate", "Still to come")))
    tail, last = found.to_ultimate.iloc[-1], found.triangle.columns[-1]
    beyond = f"A tail of {tail} follows" if tail != 1 else "No tail is added after"
    blocks: list[Block] = [
        Text(_TITLE, "title"),
        ratio_grid("Link ratios", found, average),
        *map(c.caution, spread_cautions(found, average)),
        c.grid("Ultimates", "Origin", columns, rows),
        c.note(f"{beyond} age {last}."),
    ]
    for grid in triangle_grids("Amounts", found):  # a user's ages need not be months
        titles = [replace(each, title=each.title.removesuffix(" months")) for each in grid.columns]
        caption = grid.caption.replace(", ", " at ages ").removesuffix(" months")
        blocks.append(replace(grid, columns=titles, caption=caption))
    return Document(_TITLE, [Section(blocks, (name, _TITLE), f"Worked from {name}")])
