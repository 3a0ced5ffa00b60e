"""The shapes of a company's experience and schedule rating tables. No filing has their figures."""

from engine.manuals.axis import AxisKind
from engine.manuals.table import Row, Table, TableLayout
from engine.quotes.merits import LIABILITY, PHYSICAL_DAMAGE, SIDES

YEARS_TABLE, SCHEDULE_TABLE = "experience-years", "schedule"
BAND_TABLES = {LIABILITY: "experience-liability", PHYSICAL_DAMAGE: "experience-physical-damage"}
MERIT_TABLES = (YEARS_TABLE, *BAND_TABLES.values(), SCHEDULE_TABLE)

YEAR_ROWS = ("Latest", "Second", "Third")
DETREND = {side: f"{name} detrend" for side, name in SIDES.items()}
UNREPORTED = {side: f"{name} unreported" for side, name in SIDES.items()}
CREDIBILITY, EXPECTED, MOST_SINGLE_LOSS = "Credibility", "Expected ratio", "Maximum single loss"
MOST_CREDIT, MOST_DEBIT = "Most credit", "Most debit"
CAP = "Total"  # the row of the schedule table


def merit_shapes() -> list[Table]:
    by_year = tuple(column[side] for side in SIDES for column in (DETREND, UNREPORTED))
    title = "Experience rating: detrend factors and unreported shares"
    shapes = [_shape(YEARS_TABLE, title, "Year", "name", by_year, YEAR_ROWS)]
    for side, table_id in BAND_TABLES.items():
        title = f"Experience rating: {SIDES[side].lower()} credibility"
        by_band = (CREDIBILITY, EXPECTED, MOST_SINGLE_LOSS)
        # Rows of amounts may leave gaps, so that the bands can be typed in one at a time.
        shapes.append(_shape(table_id, title, "Subject loss cost", "amount", by_band, ()))
    title, ranges = "Schedule rating: ranges in percent", (MOST_CREDIT, MOST_DEBIT)
    return [*shapes, _shape(SCHEDULE_TABLE, title, "Category", "name", ranges, (CAP,))]


def _shape(
    table_id: str,
    title: str,
    heading: str,
    kind: AxisKind,
    columns: tuple[str, ...],
    rows: tuple[str, ...],
) -> Table:
    layout = TableLayout(table_id, title, "", (heading,), (heading,), row_kind=kind)
    return Table(layout, columns, [Row((label,), ()) for label in rows])
