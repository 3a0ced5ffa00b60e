"""What a quote says that bears on all of its vehicles."""

from datetime import date
from decimal import Decimal

from msgspec import Struct, field
from msgspec.structs import replace

from engine.manuals.company import MULTIPLIER, Company
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import Manual
from engine.manuals.own_plan import CompanyCoverage, OwnStep, in_force
from engine.quotes.audit_terms import is_written
from engine.quotes.coverage import Coverage
from engine.quotes.facts import Facts
from engine.quotes.quote import AppliedFactor, Coverages, CoverageValue, Quote
from engine.quotes.states import other_manuals
from engine.working.expression import Figure, Gap, given
from engine.working.modifications import Modifications

SMALLEST_FLEET = 5
DEALER_LIABILITY = "dealer_liability"
_MODEL_YEAR_TURNS = 10  # October


class State(Struct, frozen=True):
    """All of a policy that goes by state. The rest, such as the fleet size, is one for all."""

    manual: Manual
    territory: str | None
    overrides: tuple[tuple[str, CoverageValue], ...]
    multiplier: Figure | None
    multipliers: tuple[tuple[Coverage, Figure | Gap], ...]
    steps: tuple[OwnStep, ...]
    company_coverages: tuple[CompanyCoverage, ...]
    vehicle_counts: tuple[int, int] = (0, 0)


class Policy(Struct, frozen=True):
    """Under equal policies a vehicle has the same lines, so an edit re-rates only what changed."""

    manual: Manual
    coverages: Coverages
    territory: str | None
    fleet_size: int
    current_model_year: int | None
    individual_named_insured: bool
    multiplier: Figure | None
    short_term: tuple[Figure | Gap, Figure] | None
    strict: bool
    library: Library = field(default_factory=shipped_library)
    # Where the company's multipliers differ by coverage, these take the place of `multiplier`.
    multipliers: tuple[tuple[Coverage, Figure | Gap], ...] = ()
    factors: tuple[AppliedFactor, ...] = ()
    year_days: int | None = None
    facts: Facts = ()
    # The company's own that are in force.
    steps: tuple[OwnStep, ...] = ()
    company_coverages: tuple[CompanyCoverage, ...] = ()
    # The state's vehicles, and the self-propelled. Set only for those above, or with `states`.
    vehicle_counts: tuple[int, int] = (0, 0)
    states: tuple[State, ...] = ()  # the others that rate a line
    # One for all states. `engine/premiums/modifying.py` works them out.
    modifications: Modifications = Modifications()
    has_advance: bool = False  # it is written on gross receipts or mileage

    def of(self, manual_id: str | None) -> "Policy":
        """The one-state policy of a vehicle or an additional coverage with this `manual`."""
        wanted = manual_id or self.manual.id
        for state in self.states:
            if state.manual.id == wanted:
                return replace(
                    self,
                    manual=state.manual,
                    coverages=replace(self.coverages, **dict(state.overrides)),
                    territory=state.territory,
                    multiplier=state.multiplier,
                    multipliers=state.multipliers,
                    steps=state.steps,
                    company_coverages=state.company_coverages,
                    vehicle_counts=state.vehicle_counts,
                    states=(),
                )
        if wanted != self.manual.id:
            raise LookupError(f"the policy was made without {wanted}")
        return replace(self, states=()) if self.states else self

    @property
    def manuals(self) -> list[Manual]:
        """The quote's own comes first."""
        return [self.manual, *(s.manual for s in self.states if s.manual.id != self.manual.id)]

    @property
    def each(self) -> list["Policy"]:
        return [self.of(manual.id) for manual in self.manuals]

    @property
    def company(self) -> Company:
        return self.library.company

    @property
    def has_multiplier(self) -> bool:
        """In every state."""
        if self.states:
            return all(policy.has_multiplier for policy in self.each)
        return bool(self.multiplier or self.multipliers)

    @property
    def is_fleet(self) -> bool:
        return self.fleet_size >= SMALLEST_FLEET


def current_model_year(effective: date) -> int:
    return effective.year + (effective.month >= _MODEL_YEAR_TURNS)


