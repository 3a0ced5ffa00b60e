"""The rule behind a class, a check, a line or one of its steps."""

from collections.abc import Callable

from engine.manuals.manual import Manual
from engine.plans.vehicle_class import PRIVATE_PASSENGER, TRUCKS, VehicleClass
from engine.quotes.coverage import Coverage
from engine.rules.rule_book import METHOD, Rule, rule_book
from engine.working.expression import Figure, Gap, Origin
from engine.working.line import Line

UNINSURED_MOTORISTS = "uninsured motorists"
_ZONE_RATED = "zone-rated "
_REFERRALS, _TERM, _MERITS = "B", "C", "D"


def family(rated_as: VehicleClass) -> str:
    """The name that the rules give to the classes which share its formulas."""
    if rated_as.base_class == PRIVATE_PASSENGER:
        return "private passenger"
    kind = "trucks" if rated_as.base_class == TRUCKS else "public autos"
    return _ZONE_RATED + kind if rated_as.zone_rated else kind


def _first(manual: Manual, fits: Callable[[Rule], bool]) -> Rule | None:
    return next(filter(fits, rule_book(manual).rules.values()), None)


def rule_of_class(manual: Manual, rated_as: VehicleClass) -> Rule | None:
    name = family(rated_as).removeprefix(_ZONE_RATED)  # they are classed as the others are
    return _first(manual, lambda rule: name in rule.source.classes)


def rule_of_check(
    manual: Manual, code: str, field: str = "", rated_as: VehicleClass | None = None
) -> Rule | None:
    """`rated_as` is the class of a vehicle that it names."""
    named = _first(manual, lambda rule: code in rule.source.checks)
    by_field = _first(manual, lambda rule: field in rule.source.fields)
    if field == Coverage.UNINSURED_MOTORISTS:  # its least limit is in its own rule
        named = by_field
    by_class = rule_of_class(manual, rated_as) if rated_as else None
    return named or by_class or by_field or rule_book(manual).by_key(_REFERRALS)


def rule_of_line(manual: Manual, line: Line, rated_as: VehicleClass | None = None) -> Rule | None:
    """For a referred line, the rule of the first thing that it lacks. Else that of its formula."""
    gap = next(iter(line.gaps), None)
    return rule_of_step(manual, gap, line, rated_as) if gap else _of_formula(manual, line, rated_as)


def rule_of_step(
    manual: Manual, step: Figure | Gap, line: Line, rated_as: VehicleClass | None = None
) -> Rule | None:
    book = rule_book(manual)
    cell = step.citation or (step.place if isinstance(step, Gap) else None)
    if cell and (rule := book.of_table(cell.table)):
        return rule
    if isinstance(step, Gap):
        field = step.field or ""
        if field == "class_code" and rated_as:
            return rule_of_class(manual, rated_as)
        found = _first(manual, lambda rule: field.partition(".")[0] in rule.source.fields)
        return found or _of_formula(manual, line, rated_as)
    if step.origin is Origin.JUDGMENT:
        return book.by_key(_REFERRALS)
    if not cell and step.name.startswith(("Experience", "Schedule")):
        return book.by_key(_MERITS)
    if step.name.startswith("Days in the"):
        if "school" in step.name and rated_as:
            return rule_of_class(manual, rated_as)
        if "minimum" not in step.name:
            return book.by_key(_TERM)
    if not cell and (step.origin is Origin.COMPANY or step.name.endswith("multiplier")):
        return book.by_key(METHOD)
    return _of_formula(manual, line, rated_as)


def _of_formula(manual: Manual, line: Line, rated_as: VehicleClass | None) -> Rule | None:
    name = family(rated_as) if rated_as else line.coverage
    if line.coverage == Coverage.UNINSURED_MOTORISTS:
        name = UNINSURED_MOTORISTS
    return _first(manual, lambda rule: name in rule.prints) or rule_book(manual).by_key(METHOD)
