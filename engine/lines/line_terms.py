"""What a judgment entry is made for, and the referral of a line that has since become another.

Quote files keep these names and words, so they are never respelled.
"""

from engine.classes.class_catalog import class_catalog
from engine.lines.garaging import state_of
from engine.lines.loss_costs import injury_protection_group, operation
from engine.manuals.company import PHYSICAL_DAMAGE
from engine.plans.policy import Policy
from engine.plans.risk import Risk
from engine.plans.vehicle_class import BUSINESS_AUTO, FLEET_AUTO, PRIVATE_PASSENGER
from engine.quotes.coverage import COMPREHENSIVE, OTHER_THAN_COLLISION_FORMS, Coverage
from engine.quotes.quote import Amount, Coverages, Judgment, Terms, Vehicle, spelled_limit
from engine.working.expression import Gap

TO_CONFIRM = "judgment"  # the field of a gap that confirming the entry closes
BY_SCHOOL_TERM = (Coverage.LIABILITY, Coverage.COLLISION)
_NONE = "none"

Said = dict[str, str]


def _dollars(amount: Amount | None) -> str:
    if not amount:
        return _NONE
    return f"${int(amount):,}" if amount == int(amount) else f"${amount:,f}".rstrip("0")


def bought_terms(coverage: Coverage, bought: Coverages) -> Said:
    """A line's limit, deductible and form."""
    if coverage is Coverage.LIABILITY:
        deductible = _dollars(bought.liability_deductible)
        if bought.liability_deductible and bought.liability_deductible_basis != "combined":
            deductible += " on property damage"
        return {"limit": _dollars(bought.liability_limit), "deductible": deductible}
    if coverage is Coverage.MEDICAL_PAYMENTS:
        return {"limit": _dollars(bought.medical_payments)}
    if coverage is Coverage.UNINSURED_MOTORISTS:
        limit = bought.uninsured_motorists
        return {"limit": f"${spelled_limit(limit)}" if limit else _NONE}
    if coverage is Coverage.COLLISION:
        return {"deductible": _dollars(bought.collision_deductible)}
    if coverage is not Coverage.OTHER_THAN_COLLISION:
        return {}
    form = OTHER_THAN_COLLISION_FORMS.get(bought.other_than_collision or "", _NONE).lower()
    if bought.full_glass and bought.other_than_collision == COMPREHENSIVE:
        form += " with full glass"
    deductible = _dollars(bought.other_than_collision_deductible)
    if bought.other_than_collision_deductible and bought.theft_only_deductible:
        deductible += " on theft only"
    return {"form": form, "deductible": deductible}


def term_length(policy: Policy) -> str:
    if policy.short_term is None:
        return "a year"
    days = policy.short_term[0].value
    return "not known" if days is None else f"{days} days"


def vehicle_terms(entry: Judgment, vehicle: Vehicle, policy: Policy, risk: Risk | None) -> Terms:
    """The line as it stands, as far as that bears on this kind of entry."""
    said = {"state": policy.manual.entry.state}
    if entry.premium is not None:
        said |= _premium_terms(entry.coverage, vehicle, policy)
    elif risk:
        said |= _cell_terms(entry.coverage, risk)
    return tuple(said.items())


def _premium_terms(coverage: Coverage, vehicle: Vehicle, policy: Policy) -> Said:
    picked = class_catalog(policy.manual).find(vehicle.class_code)
    code = picked.own_code if picked else vehicle.class_code or _NONE
    said = {"class": BUSINESS_AUTO if code == FLEET_AUTO else code}
    said |= bought_terms(coverage, vehicle.coverages(policy.coverages))
    said["term"] = term_length(policy)
    if vehicle.garaging_state and vehicle.garaging_state != state_of(policy.manual):
        said["other_garaging_state"] = vehicle.garaging_state
    if vehicle.school_term_days and picked and picked.is_school_bus and coverage in BY_SCHOOL_TERM:
        said["term"] = f"{vehicle.school_term_days} school days"
    if coverage in PHYSICAL_DAMAGE:
        stated = vehicle.stated_amount
        said["value"] = (
            _dollars(vehicle.cost_new) if stated is None else f"{_dollars(stated)} stated"
        )
    return said


def _cell_terms(coverage: Coverage, risk: Risk) -> Said:
    """All that chooses the loss cost's cell, whether or not its table is on hand."""
    vehicle, kind, bought = risk.vehicle, risk.rated_as.base_class, risk.coverages
    if coverage is Coverage.UNINSURED_MOTORISTS:
        kind = kind if kind == PRIVATE_PASSENGER else "all other types"
        return {"type": kind.lower(), **bought_terms(coverage, bought)}
    if risk.rated_as.zone_rated:
        zones = f"{vehicle.garaging_zone or _NONE} to {vehicle.terminal_zone or _NONE}"
        said = {"type": "zone-rated", "zones": zones}
    else:
        said = {
            "type": kind.lower(),
            "territory": vehicle.territory or risk.policy.territory or _NONE,
        }
        if risk.policy.manual.entry.no_fault and coverage not in PHYSICAL_DAMAGE:
            said["operation"] = operation(risk).lower()
        if coverage is Coverage.PERSONAL_INJURY_PROTECTION:
            said["group"] = injury_protection_group(risk).lower()
    if coverage is Coverage.MEDICAL_PAYMENTS:
        said |= bought_terms(coverage, bought)
    elif coverage is Coverage.OTHER_THAN_COLLISION:
        is_comprehensive = bought.other_than_collision == COMPREHENSIVE
        said["form"] = COMPREHENSIVE if is_comprehensive else "specified causes"
    return said


def terms_moved(made_for: Terms, now: Terms) -> str:
    """As "limit $1,000,000, now $2,000,000", or nothing."""
    was, stands = dict(made_for), dict(now)
    moved = [name for name in was | stands if was.get(name) != stands.get(name)]
    return "; ".join(
        f"{name.replace('_', ' ')} {was.get(name, _NONE)}, now {stands.get(name, _NONE)}"
        for name in [name for name in moved if name in was and name in stands] or moved
    )


def outdated(kind: str, amount: Amount, made_for: Terms, now: Terms) -> Gap | None:
    """None while the entry holds. `kind` is "premium" or "loss cost"."""
    if not (said := terms_moved(made_for, now)):
        return None
    reason = f"The entered {kind} of ${amount:,} was for {said}."
    return Gap("Judgment entry", reason, "Confirm it for the new terms, or change it.", TO_CONFIRM)