def a_year_after(start: date) -> date:
    is_leap_day = (start.month, start.day) == (2, 29)
    return start.replace(year=start.year + 1, day=28 if is_leap_day else start.day)


def _short_term(quote: Quote) -> tuple[Figure | Gap, Figure] | None:
    """The days in the term and in its year, unless the term is that year."""
    if quote.expiration is None:
        return None
    name = "Days in the term"
    start = quote.effective or quote.expiration
    days, year_days = (quote.expiration - start).days, (a_year_after(start) - start).days
    year = given("Days in the year", year_days)
    if quote.effective is None:
        return Gap(name, "The quote has no effective date.", "Enter one.", "effective"), year
    if not 0 < days <= year_days:
        reason = "The manual rates terms from a day to a year."
        return Gap(name, reason, "Change the expiration date.", "expiration"), year
    return None if days == year_days else (given(name, days), year)


def _multipliers(
    entered: Decimal | None, state: str, company: Company, day: date | None
) -> tuple[Figure | None, tuple[tuple[Coverage, Figure | Gap], ...]]:
    """One for every coverage, or else one for each."""
    if entered is not None:
        return given(MULTIPLIER, entered), ()
    found = {each: company.multiplier(state, each, day) for each in Coverage}
    if len(set(found.values())) == 1:
        return found[Coverage.LIABILITY], ()

    def lacking(coverage: Coverage) -> Gap:
        reason = f"The company has no {coverage.label.lower()} multiplier in force for {state}."
        return Gap(MULTIPLIER, reason, "Add one, or enter the quote's own.", "lcm")

    return None, tuple(
        (coverage, figure or lacking(coverage)) for coverage, figure in found.items()
    )


def states_of(quote: Quote, library: Library) -> tuple[State, ...]:
    """A scenario can make a state that has terms the quote's own, and it keeps them."""
    names = other_manuals(quote) + [x.manual for x in quote.states if x.manual == quote.manual]
    return tuple(_state(quote, name, library) for name in names)


def policy_under(quote: Quote, policy: Policy, manual_id: str | None) -> Policy:
    """As `Policy.of`, for a manual that the quote may not use yet."""
    if manual_id is None or any(manual.id == manual_id for manual in policy.manuals):
        return policy.of(manual_id)
    return replace(policy, states=(_state(quote, manual_id, policy.library),)).of(manual_id)


def _state(quote: Quote, manual_id: str, library: Library) -> State:
    terms, company, day = quote.terms_in(manual_id), library.company, quote.effective
    manual = library.manual_or_absent(manual_id, day)
    state = manual.entry.state
    is_home = state == library.manual(quote.manual).entry.state  # a territory never crosses states
    return State(
        manual,
        terms.territory or (quote.territory if is_home else None),
        terms.overrides,
        *_multipliers(quote.lcm_in(manual_id), state, company, day),
        in_force(company.steps, state, day),
        in_force(company.coverages, state, day),
    )


def policy_of(
    quote: Quote, manual: Manual, self_propelled: int, strict: bool, library: Library | None = None
) -> Policy:
    library, start = library or shipped_library(), quote.effective
    multiplier, multipliers = _multipliers(quote.lcm, manual.entry.state, library.company, start)
    # Rules 97 and 297: a dealer's policy takes no individual named insured charge, on any line.
    is_dealer = any(extra.kind == DEALER_LIABILITY for extra in quote.extras)
    return Policy(
        manual,
        quote.coverages,
        quote.territory,
        quote.written_fleet_size or max(quote.fleet_size or 0, self_propelled),
        current_model_year(start) if start else None,
        quote.individual_named_insured and not is_dealer,
        multiplier,
        _short_term(quote),
        strict,
        library,
        multipliers,
        quote.factors,
        (a_year_after(start) - start).days if start else None,
        facts=quote.facts,
        steps=in_force(library.company.steps, manual.entry.state, start),
        company_coverages=in_force(library.company.coverages, manual.entry.state, start),
        states=states_of(quote, library),
        vehicle_counts=(len(quote.vehicles), self_propelled)
        if library.company.coverages
        else (0, 0),
        has_advance=is_written(quote),
    )
