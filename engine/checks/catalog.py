"""Every check, under its code. A new one is a rule and a line here."""

from collections.abc import Callable, Iterable

from engine.checks import account, limits, own_plan, vehicles, whole_quote
from engine.checks.check import Check, Finding, Subject
from engine.lines.result import QuoteResult

RULES: dict[str, Callable[[Subject], Iterable[Finding]]] = {
    "limit_below_minimum": limits.below_minimum,
    "federal_minimum": limits.below_federal_minimum,
    "uninsured_over_liability": limits.uninsured_over_liability,
    "implausible_vehicle": vehicles.implausible,
    "class_disagrees": vehicles.class_disagrees,
    "unconfirmed_guess": vehicles.unconfirmed_guess,
    "exposure_without_line": whole_quote.exposure_without_line,
    "before_edition": whole_quote.before_edition,
    "own_multiplier": whole_quote.own_multiplier,
    "carried_over": whole_quote.carried_over,
    "doubtful_step": own_plan.doubtful_step,
    "coverage_lacks_state": own_plan.coverage_lacks_state,
    "stale_losses": whole_quote.stale_losses,
    "symbol_without_line": account.symbol_without_line,
    "line_without_symbol": account.line_without_symbol,
    "symbol_of_another_form": account.symbol_of_another_form,
    "offer_ends_first": account.offer_ends_first,
    "rejected_and_bought": account.rejected_and_bought,
}


def checks_of(result: QuoteResult) -> list[Check]:
    """Findings in the same words are one check, so that a fleet with one fault takes one line."""
    subject, checks = Subject(result), []
    for code, rule in RULES.items():
        merged: dict[tuple[str, str], set[int]] = {}
        for found in rule(subject):
            merged.setdefault((found.message, found.field), set()).update(found.rows)
        for (message, field), places in merged.items():
            rows = tuple(sorted(places))
            units = tuple([result.quote.vehicles[row].id for row in rows])
            checks.append(Check(code, message, field, rows, units))
    return checks
