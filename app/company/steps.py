"""Undo and redo of the company's changes, read off its history. Each is recorded as a revert."""

from collections.abc import Sequence

from app.company.changes import Record, Revert, reverted


def _target(record: Record) -> int | None:
    return next((each.number for each in record.changes if isinstance(each, Revert)), None)


def to_undo(records: Sequence[Record]) -> Record | None:
    """The last change that still stands."""
    gone = reverted(records)
    standing = (each for each in reversed(records) if each.number not in gone)
    return next((each for each in standing if _target(each) is None), None)


def to_redo(records: Sequence[Record]) -> tuple[Record, Record] | None:
    """The last revert that still stands, and the change that it took back. A new change ends it."""
    gone = reverted(records)
    for record in reversed(records):
        number = _target(record)
        if number is None:
            break
        if record.number not in gone and _target(records[number - 1]) is None:
            return record, records[number - 1]
    return None
