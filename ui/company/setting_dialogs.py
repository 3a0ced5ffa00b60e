"""What is asked for each kind of company setting."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from msgspec.structs import replace
from PySide6.QtWidgets import QLineEdit, QWidget

from app.company import checks
from app.company.current import draft_library
from app.company.lists import ALL_STATES, SCOPES, minimum_name
from app.words import typed, values, wording
from app.words.values import BadValueError
from engine.extras.catalog import MINIMUMS
from engine.manuals.company import (
    POLICY,
    FactorRule,
    MinimumLimits,
    MinimumPremium,
    Multiplier,
    VehicleCharge,
    derived_multiplier,
)
from engine.manuals.library import shipped_library
from engine.quotes.coverage import Coverage
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.widgets import button

_FIGURE = "{:,f}".format
_PROVISIONS = {
    "production": "Commission and acquisition (%)",
    "general": "General expense (%)",
    "taxes": "Taxes, licences and fees (%)",
    "profit": "Profit and contingencies (%)",
}


def state_entry() -> Entry:
    states = sorted({manual.entry.state for manual in draft_library().on_hand})
    return Entry("state", "State", "", choices=[(ALL_STATES, ""), *((s, s) for s in states)])


def _multiplier() -> list[Entry]:
    coverages = [(SCOPES["all"], None), *((each.label, each) for each in Coverage)]
    return [
        Entry("value", "Multiplier", None, typed.multiplier, _FIGURE, hint="Such as 1.50"),
        state_entry(),
        Entry("coverage", "Coverage", choices=coverages),
        Entry("start", "From", None, typed.us_date, wording.us_date, (), "Any date", False),
    ]


def _minimum() -> list[Entry]:
    subjects = [(minimum_name(name), name) for name in (POLICY, *MINIMUMS)]
    amount = Entry("amount", "Minimum ($)", None, typed.entered_amount, _FIGURE)
    return [amount, Entry("applies_to", "Applies to", POLICY, choices=subjects), state_entry()]


def _charge() -> list[Entry]:
    return [
        Entry("name", "Name", None, checks.short_name, hint="As it should print"),
        Entry("amount", "For each vehicle ($)", None, typed.entered_amount, _FIGURE),
        state_entry(),
        Entry("on_trailers", "Trailers pay it too"),
    ]


def _factor() -> list[Entry]:
    return [
        Entry("name", "Name", None, checks.short_name, hint="Such as Schedule"),
        Entry("lowest", "Lowest", None, typed.multiplier, _FIGURE, hint="0.75 is a 25% credit"),
        Entry("highest", "Highest", None, typed.multiplier, _FIGURE, hint="1.25 is a 25% debit"),
        Entry("scope", "On", "all", choices=[(text, key) for key, text in SCOPES.items()]),
    ]


def _limits() -> list[Entry]:
    read = typed.number(checks.minimum_limit, "25,000")
    states = state_entry().choices[1:]
    return [
        Entry("per_person", "Injury, a person ($)", None, read, "{:,}".format),
        Entry("per_accident", "Injury, an accident ($)", None, read, "{:,}".format),
        Entry("property_damage", "Property damage ($)", None, read, "{:,}".format),
        Entry("state", "State", states[0][1], choices=states),
    ]


def _shipped_limits() -> str:
    rules = {manual.entry.state: manual.state_rules for manual in shipped_library().on_hand}
    return ", ".join(
        f"{state} {MinimumLimits(state, *each.minimum_liability).in_thousands}"
        for state, each in rules.items()
        if each.minimum_liability
    )


# A kind's name, what its list explains, and its entries.
KINDS: dict[type, tuple[str, str, Callable[[], list[Entry]]]] = {
    Multiplier: (
        "Loss cost multiplier",
        "A state's own comes first, then a coverage's own, then the latest in force.",
        _multiplier,
    ),
    FactorRule: ("Factor", "An underwriter applies one within its cap, with a reason.", _factor),
    MinimumPremium: ("Minimum premium", "A shortfall is added as a line of its own.", _minimum),
    VehicleCharge: ("Per-vehicle charge", "It takes no multiplier and no factor.", _charge),
    MinimumLimits: (
        "Minimum liability limit",
        f"A check warns under these. They replace the built-in {_shipped_limits()}.",
        _limits,
    ),
}


def ask_setting(parent: QWidget, kind: type, old: object, keep: Callable[[Any], None]) -> None:
    name, about, make = KINDS[kind]
    entries = [replace(e, value=getattr(old, e.name)) if old else e for e in make()]
    dialog = EntryDialog(parent, name, entries, lambda answers: keep(kind(**answers)), about=about)
    field = dialog.fields.get("value")
    if isinstance(field, QLineEdit):
        derive = button("Derive it from expenses…", lambda: _ask_provisions(dialog, field))
        dialog.buttons.addButton(derive, dialog.buttons.ButtonRole.ResetRole)
    dialog.open()


def _percent(entry: str) -> Decimal | None:
    """A profit provision may be below zero."""
    text = entry.strip().removesuffix("%")
    amount = typed.number(values.entered_amount, "15")(text.removeprefix("-"))
    return -amount if amount and text.startswith("-") else amount


def _derived(answers: Answers) -> tuple[Decimal, Decimal]:
    """The expected loss ratio in percent, and the multiplier."""
    provisions = Decimal(sum(answers[name] or 0 for name in _PROVISIONS))
    if provisions >= 100:
        raise BadValueError("The provisions must add up to less than 100%")
    return 100 - provisions, derived_multiplier(answers["modification"], provisions)


def _ask_provisions(parent: QWidget, target: QLineEdit) -> None:
    def preview(answers: Answers) -> str:
        loss_ratio, multiplier = _derived(answers)
        return f"{answers['modification']:f} ÷ expected loss ratio {loss_ratio:f}% = {multiplier:f}"

    entries = [
        Entry("modification", "Loss cost modification", Decimal("1.00"), typed.multiplier),
        *(
            Entry(name, title, None, _percent, is_required=False)
            for name, title in _PROVISIONS.items()
        ),
    ]
    EntryDialog(
        parent,
        "Derive a multiplier",
        entries,
        lambda answers: target.setText(f"{_derived(answers)[1]:f}"),
        about="The expected loss ratio is what is left of the premium after these provisions.",
        preview=preview,
    ).open()
