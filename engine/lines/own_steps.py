"""A company's own steps on a line: the facts that choose each one's row, and its cited factor."""

from decimal import Decimal

from msgspec.structs import replace

from engine.classes.class_catalog import class_catalog
from engine.lines.garaging import state_of
from engine.manuals.manual import ENTER_PREMIUM
from engine.manuals.own_plan import OwnStep
from engine.manuals.step_labels import comparable
from engine.manuals.table import COMPANY, MARKS, NOT_APPLICABLE
from engine.plans.policy import Policy
from engine.plans.risk import Worth
from engine.quotes.facts import FACT, FactValue, fact_of, fact_title, spelled_fact
from engine.quotes.quote import Vehicle
from engine.working.expression import Citation, Figure, Gap, Origin

AGE, FLEET_SIZE = "age", "fleet_size"
# What a vehicle's class says of it, with every answer. Some classes have no radius or use.
CLASS_KEYS = {
    "class_radius": ("Local", "Intermediate", "Long distance", "None"),
    "class_use": ("Service", "Retail", "Commercial", "All uses", "None"),
}
STEP_TABLE = "Step: "  # leads a step's name where a citation has a table's number
FLAG_KEYS = (
    "mechanical_lift",
    "with_light_truck",
    "interstate",
    "workers_comp",
    "employee_operated",
)
_PLAIN_FIELDS = (
    *("class_code", "model_year", "stated_amount", "territory", "vin", "make", "model", "gvw"),
    *("seats", "garaging_zip", "garaging_state", "garaging_zone", "terminal_zone"),
    *("school_term_days", *FLAG_KEYS),
)
# The keys that a quote has already, each with the vehicle's fields that it reads.
BUILT_IN_KEYS: dict[str, tuple[str, ...]] = {
    **{field: (field,) for field in _PLAIN_FIELDS},
    "cost_new": ("cost_new", "stated_amount", "estimated_from"),
    **dict.fromkeys(CLASS_KEYS, ("class_code",)),
    AGE: ("model_year",),
    FLEET_SIZE: (),
}


def fields_read(step: OwnStep) -> list[str]:
    return [field for key in step.keys for field in BUILT_IN_KEYS.get(key, ("facts",))]


def asked_facts(policy: Policy) -> list[str]:
    """Those that the company names, in the steps in force."""
    keys = (key for own in policy.each for step in own.steps for key in step.keys)
    return [key for key in dict.fromkeys(keys) if key not in BUILT_IN_KEYS]


def step_title(step: OwnStep) -> str:
    return step.name if step.name.lower().endswith("factor") else f"{step.name} factor"


def cited_name(step: OwnStep) -> str:
    since = f"from {step.start:%m/%d/%Y}" if step.start else ""
    scope = ", ".join(filter(None, (step.state, since)))
    return STEP_TABLE + step.name + (f" ({scope})" if scope else "")


def key_words(key: str) -> str:
    """As a sentence has it."""
    title = fact_title(key)
    return title if title[:2].isupper() else title[:1].lower() + title[1:]


def key_field(key: str) -> str:
    if key in CLASS_KEYS:
        return "class_code"
    return "model_year" if key == AGE else key if key in BUILT_IN_KEYS else FACT + key


def key_value(
    key: str, vehicle: Vehicle | None, policy: Policy, name: str
) -> FactValue | Gap | None:
    if key not in BUILT_IN_KEYS:
        own = fact_of(vehicle.facts, key) if vehicle else None
        return fact_of(policy.facts, key) if own is None else own
    if key == FLEET_SIZE:
        return policy.fleet_size
    if key == "territory":
        return (vehicle.territory if vehicle else None) or policy.territory
    if key == "garaging_state":
        return (vehicle.garaging_state if vehicle else None) or state_of(policy.manual)
    if vehicle is None:
        reason = f"The {name} goes by a vehicle's {key_words(key)}, and this line has no vehicle."
        return Gap(name, reason, ENTER_PREMIUM)
    if key == AGE:
        return Worth(policy, vehicle.model_year, None, False).age(name)
    if key in CLASS_KEYS:
        picked = class_catalog(policy.manual).find(vehicle.class_code)
        return (getattr(picked, key.removeprefix("class_")) or "None") if picked else None
    if key == "cost_new" and vehicle.stated_amount is not None:
        return vehicle.stated_amount
    value: FactValue | None = getattr(vehicle, key)
    return value


def _spellings(
    key: str, value: FactValue, vehicle: Vehicle | None, policy: Policy
) -> list[FactValue]:
    """A class is one under its fleet and its non-fleet code. The one shown comes first."""
    if key == "class_code" and vehicle:
        catalog = class_catalog(policy.manual)
        if picked := catalog.find(vehicle.class_code):
            rated = catalog.as_rated(picked, policy.is_fleet, vehicle.with_light_truck)
            return [rated.code(policy.is_fleet), rated.code(not policy.is_fleet)]
    return [value]


def step_row(step: OwnStep, vehicle: Vehicle | None, policy: Policy) -> int | Gap:
    name, values = step_title(step), []
    for key in step.keys:
        value = key_value(key, vehicle, policy, name)
        if isinstance(value, Gap):
            return value
        if value is None:
            reason = f"The company's {name} needs the {key_words(key)}."
            return Gap(name, reason, "Enter it.", key_field(key))
        values.append(_spellings(key, value, vehicle, policy))
    row = step.row_for([[comparable(each) for each in spelled] for spelled in values])
    if row is not None:
        return row
    said = (f"{key_words(k)} {_said(v[0])}" for k, v in zip(step.keys, values, strict=True))
    reason = f"The company's {name} has no row for {' and '.join(said)}."
    remedy = "Correct that, add the row on the Company screen, or enter a premium by judgment."
    return Gap(name, reason, remedy, key_field(step.keys[0]))


def _said(value: FactValue) -> str:
    return str(comparable(value)) if isinstance(value, bool) else spelled_fact(value)[:60]


def rests_on_estimate(step: OwnStep, vehicle: Vehicle | None) -> bool:
    is_estimated = vehicle and vehicle.estimated_from and vehicle.stated_amount is None
    return bool(is_estimated) and "cost_new" in step.keys


def step_cell(step: OwnStep, row: int, coverage: str) -> Figure | Gap:
    name, found = step_title(step), step.rows[row]
    labels = zip(step.keys, found.labels, strict=True)
    place = "; ".join(f"{fact_title(key)}: {label}" for key, label in labels)
    column = coverage.rpartition(":")[2].replace("_", " ").capitalize()
    citation = Citation(COMPANY, cited_name(step), place, column)
    text = found.cells[step.coverages.index(coverage)]
    if text in MARKS:
        says = "is N/A" if text == NOT_APPLICABLE else "refers to the company"
        return Gap(name, f"The {name} {says} for {place}.", ENTER_PREMIUM, citation=citation)
    return Figure(name, Decimal(text), Origin.COMPANY, citation)


def own_steps(policy: Policy, coverage: str, vehicle: Vehicle | None) -> tuple[Figure | Gap, ...]:
    """A factor for each step that has a column for the coverage."""
    factors = []
    for step in policy.steps:
        if coverage in step.coverages:
            row = step_row(step, vehicle, policy)
            found = row if isinstance(row, Gap) else step_cell(step, row, coverage)
            if isinstance(found, Figure) and rests_on_estimate(step, vehicle):
                found = replace(found, notes=("The cost new is an estimate.",), indicative=True)
            factors.append(found)
    return tuple(factors)
