"""The format version of company.db and of a shared set-up: the lowest that holds its changes.

An older FleetRate then refuses only the files that it would misread.
"""

from collections.abc import Iterable

from app.company.changes import Change, Drop, Lock
from engine.manuals.company import MinimumLimits
from engine.manuals.merit_tables import MERIT_TABLES
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnStep
from engine.manuals.proposal_settings import FormEdition, ProposalWording
from engine.set_up.company_tables import BorrowedTable, SparingEdit, TableChange

FIRST = 1
# A kind of change that version 1 lacks, and the version that brought it.
_SINCE: dict[type, int] = {
    MinimumLimits: 2,
    Lock: 2,
    BorrowedTable: 2,
    SparingEdit: 2,
    OwnStep: 2,
    CompanyCoverage: 2,
    CompanyForm: 2,
    ProposalWording: 2,
    FormEdition: 2,
}
NEWEST = max(_SINCE.values())
NEWER = "is from a newer FleetRate. Please update"


def format_of(changes: Iterable[Change]) -> int:
    return max(map(_since, changes), default=FIRST)


def _since(change: Change) -> int:
    if isinstance(change, TableChange) and change.table_id in MERIT_TABLES:
        return 2
    return _SINCE.get(type(change.setting if isinstance(change, Drop) else change), FIRST)


def is_newer(stated: int, changes: Iterable[Change]) -> bool:
    """A file that states more than its changes need holds something that was not understood."""
    return stated > format_of(changes)
