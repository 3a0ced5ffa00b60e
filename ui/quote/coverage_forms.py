"""Limits and deductibles: the policy's, and a vehicle's overrides of them."""

from collections.abc import Callable
from functools import partial

from msgspec import Struct

from app import edits
from app.field_names import coverage_choices, field_name, value_name
from app.history import Draft
from engine.coverage import COMPREHENSIVE
from engine.quote import Coverages
from engine.scenario import AS_POLICY, vehicle_value
from ui.document import Document
from ui.fields import ChoiceField, FlagField, common
from ui.form import Form
from ui.widgets import label


class _Term(Struct, frozen=True):
    title: str
    applies: Callable[[Coverages], object] = lambda coverages: True


_TERMS = {
    "liability_limit": _Term("Liability limit"),
    "liability_deductible": _Term("   Deductible", lambda c: c.liability_limit),
    "liability_deductible_basis": _Term(
        "   Applies to", lambda c: c.liability_limit and c.liability_deductible
    ),
    "medical_payments": _Term("Medical payments"),
    "uninsured_motorists": _Term("Uninsured motorists"),
    "collision_deductible": _Term("Collision deductible"),
    "other_than_collision": _Term("Other than collision"),
    "other_than_collision_deductible": _Term("   Deductible", lambda c: c.other_than_collision),
    "full_glass": _Term("Full glass coverage", lambda c: c.other_than_collision == COMPREHENSIVE),
    "theft_only_deductible": _Term(
        "Theft-only deductible",
        # On another form it refers the line, so it stays in sight until it is turned off.
        lambda c: (
            c.other_than_collision == COMPREHENSIVE
            or (c.other_than_collision and c.theft_only_deductible)
        ),
    ),
}
_FLAGS = ("full_glass", "theft_only_deductible")


def _priced_choice(document: Document, key: str, per_vehicle: bool) -> ChoiceField:
    """When its list opens, each choice shows what it would add or save."""
    field = ChoiceField(partial(value_name, key))

    def price() -> None:
        if document.is_held:
            return
        from ui.quote.choice_prices import ChoicePrices, for_policy, for_vehicles

        delegate, result = field.itemDelegate(), document.now
        prices = delegate if isinstance(delegate, ChoicePrices) else ChoicePrices(field)
        prices.fill(
            for_vehicles(result, document.rows, key) if per_vehicle else for_policy(result, key)
        )

    field.opening.connect(price)
    return field


class CoverageForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._reminder = label(style="hint", wrap=True)
        for key, term in _TERMS.items():
            field = (
                FlagField() if key in _FLAGS else _priced_choice(document, key, per_vehicle=False)
            )
            self.add(key, term.title, field, partial(_change_policy, key))
            field.setAccessibleName(field_name(key))
            if key == "uninsured_motorists":
                self.add_wide(self._reminder)
        self._shown: object = None

    def refresh(self, afresh: bool) -> None:
        coverages, manual = self.document.quote.coverages, self.document.result.policy.manual
        if self._shown == (coverages, manual):
            return
        self._shown, offered = (coverages, manual), coverage_choices(manual)
        for key, field in self.fields.items():
            if isinstance(field, ChoiceField):
                field.offer(offered[key])
            applies = bool(_TERMS[key].applies(coverages))
            self.show_field(key, getattr(coverages, key), afresh, applies)
        reminder = manual.state_rules.uninsured_motorists_reminder
        self._reminder.setText(reminder)
        self._reminder.setVisible(bool(reminder) and coverages.uninsured_motorists is None)


class OverrideForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._choices = {key: _priced_choice(document, key, per_vehicle=True) for key in _TERMS}
        for key, term in _TERMS.items():
            self.add(key, term.title, self._choices[key], partial(_change_override, key))
            self._choices[key].setAccessibleName(f"Vehicle's {field_name(key).lower()}")

    def refresh(self, afresh: bool) -> None:
        policy = self.document.quote.coverages
        offered = coverage_choices(self.document.result.policy.manual)
        vehicles = {found.vehicle.overrides: found.vehicle for found in self.document.selected}
        for key, term in _TERMS.items():
            inherited = (f"As the policy: {value_name(key, getattr(policy, key))}", AS_POLICY)
            self._choices[key].offer(offered[key], [inherited])
            values = [vehicle_value(vehicle, key) for vehicle in vehicles.values()]
            applies = values != [AS_POLICY] * len(values) or any(
                term.applies(vehicle.coverages(policy)) for vehicle in vehicles.values()
            )
            self.show_field(key, common(values), afresh, applies)


def _change_policy(key: str, draft: Draft, value: object) -> Draft:
    return edits.set_on_quote(draft, key, value)


def _change_override(key: str, draft: Draft, value: object) -> Draft:
    return edits.set_on_vehicles(draft, key, value)
