"""What a company sets for itself, apart from its tables."""

from datetime import date
from decimal import Decimal
from typing import Literal

from msgspec import Struct

from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnStep
from engine.manuals.proposal_settings import FormEdition, ProposalWording
from engine.quotes.coverage import Coverage
from engine.quotes.quote import AppliedFactor
from engine.working.expression import Figure, Gap, Origin, ratio

POLICY = "policy"  # a minimum premium's `applies_to`, for the whole quote
MULTIPLIER = "Loss cost multiplier"
# Saved quotes are known by this sentence, so it must stay as it is.
INVENTED = "These figures are the sample company's. They are invented, and not for quoting."
PHYSICAL_DAMAGE = (Coverage.COLLISION, Coverage.OTHER_THAN_COLLISION)


class Profile(Struct, frozen=True, tag="profile", tag_field="kind"):
    name: str = ""
    legend: str = ""
    logo: bytes = b""


class Multiplier(Struct, frozen=True, tag="multiplier", tag_field="kind"):
    """With no state, coverage or start, it holds for all of them."""

    value: Decimal
    state: str = ""
    coverage: Coverage | None = None
    start: date | None = None


class MinimumPremium(Struct, frozen=True, tag="minimum", tag_field="kind"):
    amount: Decimal
    applies_to: str = POLICY
    state: str = ""


class VehicleCharge(Struct, frozen=True, tag="charge", tag_field="kind"):
    name: str
    amount: Decimal
    state: str = ""
    on_trailers: bool = False


class FactorRule(Struct, frozen=True, tag="factor", tag_field="kind"):
    """A factor that an underwriter may apply, from `lowest` to `highest`."""

    name: str
    lowest: Decimal
    highest: Decimal
    scope: Literal["all", "liability", "physical_damage"] = "all"

    def covers(self, coverage: Coverage) -> bool:
        wanted = "physical_damage" if coverage in PHYSICAL_DAMAGE else "liability"
        return self.scope in ("all", wanted)


class MinimumLimits(Struct, frozen=True, tag="limits", tag_field="kind"):
    """The least liability that a state allows, in dollars."""

    state: str
    per_person: int
    per_accident: int
    property_damage: int

    @property
    def single_limit(self) -> int:
        return self.per_accident + self.property_damage

    @property
    def in_thousands(self) -> str:
        amounts = (self.per_person, self.per_accident, self.property_damage)
        return "/".join(f"{Decimal(amount) / 1000:,f}" for amount in amounts)


class Company(Struct, frozen=True):
    """`updated` is the day of the last change to the set-up, its tables included."""

    profile: Profile = Profile()
    multipliers: tuple[Multiplier, ...] = ()
    minimums: tuple[MinimumPremium, ...] = ()
    charges: tuple[VehicleCharge, ...] = ()
    factors: tuple[FactorRule, ...] = ()
    updated: date | None = None
    problem: str = ""  # why the set-up could not be read
    minimum_limits: tuple[MinimumLimits, ...] = ()
    steps: tuple[OwnStep, ...] = ()
    coverages: tuple[CompanyCoverage, ...] = ()
    forms: tuple[CompanyForm, ...] = ()
    wording: ProposalWording = ProposalWording()
    editions: tuple[FormEdition, ...] = ()
    is_sample: bool = False

    def multiplier(self, state: str, coverage: Coverage, day: date | None) -> Figure | None:
        """A state's own comes first, then a coverage's own, then the latest in force."""
        in_force = [
            each
            for each in self.multipliers
            if each.state in ("", state)
            and each.coverage in (None, coverage)
            and (each.start is None or (day is not None and each.start <= day))
        ]
        if not in_force:
            return None
        found = max(in_force, key=lambda m: (bool(m.state), bool(m.coverage), m.start or date.min))
        scope = [found.state or "All states", found.coverage and found.coverage.label.lower()]
        scope += [f"from {found.start:%m/%d/%Y}"] if found.start else []
        note = ", ".join(filter(None, scope))
        return Figure(MULTIPLIER, found.value, Origin.COMPANY, None, (note,))

    def minimum(self, applies_to: str, state: str) -> Figure | None:
        for wanted in (state, ""):
            for each in self.minimums:
                if (each.applies_to, each.state) == (applies_to, wanted):
                    note = wanted or "All states"
                    return Figure("Minimum premium", each.amount, Origin.COMPANY, None, (note,))
        return None

    def factor(self, applied: AppliedFactor, coverage: Coverage) -> Figure | Gap | None:
        """None where the company does not let it bear on this coverage."""
        name = applied.name if applied.name.lower().endswith("factor") else f"{applied.name} factor"
        rule = next((rule for rule in self.factors if rule.name == applied.name), None)
        if rule is None:
            reason = f"The company has no factor called “{applied.name}”."
            return Gap(name, reason, "Remove it, or add it on the Company screen.", "factors")
        if not rule.covers(coverage):
            return None
        if not rule.lowest <= applied.value <= rule.highest:
            cap = f"{rule.lowest:f} to {rule.highest:f}"
            reason = f"{name} {applied.value:f} is outside the company's cap of {cap}."
            return Gap(name, reason, "Bring it within the cap.", "factors")
        return Figure(name, applied.value, Origin.COMPANY, None, (applied.reason,))


def derived_multiplier(modification: Decimal, provisions: Decimal) -> Decimal:
    """Modification ÷ expected loss ratio, to three places.

    `provisions` is the expenses and profit in percent of premium, under 100.
    """
    exact = ratio(modification * 100, 100 - provisions)
    return exact.quantize(Decimal("0.001"), "ROUND_HALF_UP")
