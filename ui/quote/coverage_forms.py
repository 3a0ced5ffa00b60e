"""Limits and deductibles: the policy's, and a vehicle's overrides of them."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any, Final

from msgspec import Struct

from app import edits
from app.history import Draft
from app.wording import dollars
from engine.choices import choices
from engine.coverage import COMPREHENSIVE, DEDUCTIBLE_BASES, OTHER_THAN_COLLISION_FORMS
from engine.manual import Manual
from engine.quote import Coverages, CoverageValue, spelled_limit
from ui.document import Document
from ui.fields import ChoiceField, FlagField, common
from ui.form import Form
from ui.widgets import label

_AS_POLICY: Final = "as policy"


def _or_not_covered(spell: Callable[[Any], str]) -> Callable[[Any], str]:
    return lambda value: "Not covered" if value is None else spell(value)


def _deductible(amount: int) -> str:
    return dollars(amount) if amount else "None"


def _yes_or_no(value: bool) -> str:
    return "Yes" if value else "No"


class _Term(Struct, frozen=True):
    title: str
    spell: Callable[[Any], str]
    applies: Callable[[Coverages], object] = lambda coverages: True
    full_title: str = ""


_TERMS = {
    "liability_limit": _Term("Liability limit", _or_not_covered(dollars)),
    "liability_deductible": _Term(
        "   Deductible", _deductible, lambda c: c.liability_limit, "Liability deductible"
    ),
    "liability_deductible_basis": _Term(
        "   Applies to",
        DEDUCTIBLE_BASES.__getitem__,
        lambda c: c.liability_limit and c.liability_deductible,
        "Liability deductible basis",
    ),
    "medical_payments": _Term("Medical payments", _or_not_covered(dollars)),
    "uninsured_motorists": _Term(
        "Uninsured motorists", _or_not_covered(lambda limit: f"${spelled_limit(limit)}")
    ),
    "collision_deductible": _Term("Collision deductible", _or_not_covered(dollars)),
    "other_than_collision": _Term(
        "Other than collision", _or_not_covered(OTHER_THAN_COLLISION_FORMS.__getitem__)
    ),
    "other_than_collision_deductible": _Term(
        "   Deductible",
        _deductible,
        lambda c: c.other_than_collision,
        "Other than collision deductible",
    ),
    "full_glass": _Term(
        "Full glass coverage", _yes_or_no, lambda c: c.other_than_collision == COMPREHENSIVE
    ),
    "theft_only_deductible": _Term(
        "Theft-only deductible",
        _yes_or_no,
        # On another form it refers the line, so it stays in sight until it is turned off.
        lambda c: (
            c.other_than_collision == COMPREHENSIVE
            or (c.other_than_collision and c.theft_only_deductible)
        ),
    ),
}
_FLAGS = ("full_glass", "theft_only_deductible")


@cache
def _offered(manual: Manual) -> dict[str, Sequence[CoverageValue]]:
    offered = choices(manual)
    return {
        "liability_limit": [None, *offered.liability_limits],
        "liability_deductible": offered.liability_deductibles,
        "liability_deductible_basis": list(DEDUCTIBLE_BASES),
        "medical_payments": [None, *offered.medical_payments],
        "uninsured_motorists": [None, *offered.uninsured_motorists],
        "collision_deductible": [None, *offered.collision_deductibles],
        "other_than_collision": [None, *OTHER_THAN_COLLISION_FORMS],
        "other_than_collision_deductible": offered.other_than_collision_deductibles,
        **dict.fromkeys(_FLAGS, (True, False)),
    }


class CoverageForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._reminder = label(style="hint", wrap=True)
        for key, term in _TERMS.items():
            field = FlagField() if key in _FLAGS else ChoiceField(term.spell)
            self.add(key, term.title, field, partial(_change_policy, key))
            field.setAccessibleName(term.full_title or term.title)
            if key == "uninsured_motorists":
                self.add_wide(self._reminder)
        self._shown: object = None

    def refresh(self, afresh: bool) -> None:
        coverages, manual = self.document.quote.coverages, self.document.result.policy.manual
        if self._shown == (coverages, manual):
            return
        self._shown = (coverages, manual)
        for key, field in self.fields.items():
            if isinstance(field, ChoiceField):
                field.offer(_offered(manual)[key])
            applies = bool(_TERMS[key].applies(coverages))
            self.show_field(key, getattr(coverages, key), afresh, applies)
        reminder = manual.state_rules.uninsured_motorists_reminder
        self._reminder.setText(reminder)
        self._reminder.setVisible(bool(reminder) and coverages.uninsured_motorists is None)


class OverrideForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._choices = {key: ChoiceField(term.spell) for key, term in _TERMS.items()}
        for key, term in _TERMS.items():
            self.add(key, term.title, self._choices[key], partial(_change_override, key))
            self._choices[key].setAccessibleName(
                f"Vehicle's {(term.full_title or term.title).lower()}"
            )

    def refresh(self, afresh: bool) -> None:
        policy, manual = self.document.quote.coverages, self.document.result.policy.manual
        vehicles = {found.vehicle.overrides: found.vehicle for found in self.document.selected}
        for key, term in _TERMS.items():
            inherited = (f"As the policy: {term.spell(getattr(policy, key))}", _AS_POLICY)
            self._choices[key].offer(_offered(manual)[key], [inherited])
            values = [dict(overrides).get(key, _AS_POLICY) for overrides in vehicles]
            applies = values != [_AS_POLICY] * len(values) or any(
                term.applies(vehicle.coverages(policy)) for vehicle in vehicles.values()
            )
            self.show_field(key, common(values), afresh, applies)


def _change_policy(key: str, draft: Draft, value: CoverageValue) -> Draft:
    return edits.change_coverage(draft, key, value)


def _change_override(key: str, draft: Draft, value: CoverageValue) -> Draft:
    if value == _AS_POLICY:
        return edits.change_vehicles(draft, lambda vehicle: edits.without_override(vehicle, key))
    return edits.change_vehicles(draft, lambda vehicle: edits.with_override(vehicle, key, value))
