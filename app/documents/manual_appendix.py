"""The appendix of a whole manual: what was done where a filing's text is damaged."""

from app.documents.blocks import Block, Column, Grid, Text, row_of
from engine.manuals.manual import Manual
from engine.manuals.table import COMPANY, Repair, Table, is_territory_table, printed_order

APPENDIX = "Appendix. Repairs to the filings' text"
_OUTCOMES = {"inferred": "Inferred", "lost": "Referred", "noted": "As shown"}
_MOST_NAMED = 4


def _span(names: list[str] | tuple[str, ...]) -> str:
    return f"{names[0]} … {names[-1]}" if len(names) > _MOST_NAMED else "; ".join(names)


def _place(table: Table, repair: Repair) -> str:
    rows = [f"{heading} {_span(labels)}" for heading, labels in repair.where.items()]
    return ", ".join([*rows, *filter(None, [_span(repair.columns)])]) or "The whole table"


def appendix_blocks(manual: Manual) -> list[Block]:
    """None, where nothing was repaired."""
    tables = filter(None, map(manual.table, sorted(manual.sources, key=printed_order)))
    repaired = dict.fromkeys(
        (
            "Territory pages" if is_territory_table(table.layout.id) else table.layout.id,
            _place(table, repair),
            _OUTCOMES[repair.kind],
            repair.reason,
        )
        for table in tables
        for repair in table.layout.repairs
        if repair.kind in _OUTCOMES and table.layout.filing != COMPANY
    )
    if not repaired:
        return []
    columns = list(map(Column, ("Table", "Where", "Figures", "Why")))
    return [
        Text(APPENDIX, "lead", entry=APPENDIX),
        Text("The copies of the filings that these tables were made from are damaged in places."),
        Grid(columns, [row_of(*each) for each in repaired], labels=4),
    ]
