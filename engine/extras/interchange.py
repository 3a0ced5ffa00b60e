"""Trailer interchange, Rules 24.B.2 and 224."""

from math import ceil

from msgspec.structs import replace

from engine.extras.description import Description
from engine.extras.exposure import Exposure, MissingError
from engine.extras.inputs import WORDS, Fields, Input, count, dollars, listed, peril
from engine.lines.loss_costs import ENTER_LOSS_COST, LOSS_COST
from engine.manuals.manual import ENTER_PREMIUM, Manual
from engine.plans import PLANS
from engine.plans.plan import Factors
from engine.quotes.quote import folded
from engine.working.expression import Expression, Gap, Origin, Place, given, plus, product, ratio

_DAILY = "24.B.2.b.(2)(b)(LC)"
_ZONE_FACTOR = "Zone factor"
_PERILS = ("collision", "comprehensive", "specified_causes")
_THOUSAND = 1_000
_MINIMUM_DAYS = 365
_LEGACY_MINIMUM = "The legacy plan's minimum stands in for the 2022 rule's, which is not on hand."


def _deductibles(manual: Manual, fields: Fields) -> list[int]:
    table = manual.table(_DAILY)
    names = [name for name in (table.columns if table else ()) if ", collision " in name]
    return sorted({int(name.split()[-1].replace(",", "")) for name in names})


def _zones(manual: Manual, fields: Fields) -> list[str]:
    tables = map(manual.table, PLANS[manual.entry.plan].tables.interchange_zones)
    return list({key[0]: None for table in tables if table for key in table.row_keys})


def _is_long(manual: Manual, fields: Fields) -> bool:
    return fields.get("radius") == "long"


def _column(x: Exposure) -> str:
    if x.value("peril") == "collision":
        return f"{x.word('radius')}, collision {x.value('deductible'):,}"
    if x.value("peril") not in ("comprehensive", "specified_causes"):
        reason, field = f"Table {_DAILY} has no loss cost for {x.word('peril').lower()}.", "peril"
    elif x.fields.get("deductible"):
        reason, field = f"Table {_DAILY} has deductibles for collision only.", "deductible"
    else:
        return f"{x.word('radius')}, comprehensive or specified causes"
    raise MissingError(Gap(LOSS_COST, reason, ENTER_LOSS_COST, field, is_loss_cost=True))


def _daily_cost(x: Exposure) -> Expression:
    column, limit = _column(x), ceil(ratio(x.value("limit"), _THOUSAND)) * _THOUSAND
    table = x.manual.table(_DAILY)
    excess = table.row_axis.excess if table else None
    if excess is None or limit <= excess.start:
        return x.loss_cost(_DAILY, limit, column, "deductible" if limit else "limit")
    over = f"${excess.step:,} over ${excess.start:,}"
    return plus(
        x.loss_cost(_DAILY, excess.start, column, "deductible"),
        product(
            given(f"Units of {over}", ceil(ratio(limit - excess.start, excess.step))),
            replace(x.loss_cost(_DAILY, excess.label, column), name=f"Loss cost for each {over}"),
        ),
    )


def _zone_factor(x: Exposure) -> Expression:
    is_long, home = x.value("radius") == "long", x.flag("garaging_metropolitan")
    away = x.flag("terminal_metropolitan") if is_long else home
    table = x.plan.tables.interchange_zones[2 if home != away else 0 if home else 1]
    if table not in x.manual.sources:
        reason = f"{x.manual.entry.state}'s trailer interchange zone factors are not on hand."
        return Gap(_ZONE_FACTOR, reason, ENTER_PREMIUM, place=Place(table))
    zone = (not is_long and x.manual.state_rules.zone) or x.value("terminal_zone")
    printed = {folded(name): name for name in _zones(x.manual, x.fields)}.get(folded(zone))
    field = "peril" if printed and x.value("peril") not in _PERILS else "terminal_zone"
    return x.figure(_ZONE_FACTOR, table, printed or zone, x.word("peril"), field)


def _formula(x: Exposure, cost: Expression) -> Factors:
    return (product(cost, _zone_factor(x), x.units("trailers"), x.units("days")),)


def year_of_one_trailer(x: Exposure) -> Expression:
    """The line's part in the minimum premium."""
    year = given("Days in the minimum premium", _MINIMUM_DAYS)
    if x.manual.entry.plan != "legacy":
        year = replace(year, origin=Origin.STAND_IN, notes=(_LEGACY_MINIMUM,), indicative=True)
    least = replace(x.loss_cost(_DAILY, _THOUSAND, _column(x)), name="Loss cost at $1,000")
    return product(least, _zone_factor(x), year)


INTERCHANGE = Description(
    "trailer_interchange",
    "Trailer interchange",
    (
        peril(*_PERILS),
        Input(
            "deductible",
            "Deductible",
            "dollars",
            _deductibles,
            lambda _, fields: fields.get("peril") == "collision",
        ),
        dollars("limit", "Limit"),
        Input("radius", "Radius", "word", listed(*WORDS["radius"])),
        count("Trailers", "trailers"),
        count("Days", "days"),
        Input(
            "terminal_zone",
            "Terminal zone",
            "text",
            _zones,
            lambda manual, fields: _is_long(manual, fields) or not manual.state_rules.zone,
        ),
        Input("garaging_metropolitan", "Garaged in a metropolitan zone", "flag"),
        Input("terminal_metropolitan", "Metropolitan terminal", "flag", applies=_is_long),
    ),
    _daily_cost,
    _formula,
    None,
    is_prorated=False,
)
COVERAGES = (INTERCHANGE,)
