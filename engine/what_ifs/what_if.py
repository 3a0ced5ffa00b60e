"""Rates many policy-wide variations of one quote.

A coverage is rated once for each distinct set of the inputs that it reads, so a grid of limits by
deductibles costs its rows plus its columns, and gives what a full re-rate of each cell would.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product
from math import prod
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import replace

from engine.lines.by_state import Base
from engine.lines.choices import choices
from engine.lines.line_terms import TO_CONFIRM
from engine.lines.pricing import merit_terms
from engine.lines.result import Line, QuoteResult, Subtotal, VehicleResult
from engine.plans.policy import Policy
from engine.premiums.judgments import stamped
from engine.premiums.rating import policy_and_count, rate_extras
from engine.premiums.reuse import COVERAGE_INPUTS as COVERAGE_INPUTS
from engine.progress import Progress, unwatched
from engine.quotes.coverage import Coverage
from engine.quotes.own_coverages import OwnCoverages, following_policy, with_states_terms
from engine.quotes.quote import Quote
from engine.quotes.scenario import QUOTE_FIELDS, with_quote_value
from engine.what_ifs.comparison import extra_premiums
from engine.what_ifs.difference import Difference, difference
from engine.what_ifs.varied_merits import VariedMerits

_POLICY_FIELDS = attrgetter(*QUOTE_FIELDS, "facts", "states", "audit")
_PROGRESS_STEP = 250

Settings = Mapping[str, object]


class Cause(Struct, frozen=True):
    """Why a line that the quote prices is referred. `is_entry`: its entry is for other terms."""

    line: str
    reason: str
    is_entry: bool


def _cause(name: str, line: Line) -> Cause:
    gap = line.gaps[0]
    return Cause(name, gap.reason, gap.field == TO_CONFIRM)


class Outcome(Struct, frozen=True):
    settings: Settings
    total: Subtotal
    difference: Difference
    unmoved: tuple[str, ...] = ()  # the units whose own or state's coverage kept them from it
    causes: tuple[Cause, ...] = ()  # of some of the lines that it refers and the quote does not


def chief_cause(outcomes: Iterable[Outcome]) -> Cause | None:
    """An entry comes first, as the user can mend it, and then what refers the most outcomes."""
    counts = Counter(cause for outcome in outcomes for cause in outcome.causes)
    return max(counts, key=lambda cause: (cause.is_entry, counts[cause]), default=None)


class WhatIf:
    def __init__(
        self, base: QuoteResult, progress: Progress = unwatched, all_vehicles: bool = False
    ) -> None:
        """`progress` is told the outcomes done and their total, and may raise to stop the work.

        With `all_vehicles`, a coverage that is set replaces the vehicles' own too.
        """
        self._all_vehicles = all_vehicles
        self._own = OwnCoverages(() if all_vehicles else with_states_terms(base.quote))
        self._starts = {frozenset[str](): stamped(base.quote, base.policy.library)}
        self._base, self._progress, self._done = base, progress, (0, 0)
        self._known: dict[object, tuple[dict[Base, Subtotal], Difference, list[Cause]]] = {}
        self._merits = VariedMerits(lambda: self._progress(*self._done))
        self._policies: dict[object, tuple[Policy, int]] = {}
        self._extras_before = extra_premiums(base.extras)
        self._priced = {each.name for each in base.extras if each.line.premium is not None}
        self._before = {
            group: {
                (row, line.coverage): line.premium
                for row, found in enumerate(base.vehicles)
                for line in found.lines
                if line.coverage in group
            }
            for group in COVERAGE_INPUTS
        }

    def outcomes(self, varied: Mapping[str, Sequence[object]]) -> Iterator[Outcome]:
        """Every combination, with the last field changing fastest."""
        count = prod(map(len, varied.values()))
        for done, values in enumerate(product(*varied.values())):
            self._done = (done, count)
            yield self.outcome(dict(zip(varied, values, strict=True)))

    def outcome(self, settings: Settings) -> Outcome:
        replaced = frozenset(settings if self._all_vehicles else ())
        if replaced not in self._starts:
            self._starts[replaced] = following_policy(self._starts[frozenset()], replaced)
        quote = self._starts[replaced]
        for field, value in settings.items():
            quote = with_quote_value(quote, field, value)
        bases: dict[Base, Subtotal] = {}
        causes: list[Cause] = []
        change, shared = Difference(), _POLICY_FIELDS(quote)
        if shared not in self._policies:
            base = self._base.policy
            self._policies[shared] = policy_and_count(quote, base.strict, base.library)
        policy, count = self._policies[shared]
        policy = replace(policy, coverages=quote.coverages)
        policy = self._merits.modified(quote, policy, (shared, replaced))
        for group, inputs in COVERAGE_INPUTS.items():
            terms = (shared, replaced, group, inputs(quote.coverages))
            key = (terms, merit_terms(policy, group[0]))
            if key not in self._known:
                rated = self._merits.vehicles(quote, policy, group, terms)
                self._known[key] = self._summed(quote, rated, group)
            bases |= self._known[key][0]
            change += self._known[key][1]
            causes += self._known[key][2]
        total = sum(bases.values(), Subtotal())
        lines = rate_extras(quote, policy, count, total, bases)
        extras = extra_premiums(lines)
        lost = (each for each in lines if each.line.premium is None and each.name in self._priced)
        causes += (_cause(each.name, each.line) for each in lost)
        total += Subtotal.of(list(extras.values()))
        change += difference(self._extras_before, extras)
        return Outcome(settings, total, change, self._own.unmoved(settings), tuple(causes))

    def _summed(
        self, quote: Quote, rated: Iterable[VehicleResult], group: tuple[Coverage, ...]
    ) -> tuple[dict[Base, Subtotal], Difference, list[Cause]]:
        before, causes = self._before[group], list[Cause]()
        premiums, by_base = {}, defaultdict[Base, list[int | None]](list)
        for row, found in enumerate(rated):
            if not row % _PROGRESS_STEP:
                self._progress(*self._done)
            for line in found.lines:
                premiums[row, line.coverage] = line.premium
                is_lost = line.premium is None and before.get((row, line.coverage)) is not None
                if is_lost and not causes:
                    name = f"Unit {found.vehicle.id}, {Coverage(line.coverage).label.lower()}"
                    causes.append(_cause(name, line))
                by_base[found.vehicle.manual or quote.manual, line.coverage].append(line.premium)
        sums = {base: Subtotal.of(own) for base, own in by_base.items()}
        return sums, difference(before, premiums), causes


def budget_inputs(base: QuoteResult) -> dict[str, Sequence[object]]:
    """The limit and deductibles that are bought, each with the values that it can take."""
    offered, bought = choices(base.policy.manual), base.quote.coverages
    varied: dict[str, Sequence[object]] = {}
    if bought.liability_limit is not None:
        varied["liability_limit"] = offered.liability_limits
    if bought.collision_deductible is not None:
        varied["collision_deductible"] = offered.collision_deductibles
    if bought.other_than_collision is not None:
        varied["other_than_collision_deductible"] = offered.other_than_collision_deductibles
    return varied


def within_budget(
    base: QuoteResult, budget: int, progress: Progress = unwatched, all_vehicles: bool = False
) -> list[Outcome]:
    """The limits and deductibles that meet a budget: highest limit first, then least deductibles.

    A combination that meets it only because a line is referred is not among them.
    """

    def cover(outcome: Outcome) -> tuple[int, int, int]:
        amounts = {key: value for key, value in outcome.settings.items() if isinstance(value, int)}
        limit = amounts.pop("liability_limit", 0)
        return -limit, sum(amounts.values()), outcome.total.premium

    outcomes = WhatIf(base, progress, all_vehicles).outcomes(budget_inputs(base))
    priced = (each for each in outcomes if each.total.priced and not each.difference.now_referred)
    return sorted((each for each in priced if each.total.premium <= budget), key=cover)


def multipliers_around(multiplier: Decimal | None) -> list[Decimal]:
    """Nine steps of 0.05, for a grid."""
    steps = ((multiplier or Decimal(1)) + Decimal("0.05") * step for step in range(-4, 5))
    return [step for step in steps if step > 0]
