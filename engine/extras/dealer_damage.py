"""Dealers' physical damage and garagekeepers: an entered loss cost and its deductible factor."""

from msgspec.structs import replace

from engine.extras.description import Description
from engine.extras.exposure import Exposure
from engine.extras.inputs import Fields, Input, amounts_of, peril
from engine.lines.loss_costs import ENTER_LOSS_COST, LOSS_COST
from engine.manuals.manual import Manual
from engine.plans.plan import Factors
from engine.quotes.coverage import OTHER_THAN_COLLISION_FORMS
from engine.quotes.quote import spelled_limit
from engine.working.expression import Expression, Gap

_DEDUCTIBLE = "Deductible factor"
_LEGACY_BASE_DEDUCTIBLE = 250
_LEGACY_COLLISION_TABLES = {500: "98.B.3.a", 1_000: "98.B.3.b"}
_PERILS = (
    *("comprehensive", "collision", "specified_causes"),
    *("limited_specified_causes", "fire_theft", "fire"),
)


def _not_on_hand(whose: str) -> Gap:
    return Gap(LOSS_COST, f"{whose} loss costs are not on hand.", ENTER_LOSS_COST, None, True)


def _deductibles(manual: Manual, fields: Fields) -> list[object]:
    if fields.get("peril") == "collision":
        legacy = [_LEGACY_BASE_DEDUCTIBLE, *_LEGACY_COLLISION_TABLES]
        return [*(amounts_of("298.B.4.a")(manual, fields) or legacy)]
    table = manual.table("298.B.4.b") or manual.table("98.B.4")
    names = (name.split()[-1].replace(",", "") for name in (table.columns if table else ()))
    pairs: list[object] = [*dict.fromkeys(names)]
    if fields.get("peril") != "fire":
        return pairs
    return [0] if manual.entry.plan == "legacy" else [0, *pairs]


def _other_than_collision(x: Exposure) -> Factors:
    is_fire = x.value("peril") == "fire"
    if is_fire and not x.fields.get("deductible"):  # the deductibles are not for fire alone
        return ()
    form = OTHER_THAN_COLLISION_FORMS.get(x.value("peril"), x.word("peril"))
    deductible = x.value("deductible")
    pair = spelled_limit(deductible) if isinstance(deductible, str) else f"{deductible:,}"
    field = "deductible" if x.value("peril") in _PERILS else "peril"
    if x.manual.entry.plan != "legacy":
        column = f"{'Theft only' if x.flag('theft_only_deductible') else 'All perils'}, {pair}"
        return (x.figure(_DEDUCTIBLE, "298.B.4.b", form, column, field),)
    factor = x.figure(_DEDUCTIBLE, "98.B.4", form, pair, field)
    if is_fire and isinstance(factor, Gap):
        return (replace(factor, remedy="Remove the deductible: fire alone takes none."),)
    return (factor,)


def _collision(x: Exposure) -> Factors:
    deductible = x.value("deductible")
    if x.manual.entry.plan != "legacy":
        return (x.figure(_DEDUCTIBLE, "298.B.4.a", deductible, "Factor", "deductible"),)
    if deductible == _LEGACY_BASE_DEDUCTIBLE:
        return ()
    if deductible not in _LEGACY_COLLISION_TABLES:
        reason = f"Rule 98.B.3 has no factor for a deductible of {deductible}."
        return (Gap(_DEDUCTIBLE, reason, "Choose another.", "deductible"),)
    table = _LEGACY_COLLISION_TABLES[deductible]
    return (x.figure(_DEDUCTIBLE, table, f"{deductible:,}", "Factor"),)


def _dealer_formula(x: Exposure, cost: Expression) -> Factors:
    return cost, *(_collision if x.value("peril") == "collision" else _other_than_collision)(x)


def _garagekeepers_formula(x: Exposure, cost: Expression) -> Factors:
    """The filing's collision factors are for dealers alone."""
    return (cost,) if x.value("peril") == "collision" else (cost, *_other_than_collision(x))


_INPUTS = (
    peril(*_PERILS),
    Input("deductible", "Deductible", "pair", _deductibles),
    Input(
        "theft_only_deductible",
        "Theft-only deductible",
        "flag",
        applies=lambda manual, fields: (
            fields.get("peril") != "collision" and manual.entry.plan != "legacy"
        ),
    ),
)
COVERAGES = (
    Description(
        "dealer_damage",
        "Dealer physical damage",
        _INPUTS,
        lambda x: _not_on_hand("Dealers' physical damage"),
        _dealer_formula,
        None,
    ),
    Description(
        "garagekeepers",
        "Garagekeepers",
        _INPUTS,
        lambda x: _not_on_hand("Garagekeepers"),
        _garagekeepers_formula,
        None,
        advice="For collision, enter the loss cost at the chosen deductible: it takes no factor.",
    ),
)
