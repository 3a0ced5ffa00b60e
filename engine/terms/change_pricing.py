"""Finds the lines that a mid-term change moves, and how each of them moves."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from msgspec.structs import replace

from engine.extras.charges import MINIMUM_PREMIUM, minimum_id
from engine.extras.scope import scoped
from engine.lines.included import ADVANCE_PREMIUM
from engine.lines.line_terms import bought_terms
from engine.lines.result import ExtraResult, Line, QuoteResult, Subtotal, VehicleResult
from engine.manuals.company import POLICY
from engine.plans.policy import states_of
from engine.premiums.judgments import carried
from engine.premiums.rating import rate_extras
from engine.premiums.state_counts import with_state_counts
from engine.quotes.coverage import Coverage
from engine.terms import earning
from engine.terms.account import Share
from engine.what_ifs.comparison import EXTRAS, extras_by_key
from engine.working.ledger import LineKey, Posting, Standing


class KeyedLines:
    """A rating's lines, by key."""

    def __init__(self, result: QuoteResult, origins: Iterable[int]) -> None:
        self.result = result
        self.vehicles = dict(zip(origins, result.vehicles, strict=True))
        self.extras = extras_by_key(result.extras)

    def holder(self, key: LineKey) -> VehicleResult | ExtraResult | None:
        return self.extras.get(key[1]) if key[0] == EXTRAS else self.vehicles.get(key[0])

    def line(self, key: LineKey) -> Line | None:
        found = self.holder(key)
        if isinstance(found, VehicleResult):
            return found.line(Coverage(key[1]))
        return found.line if found else None

    def terms(self, key: LineKey) -> object:
        """A referred line may hide a change in what it lacks, so its terms count too."""
        found = self.holder(key)
        if not isinstance(found, VehicleResult):
            return found and (found.extra, found.terms)
        bought = self.result.quote.coverages_of(found.vehicle)
        state = found.vehicle.manual or self.result.quote.manual
        return state, found.class_code, bought_terms(Coverage(key[1]), bought)

    def minimum_name(self, found: ExtraResult) -> str | None:
        return minimum_id(found, self.result.quote.manual)

    def implied_key(self, found: ExtraResult) -> LineKey:
        """The referred line that stood for a coverage until the policy listed it."""
        extra = found.extra
        return EXTRAS, f"{extra.kind} {scoped(extra.kind, extra.manual, self.result.quote.manual)}"

    def hidden_minimums(self) -> set[str]:
        """The minimum premiums that cover a referred line, so that their balance is not known."""
        referred = (x for x in self.extras.values() if x.line.premium is None)
        return (
            set()
            if self.result.complete
            else {POLICY, *filter(None, map(self.minimum_name, referred))}
        )


class ChangePricing:
    """One change, from the policy as the rates give it before to the same after.

    `hidden` has the days that were left when a referral began to hide each minimum's balance.
    """

    def __init__(
        self,
        lines: dict[LineKey, Standing],
        old: KeyedLines,
        new: KeyedLines,
        share: Share,
        hidden: Mapping[str, int],
    ) -> None:
        self._lines, self._old, self._new, self._share = lines, old, new, share
        self._hidden = hidden
        self._halfway: dict[str, ExtraResult] | None = None

    def posting(self, key: LineKey) -> Posting | None:
        was, first, line = self._lines.get(key), self._old.line(key), self._new.line(key)
        left = self._share.days_left
        if line is None:
            return self._without_line(key, was) if was else None
        if was and line == first and (line.premium is not None or not self._has_new_terms(key)):
            return None
        was = was or self._new_line(key)
        if line.premium is None:
            return earning.referred(key, was, left)
        is_priced = key in self._lines and was.referred_days is None
        if is_priced and first and first.premium == line.premium:
            return None
        return earning.repriced(key, was, line.premium, left, self._counted(key, was, line.premium))

    def _has_new_terms(self, key: LineKey) -> bool:
        return self._old.terms(key) != self._new.terms(key)

    def _without_line(self, key: LineKey, was: Standing) -> Posting | None:
        left = self._share.days_left
        if not key[1].startswith(f"{MINIMUM_PREMIUM} ") or not self._subjects(key):
            gone = earning.dropped(key, was, left)
            if was.referred_days is None or was.premium:
                return gone
            is_taken_over = key in map(self._new.implied_key, self._new.extras.values())
            return Posting(key, "From its start" if is_taken_over else "Referred", (), None)
        # A referred line hides the shortfall: it has not been made up.
        if any(line.premium is None for line in self._subjects(key)):
            return None if was.referred_days is not None else earning.referred(key, was, left)
        return replace(
            earning.repriced(key, was, 0, left, self._counted(key, was, 0)), standing=None
        )

    def _subjects(self, key: LineKey) -> list[Line]:
        """The lines that a minimum premium covers."""
        subject = key[1].removeprefix(f"{MINIMUM_PREMIUM} ")
        if subject == POLICY:
            extras = [
                x.line
                for x in self._new.extras.values()
                if not x.is_charge or x.extra.kind == ADVANCE_PREMIUM
            ]
            return [line for found in self._new.result.vehicles for line in found.lines] + extras
        return [x.line for x in self._new.extras.values() if self._new.minimum_name(x) == subject]

    def _new_line(self, key: LineKey) -> Standing:
        found, days = self._new.holder(key), self._share.term_days
        if not isinstance(found, ExtraResult):
            return Standing("by_day", 0, days, Fraction(0))
        implied, kind = self._lines.get(self._new.implied_key(found)), earning.earning_of(found)
        if implied and not self._new.holder(self._new.implied_key(found)):
            return implied
        if kind == "by_count":
            # A balance to a minimum belongs to the period of the lines that it makes up.
            periods = (
                self._lines[EXTRAS, name].days
                for name, x in self._old.extras.items()
                if found.is_charge and self._new.minimum_name(x) == found.extra.id
            )
            days = max(periods, default=self._share.days_left)
        since = self._hidden.get(found.extra.id) if found.extra.kind == MINIMUM_PREMIUM else None
        return Standing(kind, 0, days, Fraction(0), since and min(since, days))

    def _counted(self, key: LineKey, was: Standing, premium: int) -> int:
        """A counted line's premium once its count has changed, and before its terms do."""
        found = self._new.holder(key)
        is_balance = not isinstance(found, ExtraResult) or found.is_charge
        if was.earning != "by_count" or not (key in self._lines or is_balance):
            return premium
        before = self._old.result
        extras = earning.with_new_counts(before.quote.extras, self._new.result.quote.extras)
        if extras == before.quote.extras:
            return was.premium
        if self._halfway is None:
            quote = carried(
                before.quote, replace(before.quote, extras=extras), before.policy.library
            )
            sums = sum(before.by_coverage.values(), Subtotal())
            # A line that the change adds may be the first in its state.
            terms = {x.manual: x for x in (*self._new.result.quote.states, *quote.states)}
            states = states_of(replace(quote, states=tuple(terms.values())), before.policy.library)
            policy = with_state_counts(replace(before.policy, states=states), quote)
            rated = rate_extras(quote, policy, before.self_propelled, sums)
            self._halfway = extras_by_key(rated)
        halfway = self._halfway.get(key[1])
        if halfway is None:
            return 0
        return premium if halfway.line.premium is None else halfway.line.premium
