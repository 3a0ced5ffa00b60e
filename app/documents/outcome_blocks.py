"""Many variations of a quote: as a grid of two inputs, or as a list."""

from collections.abc import Sequence

from app.documents.blocks import Cell, Column, Grid, Row
from app.documents.difference_cells import change_cell, percent_cell
from app.documents.quote_blocks import subtotal_cell
from app.words.field_names import field_name, value_name
from app.words.wording import REFERRED
from engine.lines.result import Status
from engine.what_ifs.what_if import Cause, Outcome


def _total(outcome: Outcome) -> Cell:
    """In a grid, a total that has lost a line would pass for the cheapest cell."""
    if outcome.difference.now_referred:
        return Cell(REFERRED, Status.REFERRED)
    return subtotal_cell(outcome.total)


def why_referred(cause: Cause) -> str:
    said = f"{cause.line}: {cause.reason}"
    if cause.is_entry:
        return f"{said} To price other terms, make them a scenario and confirm the entry there."
    return said


def outcome_grid(outcomes: Sequence[Outcome], across: int, as_change: bool) -> Grid:
    """The outcomes vary two fields, `across` of them to a row."""
    down_field, across_field = outcomes[0].settings
    columns = [
        Column(
            value_name(across_field, outcome.settings[across_field]), True, field_name(across_field)
        )
        for outcome in outcomes[:across]
    ]
    rows = []
    for start in range(0, len(outcomes), across):
        line = outcomes[start : start + across]
        cells = [
            change_cell(o.difference) if as_change and not o.difference.now_referred else _total(o)
            for o in line
        ]
        rows.append(Row([Cell(value_name(down_field, line[0].settings[down_field])), *cells]))
    inputs = f"{field_name(down_field)} and {field_name(across_field)}".lower()
    caption = f"{'Change' if as_change else 'Total'} by {inputs}"
    return Grid([Column(field_name(down_field)), *columns], rows, caption)


def outcome_list(outcomes: Sequence[Outcome], caption: str) -> Grid:
    fields = list(outcomes[0].settings) if outcomes else []
    rows = [
        Row(
            [
                *(Cell(value_name(field, outcome.settings[field])) for field in fields),
                subtotal_cell(outcome.total),
                change_cell(outcome.difference),
                percent_cell(outcome.difference),
            ]
        )
        for outcome in outcomes
    ]
    columns = [
        *(Column(field_name(field)) for field in fields),
        *(Column(t, True) for t in ("Total", "Change", "%")),
    ]
    return Grid(columns, rows, caption, labels=len(fields))
