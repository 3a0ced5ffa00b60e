"""A numbered table as a manual page."""

from app.documents.blocks import Cell, Column, Grid, Row
from app.documents.manual_page import (
    Look,
    ManualPage,
    PageFigures,
    Rates,
    rule_heading,
    rule_number,
    takes_multiplier,
)
from engine.manuals.axis import Band
from engine.manuals.manual import Manual
from engine.manuals.merit_tables import MERIT_TABLES
from engine.manuals.table import Table
from engine.rules.rule_book import rule_book


def table_title(table: Table) -> str:
    return f"Table {table.layout.id}  {table.layout.title}"


def printed_title(table: Table) -> str:
    """A company's modification tables have no number in a manual."""
    return table.layout.title if table.layout.id in MERIT_TABLES else table_title(table)


def _age_column(ages: Band) -> Column:
    return Column(f"{ages.low}{'+' if ages.high is None else ''}", True, "Age in model years")


def table_page(
    manual: Manual, table: Table, multiplier: Rates = None, look: Look = "kept"
) -> ManualPage:
    layout, figures = table.layout, PageFigures(manual, multiplier, look)
    columns = [Column(name, is_figure=True) for name in table.columns]
    if layout.column_kind == "band":
        columns = [_age_column(band) for band in table.column_axis.bands]
    rows = []
    for at, row in enumerate(table.rows):
        labels = [Cell(row.labels[0], mark=figures.row_mark(table, at)), *map(Cell, row.labels[1:])]
        rows.append(Row([*labels, *figures.cells(table, at)]))
    caption = table_title(table) if look == "kept" else printed_title(table)
    if multiplier is not None and takes_multiplier(table):
        caption += f", as {figures.basis}"
    grid = Grid(
        [*map(Column, layout.labels), *columns],
        rows,
        caption + figures.stand_in_mark,
        labels=len(layout.labels),
        fills_width=False,
        keeps_together=True,
    )
    rule = rule_book(manual).of_table(layout.id)
    subject = rule.heading if rule else rule_heading(rule_number(layout.id))
    return ManualPage(subject, grid, figures.notes(), figures.source(), (layout.filing,))
