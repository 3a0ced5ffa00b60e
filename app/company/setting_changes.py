"""Records a change to the company's settings or manuals, with its line in the history."""

from app.company.changes import Drop, Revert, Setting, reverted, set_up
from app.company.checks import check_manual, check_setting
from app.company.current import history, record, sound_library
from app.company.lists import setting_words
from app.company.sharing import MOST_MANUALS
from app.system.errors import InputError
from app.words.values import BadValueError
from engine.manuals.company import (
    FactorRule,
    MinimumLimits,
    MinimumPremium,
    Multiplier,
    Profile,
    VehicleCharge,
)
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnStep
from engine.manuals.proposal_settings import FormEdition, ProposalWording
from engine.set_up.company_tables import OwnManual

_KINDS = {
    Profile: "Name, logo and legend",
    Multiplier: "Multiplier",
    MinimumPremium: "Minimum premium",
    VehicleCharge: "Per-vehicle charge",
    FactorRule: "Factor",
    MinimumLimits: "Minimum limits",
    ProposalWording: "Proposal wording",
    FormEdition: "Edition date",
    OwnStep: "Own step",
    CompanyCoverage: "Own coverage",
    CompanyForm: "Own form",
}


def setting_title(setting: Setting) -> str:
    return _KINDS[type(setting)]


def _summary(verb: str, setting: Setting) -> str:
    return f"{setting_title(setting)} {verb}: {' · '.join(setting_words(setting))}"


def put_setting(setting: Setting, replacing: Setting | None = None) -> None:
    check_setting(setting)
    record(_summary("set", setting), *([Drop(replacing)] if replacing else []), setting)


def drop_setting(setting: Setting) -> None:
    record(_summary("removed", setting), Drop(setting))


def used_names() -> set[str]:
    """Of the company's manuals, those that were reverted included."""
    changes = (change for each in history() for change in each.changes)
    return {change.id for change in changes if isinstance(change, OwnManual)}


def add_manual(own: OwnManual) -> None:
    library = sound_library()
    check_manual(own, library, [manual.id for manual in library.on_hand])
    if len(set_up(history()).each(OwnManual)) >= MOST_MANUALS:
        raise BadValueError(f"A company holds at most {MOST_MANUALS} manuals of its own")
    if own.id in used_names():
        # Its old tables would come back with it, whatever its plan is now.
        raise BadValueError(f"{own.id} was used before: choose another name")
    record(f"New {'what-if' if own.what_if else 'manual'} {own.id}: {own.title}", own)


def revert(number: int) -> str:
    """Returns its line in the history."""
    records = history()
    if not 0 < number <= len(records) or number in reverted(records):
        raise InputError(f"The history has no change {number} that still stands")
    summary = f"Change {number} reverted ({records[number - 1].summary[:200]})"
    record(summary, Revert(number))
    return summary
