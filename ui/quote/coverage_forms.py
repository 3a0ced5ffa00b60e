"""Limits and deductibles: the policy's, and a vehicle's overrides of them."""

from collections.abc import Callable
from functools import partial

from msgspec import Struct

from app.editing import edits
from app.editing.history import Draft
from app.editing.own_coverage_edits import apply_to_all
from app.words.field_names import coverage_choices, field_name, value_name
from app.words.unmoved_wording import keep_their_own, states_keep_their_own
from engine.quotes.coverage import COMPREHENSIVE
from engine.quotes.own_coverages import OwnCoverages
from engine.quotes.quote import Coverages, Vehicle
from engine.quotes.scenario import AS_POLICY, vehicle_value
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.parts.fields import ChoiceField, FlagField, common
from ui.parts.hint_line import HintLine
from ui.parts.widgets import label


class _Term(Struct, frozen=True):
    title: str
    applies: Callable[[Coverages], object] = lambda coverages: True


TERMS = {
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
        self.unmoved: dict[str, HintLine] = {}
        for key, term in TERMS.items():
            field = (
                FlagField() if key in _FLAGS else _priced_choice(document, key, per_vehicle=False)
            )
            self.add(key, term.title, field, partial(_change_policy, key))
            field.setAccessibleName(field_name(key))
            name = f"Apply the {field_name(key).lower()} to all vehicles"
            self.unmoved[key] = HintLine("Apply to all", name, partial(self._apply_to_all, key))
            self.add_wide(self.unmoved[key])
            if key == "uninsured_motorists":
                self.add_wide(self._reminder)
        self._shown: object = None
        self._vehicles: tuple[Vehicle, ...] = ()
        self._owners: tuple[Vehicle, ...] = ()

    def refresh(self, afresh: bool) -> None:
        coverages, manual = self.document.quote.coverages, self.document.result.policy.manual
        vehicles = self.document.quote.vehicles
        if vehicles is not self._vehicles:
            self._vehicles = vehicles
            self._owners = tuple([vehicle for vehicle in vehicles if vehicle.overrides])
        states = [state for state in self.document.result.policy.states if state.overrides]
        shown = (coverages, manual, self._owners, [(s.manual, s.overrides) for s in states])
        if self._shown == shown and not afresh:
            return
        self._shown, offered, quote = shown, coverage_choices(manual), self.document.quote
        own = OwnCoverages(self._owners)
        kinds = {(vehicle.manual, vehicle.overrides): vehicle for vehicle in self._owners}.values()
        for key, field in self.fields.items():
            if isinstance(field, ChoiceField):
                field.offer(offered[key])
            # A vehicle may buy a coverage that the policy lacks, on the policy's other terms.
            takers = [quote.coverages_of(v) for v in kinds if key not in dict(v.overrides)]
            takers += [quote.coverages_in(state.manual.id) for state in states]
            applies = any(map(TERMS[key].applies, (coverages, *takers)))
            self.show_field(key, getattr(coverages, key), afresh, applies)
            units = own.holders(key) if applies else ()
            holders = [s.manual.id for s in states if applies and key in dict(s.overrides)]
            said = [states_keep_their_own(quote, holders, key, "")] if holders else []
            self.unmoved[key].say(" ".join(said + [keep_their_own(units, most=3)] * bool(units)))
        reminder = manual.state_rules.uninsured_motorists_reminder
        self._reminder.setText(reminder)
        self._reminder.setVisible(bool(reminder) and coverages.uninsured_motorists is None)

    def _apply_to_all(self, key: str) -> None:
        name = field_name(key).lower()
        self.fields[key].setFocus()
        self.document.edit(f"change of every vehicle's {name}", lambda d: apply_to_all(d, key))


class OverrideForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._choices = {key: _priced_choice(document, key, per_vehicle=True) for key in TERMS}
        for key, term in TERMS.items():
            self.add(key, term.title, self._choices[key], partial(_change_override, key))
            self._choices[key].setAccessibleName(f"Vehicle's {field_name(key).lower()}")

    def refresh(self, afresh: bool) -> None:
        quote, selected = self.document.quote, self.document.selected
        vehicles = {(f.vehicle.manual, f.vehicle.overrides): f.vehicle for f in selected}
        states = [self.document.result.policy.of(name) for name, _ in vehicles or [(None, ())]]
        offered = coverage_choices(states[0].manual)
        for key, term in TERMS.items():
            usual, *others = {value_name(key, getattr(own.coverages, key)) for own in states}
            inherited = (
                "As the policy, by state" if others else f"As the policy: {usual}",
                AS_POLICY,
            )
            self._choices[key].offer(offered[key], [inherited])
            values = [vehicle_value(vehicle, key) for vehicle in vehicles.values()]
            applies = values != [AS_POLICY] * len(values) or any(
                term.applies(quote.coverages_of(vehicle)) for vehicle in vehicles.values()
            )
            self.show_field(key, common(values), afresh, applies)


def _change_policy(key: str, draft: Draft, value: object) -> Draft:
    return edits.set_on_quote(draft, key, value)


def _change_override(key: str, draft: Draft, value: object) -> Draft:
    return edits.set_on_vehicles(draft, key, value)
