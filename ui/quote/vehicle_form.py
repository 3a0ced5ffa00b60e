"""The selected vehicle's fields. With several selected, a change applies to all of them."""

from collections.abc import Callable
from functools import partial
from operator import attrgetter

from app.editing import class_edits, edits
from app.editing.history import Draft
from app.words import typed, values
from engine.classes.class_catalog import class_catalog
from engine.classes.class_picker import FACETS, class_picker, facets_of
from engine.lines.choices import choices, zones
from engine.lines.garaging import state_codes, state_name, state_of
from engine.lines.own_steps import fields_read
from engine.lines.result import VehicleResult
from engine.manuals.manual import Manual
from engine.plans.vehicle_class import PRIVATE_PASSENGER, TAXIS, TRUCKS, VehicleClass, VehicleType
from engine.quotes.facts import FACT
from engine.quotes.quote import Vehicle
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.parts.fields import ChoiceField, Field, FlagField, TextField, common
from ui.parts.widgets import label
from ui.quote.class_search import ClassSearch
from ui.quote.fact_fields import FactFields
from ui.quote.origin_notes import OriginNotes

_WITH_COMMAS = "{:,}".format
# The fields that only some classes have, by the class and whether the state is no-fault.
_APPLIES: dict[str, Callable[[VehicleClass, bool], bool]] = {
    "gvw": lambda c, _: c.base_class == TRUCKS,
    "seats": lambda c, _: bool(c.seats),
    "mechanical_lift": lambda c, _: c.type is VehicleType.PUBLIC,
    "school_term_days": lambda c, _: c.is_school_bus,
    "with_light_truck": lambda c, _: c.is_trailer and c.zone_rated,
    "interstate": lambda c, no_fault: no_fault and c.base_class not in (PRIVATE_PASSENGER, TAXIS),
    "workers_comp": lambda c, no_fault: no_fault and c.base_class == TRUCKS,
    "employee_operated": lambda c, no_fault: no_fault and c.base_class == PRIVATE_PASSENGER,
}
# A check reads these on more classes, where they stay in sight while they hold something.
_CHECKED: dict[str, Callable[[VehicleClass], bool]] = {
    "gvw": lambda c: c.base_class == PRIVATE_PASSENGER,
    "seats": lambda c: c.base_class in (PRIVATE_PASSENGER, TAXIS),
    "with_light_truck": lambda c: True,
    "interstate": lambda c: c.type is VehicleType.PUBLIC,
}


def _change_vin(draft: Draft, vin: str | None) -> Draft:
    from app.schedule.edits import change_vin

    return change_vin(draft, vin)


def _change_state(draft: Draft, state: str | None) -> Draft:
    from app.editing.state_edits import change_state

    return change_state(draft, state)


def _spelled_state(code: str) -> str:
    return f"{code} · {state_name(code)}"


def _vin_doubt(vin: str, year: int | None) -> str:
    """The VIN data may approve a wrong check digit, and is loaded only to ask that."""
    if "check digit" not in (problem := typed.vin_problem(vin, year)):
        return problem
    from app.schedule.vins import vin_doubt

    return vin_doubt(vin, year)


class VehicleForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document, columns=2)
        self.search = ClassSearch(document)
        self._facets: dict[str, ChoiceField] = {}
        self._class_note = label(style="hint", wrap=True)
        self.origins = OriginNotes(document)
        self._vin_note = label(style="hint", wrap=True)
        self._territory = ChoiceField()

        self.grid.setColumnStretch(1, 4)
        self.grid.setColumnStretch(3, 3)
        self.add_wide(self.search)
        self.add_wide(self.origins)
        self._add("model_year", "Year", TextField(typed.model_year))
        self._add("cost_new", "Cost new", TextField(typed.price, _WITH_COMMAS))
        self._add_facet("type", "Type")
        weight = TextField(typed.pounds, _WITH_COMMAS, "Sets the size")
        self.add("gvw", "Weight (lb)", weight, class_edits.change_weight)
        self._add_facet("name", "Size", wide=True)
        self._add_facet("radius", "Radius")
        self._add_facet("use", "Use")
        self._add_facet("industry", "Industry", wide=True)
        self._add_facet("seats", "Seating")
        self.add("seats", "Seats", TextField(typed.seats), class_edits.change_seats)
        self._add("mechanical_lift", "Mechanical lift", FlagField(), wide=True)
        school = TextField(typed.school_days, hint="All year. Count weekends and holidays in term")
        self._add("school_term_days", "School days", school, wide=True)
        self._zones = {name: ChoiceField() for name in ("garaging_zone", "terminal_zone")}
        for name, field in self._zones.items():
            self._add(name, name.replace("_", " ").capitalize(), field, wide=True)
        self.add_wide(self._class_note)
        self._state, self._shows_state = ChoiceField(_spelled_state), False
        self.add("garaging_state", "State", self._state, _change_state, wide=True)
        self._state.setAccessibleName("Garaging state")
        document.opened.connect(lambda: setattr(self, "_shows_state", False))
        self._add("territory", "Territory", self._territory)
        stated = TextField(typed.price, _WITH_COMMAS, "None")
        self._add("stated_amount", "Stated amt", stated)
        stated.setAccessibleName("Stated amount")
        self._add("make", "Make", TextField(values.optional_text))
        self._add("model", "Model", TextField(values.optional_text))
        vin = TextField(typed.vin, hint="Fills in the year, make, model and size")
        self.add("vin", "VIN", vin, _change_vin, wide=True)
        self.add_wide(self._vin_note)
        self._add("id", "Unit", TextField(values.text))
        zip_code = TextField(typed.zip_code, hint="Garaging")
        self.add("garaging_zip", "ZIP", zip_code, edits.change_zip)
        self.fields["garaging_zip"].setAccessibleName("Garaging ZIP")
        payee = TextField(values.optional_text, hint="None")
        self._add("loss_payee", "Loss payee", payee, wide=True)
        self._add("interstate", "Interstate", FlagField())
        self._add("workers_comp", "Workers' comp applies", FlagField())
        self._add("employee_operated", "Operated by employees", FlagField(), wide=True)
        self._add("with_light_truck", "Used with a light truck", FlagField(), wide=True)
        self._facts = FactFields(self, edits.set_on_vehicles, on_vehicles=True)

    def refresh(self, afresh: bool) -> None:
        selected, whole = self.document.selected, self.document.result.policy
        states = [whole.of(name) for name in dict.fromkeys(f.vehicle.manual for f in selected)]
        manual, no_fault = self._manual, any(own.manual.entry.no_fault for own in states)
        catalog = class_catalog(manual)
        picked = [catalog.find(code) for code in {found.vehicle.class_code for found in selected}]
        vehicles = [found.vehicle for found in selected]
        self._show_class(picked, afresh)
        # A territory never crosses states, so vehicles of several can only follow their own.
        is_one_state = len({own.manual.entry.state for own in states}) < 2
        follows = (
            "As the policy" if manual.entry.state == whole.manual.entry.state else "As its state"
        )
        self._territory.offer(choices(manual).territories * is_one_state, [(follows, None)])
        self._facts.refresh([found.vehicle.facts for found in selected], afresh)
        stepped = {name for own in states for step in own.steps for name in fields_read(step)}
        for name in self.fields:
            if name.startswith(("class_", FACT, "garaging_state")):
                continue
            applies = name not in _APPLIES or any(
                found and _APPLIES[name](found, no_fault) for found in picked
            )
            if name in self._zones:
                offered = zones(manual, name)
                self._zones[name].offer(offered)
                applies = bool(offered) and any(found and found.zone_rated for found in picked)
            applies = applies or name in stepped
            value = common([*map(attrgetter(name), vehicles)])
            if value and not applies and name in _CHECKED:
                applies = any(found and _CHECKED[name](found) for found in picked)
            self.show_field(
                name, value, afresh, applies and (name not in ("id", "vin") or len(selected) == 1)
            )
        self._show_state(vehicles, afresh)
        note = self._note(selected[0]) if len(selected) == 1 else ""
        self._class_note.setText(note)
        self._class_note.setVisible(bool(note))
        self.origins.refresh()
        note = self._vin_problem(selected[0].vehicle) if len(selected) == 1 else ""
        self._vin_note.setText(note)
        self._vin_note.setVisible(bool(note))

    @property
    def _manual(self) -> Manual:
        """The first selected vehicle's."""
        result, rows = self.document.result, self.document.rows
        return result.policy.of(result.vehicles[rows[0]].vehicle.manual if rows else None).manual

    def reveal_state(self) -> None:
        self._shows_state = True
        self.refresh(afresh=False)

    def _show_state(self, vehicles: list[Vehicle], afresh: bool) -> None:
        """Out of sight on a quote of one state, until it is asked for."""
        policy = self.document.result.policy
        held = {(each.garaging_state, each.manual) for each in vehicles}
        states = [state or (name and state_of(policy.of(name).manual)) for state, name in held]
        is_elsewhere = any(state and state != state_of(policy.manual) for state in states)
        is_shown = bool(
            self._shows_state or policy.states or is_elsewhere or self._state.hasFocus()
        )
        if is_shown and not self._state.count():
            self._state.offer(state_codes(), [("As the policy", None)])
        value = common(states) if is_shown else None
        self.show_field("garaging_state", value, afresh, is_shown)

    def _vin_problem(self, vehicle: Vehicle) -> str:
        if not vehicle.vin:
            return ""
        vehicles = self.document.quote.vehicles
        twins = [
            other.id for other in vehicles if other.vin == vehicle.vin and other is not vehicle
        ]
        repeat = f"Unit {twins[0]} has the same VIN." if twins else ""
        return f"{_vin_doubt(vehicle.vin, vehicle.model_year)} {repeat}".strip()

    def _show_class(self, picked: list[VehicleClass | None], afresh: bool) -> None:
        picker = class_picker(class_catalog(self._manual))
        picked = sorted(picked, key=lambda found: found.own_code if found else "")
        facets = [facets_of(found) if found else {} for found in picked]
        kinds = {
            found and (found.name, found.radius, found.use): found for found in picked
        }.values()
        for facet in FACETS:
            offered = {choice: None for found in kinds for choice in picker.choices(facet, found)}
            own = [each.get(facet) for each in facets]
            self._facets[facet].offer(list(offered))
            value = common([choice for choice in own if choice != ""] or [None])
            self.show_field(f"class_{facet}", value, afresh, len(offered) > 1)
        is_truck = all(found and found.base_class == TRUCKS for found in picked)
        self.retitle("class_name", "Size" if is_truck else "Class")

    def _note(self, found: VehicleResult) -> str:
        """Says where the class that is rated is not the one that the fields suggest."""
        policy, vehicle = self.document.result.policy.of(found.vehicle.manual), found.vehicle
        catalog = class_catalog(policy.manual)
        picked = catalog.find(vehicle.class_code)
        if picked is None:
            return f"This manual has no class {vehicle.class_code}." if vehicle.class_code else ""
        if picked.base_class == PRIVATE_PASSENGER and picked.own_code != found.class_code:
            return (
                f"{'In' if policy.is_fleet else 'Outside'} a fleet it rates as {found.class_code}."
            )
        fitted = class_picker(catalog).for_weight(picked, vehicle.gvw) if vehicle.gvw else picked
        if fitted != picked:
            return f"By its weight it belongs among {fitted.name.lower()}."
        return ""

    def _add(self, name: str, title: str, field: Field, wide: bool = False) -> None:
        def edit(draft: Draft, value: object) -> Draft:
            return edits.set_on_vehicles(draft, name, value)

        self.add(name, title, field, edit, wide)

    def _add_facet(self, facet: str, title: str, wide: bool = False) -> None:
        edit = partial(class_edits.change_facet, facet)
        self._facets[facet] = self.add(f"class_{facet}", title, ChoiceField(), edit, wide)
