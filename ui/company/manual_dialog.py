"""Starts a new state or edition."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from app.company import checks
from app.company.current import current_library
from app.company.setting_changes import add_manual
from engine.company_tables import OwnManual
from engine.plans import PLANS
from ui.entry_dialog import Answers, Entry, EntryDialog

_ABOUT = (
    "A new edition of a state keeps the tables of the manual that it starts from, until you "
    "replace them. A new state borrows only factors, as stand-ins, and never loss costs."
)


def ask_manual(parent: QWidget, made: Callable[[str], None]) -> None:
    manuals = [manual.entry for manual in current_library().on_hand]
    starts = [(f"Blank templates, on the {plan} plan", ("", plan)) for plan in PLANS]
    starts += [(f"{each.id} · {each.title}", (each.id, each.plan)) for each in manuals]
    entries = [
        Entry("id", "Short name", None, checks.manual_id, hint="Such as CO-2027"),
        Entry("state", "State", None, checks.short_name, hint="Such as Colorado"),
        Entry("title", "Title", None, checks.short_name, hint="Such as Colorado, 2027 edition"),
        Entry("start", "Start from", starts[0][1], choices=starts),
        Entry("no_fault", "A no-fault state, with PIP and property protection"),
    ]

    def submit(answers: Answers) -> None:
        known = {each.state.casefold(): each.state for each in manuals}
        state = known.get(answers["state"].casefold()) or answers["state"]
        based_on, plan = answers["start"]
        add_manual(
            OwnManual(answers["id"], answers["title"], state, plan, answers["no_fault"], based_on)
        )
        made(answers["id"])

    EntryDialog(parent, "New state or edition", entries, submit, about=_ABOUT).open()
