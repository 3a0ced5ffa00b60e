"""A policy's books, kept an entry at a time: the lines in force, and what each has been charged."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from fractions import Fraction
from math import floor
from operator import attrgetter

from msgspec.structs import replace

from engine.lines.result import Line, QuoteResult
from engine.plans.policy import states_of
from engine.premiums.judgments import carried
from engine.premiums.kept import extra_results, kept_extras, kept_vehicle, vehicle_result
from engine.premiums.modifying import with_written
from engine.premiums.rating import quote_result, rate_quote, subtotals
from engine.premiums.receipts import in_mid_term
from engine.progress import Progress, unwatched
from engine.quotes.audit_terms import AUDIT
from engine.quotes.coverage import Coverage
from engine.quotes.merit_changes import is_merit
from engine.quotes.quote import MidTermChange, Quote, SetField
from engine.quotes.scenario import Variant, after, unchanged
from engine.quotes.states import state_field
from engine.set_up.rates_id import state_rates
from engine.terms import earning
from engine.terms.account import Adjustment, LineChange, TermError, share_left
from engine.terms.change_pricing import ChangePricing, KeyedLines
from engine.what_ifs.comparison import EXTRAS, line_name
from engine.working.fingerprint import fingerprint
from engine.working.ledger import Entry, KeptRating, LineKey, Portion, Posting, Standing

# What a policy is written under, and keeps for its term.
FIXED_FOR_THE_TERM = ("manual", "effective", "expiration", "lcm")
_BASIS = (f"{AUDIT}written", f"{AUDIT}basis")
_BOUGHT = attrgetter("coverages", "states")
AS_BOUND = (
    "The experience and schedule factors stay as bound. Correct the inception to change them."
)


def half_up(amount: Fraction) -> int:
    return floor(abs(amount) + Fraction(1, 2)) * (1 if amount > 0 else -1)


def merged(portions: Iterable[Portion]) -> list[Portion]:
    """One for each share of a period, as a worksheet shows them."""
    sums = defaultdict[tuple[int, int], int | Decimal](int)
    for each in portions:
        sums[(1, 1) if each.days == each.of_days != 0 else (each.days, each.of_days)] += each.amount
    return [Portion(amount, *share) for share, amount in sums.items() if amount]


def _amount(postings: Iterable[Posting]) -> int:
    """Rounded once. What is charged in full is whole dollars already."""
    portions = merged(each for posting in postings for each in posting.portions)
    shares = sum((each.exact for each in portions if each.days != each.of_days), Fraction(0))
    return half_up(shares) + sum(int(each.amount) for each in portions if each.days == each.of_days)


def counts_again(change: MidTermChange) -> bool:
    sets_size = (isinstance(c, SetField) and c.field == "fleet_size" for c in change.changes)
    return change.recount or any(sets_size)


class Books:
    def __init__(self, inception: QuoteResult, origins: tuple[int, ...]) -> None:
        """`inception` has the lines as written, and the rates on which changes are priced."""
        quote = replace(inception.quote, mid_term_changes=(), cancellation=None)
        quote = replace(quote, audit=in_mid_term(quote, inception.policy))
        quote = with_written(quote, inception.policy.modifications)
        self._variant = replace(unchanged(quote), origins=origins)
        self._in_force = KeyedLines(inception, origins)
        self._fresh: KeyedLines | None = None  # the same, as the rates give it
        self.term_days = share_left(quote, quote.effective or date.min).term_days
        self._states = {manual.id for manual in inception.policy.manuals}  # that it has ever had
        self.kept = 0  # charged for lines that are never returned, and since dropped
        self._hidden = dict.fromkeys(self._in_force.hidden_minimums(), self.term_days)
        self.lines: dict[LineKey, Standing] = {
            (origin, line.coverage): earning.opened("by_day", line.premium, self.term_days)
            for origin, found in self._in_force.vehicles.items()
            for line in found.lines
        }
        for name, x in self._in_force.extras.items():
            opened = earning.opened(earning.earning_of(x), x.line.premium, self.term_days)
            self.lines[EXTRAS, name] = opened
        self.opening = [(key, line.premium) for key, line in self.lines.items()]

    @property
    def in_force(self) -> QuoteResult:
        return self._in_force.result

    @property
    def policy(self) -> Quote:
        """The policy as it stands, with its fleet size as written."""
        size = self.in_force.policy.fleet_size
        return replace(self._variant.quote, written_fleet_size=size or None)

    def price(self, change: MidTermChange, progress: Progress = unwatched) -> Entry:
        share = share_left(self.policy, change.on)
        fixed = (*FIXED_FOR_THE_TERM, *(state_field(name, "lcm") for name in self._states))
        if any(
            isinstance(c, SetField) and c.field in fixed and not c.vehicles for c in change.changes
        ):
            raise TermError("A policy keeps its manual, its dates and its multiplier for the term.")
        if any(isinstance(c, SetField) and is_merit(c.field) for c in change.changes):
            raise TermError(AS_BOUND)
        if any(isinstance(c, SetField) and c.field in _BASIS for c in change.changes):
            raise TermError("A policy keeps its rating basis for the term.")
        old, variant = self._rated_afresh(progress), self._after(change)
        new = KeyedLines(self._rate(variant.quote, old.result, progress), variant.origins)
        brought = self._new_states(new.result)
        has_new_terms = _BOUGHT(old.result.quote) != _BOUGHT(new.result.quote)
        touched = [
            origin
            for origin in old.vehicles | new.vehicles
            if has_new_terms or old.vehicles.get(origin) is not new.vehicles.get(origin)
        ]
        keys = [(origin, str(coverage)) for origin in touched for coverage in Coverage]
        # A balance that a referral hides is on neither side, and may still have been charged.
        charged = [name for origin, name in self.lines if origin == EXTRAS]
        keys += [
            (EXTRAS, n) for n in dict.fromkeys([*self._in_force.extras, *new.extras, *charged])
        ]
        pricing = ChangePricing(self.lines, old, new, share, self._hidden)
        postings = tuple(filter(None, map(pricing.posting, keys)))
        rates = state_rates(self.in_force.policy.library, variant.quote, brought)
        kept = self._kept(old, new, touched)
        return Entry(fingerprint(change), _amount(postings), postings, kept, state_rates=rates)

    def _new_states(self, changed: QuoteResult) -> list[str]:
        """Each must be on the policy's rates, and charge premiums if the rest of it does."""
        new = [own for own in changed.policy.each if own.manual.id not in self._states]
        for own in new:
            if own.manual.entry.is_absent:
                raise TermError(
                    f"{own.manual.id} is not among the rates that this policy was written on. "
                    "Leave the vehicle on the policy's manual, and enter its premiums by judgment."
                )
            if self.in_force.policy.has_multiplier and not own.has_multiplier:
                raise TermError(
                    f"The company has no multiplier for {own.manual.entry.state}, so this change "
                    "would charge loss costs. Enter one for that state, in the same change."
                )
        return [own.manual.id for own in new]

    def post(self, change: MidTermChange, entry: Entry) -> Adjustment:
        variant = self._after(change)
        side = self._following(variant, entry.rating)
        adjustment = self._adjustment(change, entry, side)
        for posting in entry.postings:
            if posting.standing:
                self.lines[posting.line] = posting.standing
            elif (gone := self.lines.pop(posting.line)).earning == "flat":
                self.kept += gone.premium
        left = adjustment.share.days_left
        self._hidden = {name: self._hidden.get(name, left) for name in side.hidden_minimums()}
        self._variant, self._in_force = variant, side
        self._states.update(manual.id for manual in side.result.policy.manuals)
        return adjustment

    def preview(self, change: MidTermChange, entry: Entry) -> Adjustment:
        return self._adjustment(change, entry, self._following(self._after(change), entry.rating))

    def _after(self, change: MidTermChange) -> Variant:
        before = self.policy
        variant = replace(self._variant, quote=before)
        for each in change.changes:
            variant = after(variant, each)
        quote = variant.quote
        if counts_again(change):
            quote = replace(quote, written_fleet_size=None)
        return replace(variant, quote=carried(before, quote, self.in_force.policy.library))

    def _rate(self, quote: Quote, previous: QuoteResult, progress: Progress) -> QuoteResult:
        policy = self.in_force.policy
        return rate_quote(
            quote,
            strict=policy.strict,
            library=policy.library,
            previous=previous,
            progress=progress,
        )

    def _rated_afresh(self, progress: Progress) -> KeyedLines:
        previous = self._fresh.result if self._fresh and self.in_force.as_quoted else self.in_force
        self._fresh = KeyedLines(self._rate(self.policy, previous, progress), self._variant.origins)
        return self._fresh

    def _kept(self, old: KeyedLines, new: KeyedLines, touched: list[int]) -> KeptRating:
        """A line that the change leaves alone stays as it was recorded."""

        def standing(key: LineKey, line: Line) -> Line:
            return (self._in_force.line(key) or line) if old.line(key) == line else line

        vehicles = []
        for origin in touched:
            found, was = new.vehicles.get(origin), old.vehicles.get(origin)
            if found and not (
                was and (was.class_code, was.lines) == (found.class_code, found.lines)
            ):
                lines = tuple(standing((origin, line.coverage), line) for line in found.lines)
                vehicles.append(kept_vehicle(origin, replace(found, lines=lines)))
        extras = (replace(x, line=standing((EXTRAS, n), x.line)) for n, x in new.extras.items())
        counts = (new.result.policy.fleet_size, new.result.self_propelled)
        return KeptRating(*counts, tuple(vehicles), kept_extras(extras))

    def _following(self, variant: Variant, rating: KeptRating) -> KeyedLines:
        before, quote = self.in_force, variant.quote
        moved, known = {each.origin: each for each in rating.vehicles}, self._in_force.vehicles
        policy = replace(
            before.policy,
            coverages=quote.coverages,
            territory=quote.territory,
            individual_named_insured=quote.individual_named_insured,
            factors=quote.factors,
            fleet_size=rating.fleet_size,
            states=states_of(quote, before.policy.library),
        )
        vehicles = [
            vehicle_result(vehicle, moved[origin], policy)
            if origin in moved
            else found
            if (found := known[origin]).vehicle is vehicle
            else replace(found, vehicle=vehicle)
            for origin, vehicle in zip(variant.origins, quote.vehicles, strict=True)
        ]
        extras, sums = extra_results(rating.extras, quote.extras), subtotals(vehicles, before)
        result = quote_result(quote, policy, rating.self_propelled, vehicles, extras, sums)
        return KeyedLines(replace(result, as_quoted=before.as_quoted), variant.origins)

    def _adjustment(self, change: MidTermChange, entry: Entry, side: KeyedLines) -> Adjustment:
        def lines() -> Iterator[LineChange]:
            for each in entry.postings:
                holder = side.holder(each.line) or self._in_force.holder(each.line)
                name = line_name(holder, each.line) if holder else "Balance to minimum premium"
                ends = (self._in_force.line(each.line), side.line(each.line))
                yield LineChange(name, *ends, each.treatment, each.portions)

        share = share_left(self.policy, change.on)
        return Adjustment(change, share, self.in_force, side.result, tuple(lines()), entry)
