"""Each premium's formula in words, read off what the plan builds for specimen risks."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from msgspec import Struct

from engine.lines.loss_costs import LOSS_COST
from engine.lines.own_steps import step_title
from engine.rules.edition import Edition
from engine.rules.rule_book import Rule, rule_book
from engine.rules.specimens import Specimen, specimens
from engine.working.expression import Expression, Figure, Gap, Operation, combine, formula, leaves

SOMETIMES = "°"
REFERRED = "Refer to company"
_ELIGIBILITY = "Eligibility"  # a specimen has no schedule, so it meets none of those tests


class Formula(Struct, frozen=True):
    title: str
    words: str


@lru_cache(maxsize=64)
def formulas(edition: Edition, number: str) -> tuple[Formula, ...]:
    """Those of one rule. Specimens with one formula share it, and are named where they differ."""
    rule = rule_book(edition.manual).rules[number]
    by_title: dict[str, list[Specimen]] = {}
    for name in rule.prints:
        for each in specimens(edition, name):
            by_title.setdefault(each.title, []).append(each)
    return tuple(x for found in by_title.values() for x in _distinct(edition, rule, found))


def _distinct(edition: Edition, rule: Rule, found: list[Specimen]) -> Iterator[Formula]:
    alike: dict[str, list[Specimen]] = {}
    for each in found:
        alike.setdefault(_words(edition, rule, each), []).append(each)
    for words, sharing in alike.items():
        kinds = _named((x.kind for x in sharing), (x.kind for x in found))
        options = _named((x.option for x in sharing), (x.option for x in found))
        which = "; ".join(filter(None, (kinds, options)))
        yield Formula(f"{found[0].title}: {which}" if which else found[0].title, words)


def _named(some: Iterable[str], every: Iterable[str]) -> str:
    """Nothing, where they are all that there are or include the usual one."""
    names = dict.fromkeys(some)
    return "" if "" in names or names.keys() == set(every) else ", ".join(names)


def _words(edition: Edition, rule: Rule, specimen: Specimen) -> str:
    book, own_steps = rule_book(edition.manual), set(map(step_title, edition.steps))
    whole = _eligible(specimen.whole)
    always = {leaf.name for leaf in leaves(specimen.bare or whole)}

    def is_referral(leaf: Figure | Gap) -> bool:
        return isinstance(leaf, Gap) and not (
            leaf.place or leaf.name == LOSS_COST or leaf.name in own_steps
        )

    def spelled(leaf: Figure | Gap) -> str:
        cell = leaf.citation or (leaf.place if isinstance(leaf, Gap) else None)
        if leaf.name in own_steps:
            return leaf.name
        if isinstance(leaf, Gap) and not cell:
            return "Entered loss cost"
        other = book.of_table(cell.table) if cell else None
        cited = f" [{other.number}]" if other and other.number != rule.number else ""
        return f"{leaf.name}{'' if leaf.name in always else SOMETIMES}{cited}"

    return REFERRED if any(map(is_referral, leaves(whole))) else formula(whole, spelled)


def _eligible(term: Expression) -> Expression:
    if not isinstance(term, Operation):
        return term
    kept = (x for x in term.terms if not (isinstance(x, Gap) and x.name == _ELIGIBILITY))
    return combine(term.operator, tuple(map(_eligible, kept)))
