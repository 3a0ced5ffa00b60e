"""A review's result as a what-if edition of a state's loss costs, for a company to keep."""

from msgspec import Struct
from msgspec.structs import replace

from app.review.assumption_fields import described_changes
from app.review.links import WYOMING_FILING
from app.review.study import Study
from app.system.errors import InputError
from engine.manuals.table import Table
from engine.review.assumptions import ReviewError
from engine.review.edition import revised_tables

_REVIEWED = "WY-2020"
_NOTE = "A what-if from FleetRate's loss cost review, and not the filed loss costs."


class WhatIfEdition(Struct, frozen=True):
    """`tables` replace those of the manual `like` with their ids. `changes` are sentences."""

    title: str
    changes: list[str]
    tables: list[Table]
    like: str = _REVIEWED


def _labelled(table: Table, basis: str) -> Table:
    """So that no page or worksheet cites the filing for a figure that it does not hold."""
    note = f"{_NOTE} {table.layout.note}".strip()
    layout = replace(table.layout, filing=f"{basis} (what-if)", note=note)
    return Table(layout, table.columns, table.rows)


def what_if_edition(study: Study) -> WhatIfEdition:
    manual = study.experience.manual if study.experience else None
    basis = manual.id if manual else WYOMING_FILING
    try:
        tables = revised_tables(study.review.loss_costs, manual)
    except ReviewError as error:
        raise InputError(str(error)) from error
    return WhatIfEdition(
        f"What-if on {basis}",
        described_changes(study) or ["Nothing is changed from the filed review."],
        [_labelled(table, basis) for table in tables],
        manual.id if manual else _REVIEWED,
    )
