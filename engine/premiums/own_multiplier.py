"""The company's multipliers that a quote's own takes the place of."""

from engine.lines.result import QuoteResult
from engine.quotes.coverage import Coverage


def hidden_multipliers(result: QuoteResult, manual_id: str | None = None) -> str:
    """In words. Empty where the company has none, or the same one, for the quote's coverages."""
    quote, policy = result.quote, result.policy.of(manual_id)
    entered = quote.lcm_in(policy.manual.id)
    if entered is None or not policy.company.multipliers:
        return ""
    coverages = Coverage if quote.extras or not result.by_coverage else result.by_coverage
    state = policy.manual.entry.state
    found = (policy.company.multiplier(state, each, quote.effective) for each in coverages)
    values = sorted({figure.value for figure in found if figure})
    if values in ([], [entered]):
        return ""
    spelled = " and ".join(f"{value:f}" for value in values)
    return f"{spelled}, by coverage" if values[1:] else spelled
