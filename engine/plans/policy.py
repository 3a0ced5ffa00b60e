"""What a quote says that bears on all of its vehicles."""

from datetime import date

from msgspec import Struct, field

from engine.manuals.company import MULTIPLIER, Company
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import Manual
from engine.manuals.own_plan import CompanyCoverage, OwnStep, in_force
from engine.quotes.coverage import Coverage
from engine.quotes.facts import Facts
from engine.quotes.quote import AppliedFactor, Coverages, Quote
from engine.working.expression import Figure, Gap, given

SMALLEST_FLEET = 5
DEALER_LIABILITY = "dealer_liability"
_MODEL_YEAR_TURNS = 10  # October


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
    # All, and the self-propelled. No vehicle's line reads it, so it is set only for those above.
    vehicle_counts: tuple[int, int] = (0, 0)

    @property
    def company(self) -> Company:
        return self.library.company

    @property
    def has_multiplier(self) -> bool:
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
    quote: Quote, state: str, company: Company
) -> tuple[Figure | None, tuple[tuple[Coverage, Figure | Gap], ...]]:
    """One for every coverage, or else one for each."""
    if quote.lcm is not None:
        return given(MULTIPLIER, quote.lcm), ()
    found = {each: company.multiplier(state, each, quote.effective) for each in Coverage}
    if len(set(found.values())) == 1:
        return found[Coverage.LIABILITY], ()

    def lacking(coverage: Coverage) -> Gap:
        reason = f"The company has no {coverage.label.lower()} multiplier in force for {state}."
        return Gap(MULTIPLIER, reason, "Add one, or enter the quote's own.", "lcm")

    return None, tuple(
        (coverage, figure or lacking(coverage)) for coverage, figure in found.items()
    )


def policy_of(
    quote: Quote, manual: Manual, self_propelled: int, strict: bool, library: Library | None = None
) -> Policy:
    library, start = library or shipped_library(), quote.effective
    multiplier, multipliers = _multipliers(quote, manual.entry.state, library.company)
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
        vehicle_counts=(len(quote.vehicles), self_propelled)
        if library.company.coverages
        else (0, 0),
    )
