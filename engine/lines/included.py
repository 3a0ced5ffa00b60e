"""The lines that an advance premium on gross receipts or mileage takes the place of."""

from engine.lines.line_terms import bought_terms, term_length
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Coverages, Terms
from engine.working.expression import Gap, given
from engine.working.line import INCLUDED, Line, Status

ADVANCE_PREMIUM = "advance_premium"
IN_THE_ADVANCE = (Coverage.LIABILITY, Coverage.MEDICAL_PAYMENTS)
INCLUDED_EXTRAS = ("non_ownership", "hired_auto_liability")
_NOTHING, _STEP = given(INCLUDED, 0), "Advance premium"


def headquarters_coverages(policy: Policy) -> Coverages:
    """They govern the advance premium in every state."""
    return policy.of(None).coverages


def advance_terms(policy: Policy) -> Terms:
    """What the figures of an advance premium are entered for."""
    said = bought_terms(Coverage.LIABILITY, headquarters_coverages(policy))
    return (*said.items(), ("term", term_length(policy)))


def included_line(name: str, coverage: Coverage, own: Coverages, governing: Coverages) -> Line:
    """Other terms than the advance premium's are not paid for by it."""
    wanted, paid_for = bought_terms(coverage, own), bought_terms(coverage, governing)
    if wanted == paid_for:
        return Line(name, Status.RATED, 0, _NOTHING)
    term = next(term for term in wanted if wanted[term] != paid_for[term])
    reason = (
        f"The advance premium is for the policy's {coverage.label.lower()} {term} "
        f"({paid_for[term]}), and this line has its own ({wanted[term]})."
    )
    remedy = "Give it the policy's, or rate the risk by vehicle."
    return Line(name, Status.REFERRED, None, Gap(_STEP, reason, remedy))


def stands_for_the_advance(line: Line) -> bool:
    """Whether it is an `included_line`, priced or not."""
    return line.is_included or (isinstance(line.expression, Gap) and line.expression.name == _STEP)
