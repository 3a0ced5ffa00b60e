"""The readable breakdown that `fleetrate rate` prints."""

from collections.abc import Iterable, Iterator
from textwrap import wrap

from app.words import wording
from app.words.check_wording import check_sentence
from engine.checks.catalog import checks_of
from engine.lines.by_state import is_several, subtotals_by_state
from engine.lines.notices import notices, required_forms
from engine.lines.result import Line, QuoteResult, VehicleResult
from engine.premiums.own_multiplier import hidden_multipliers
from engine.progress import Progress, tracked, unwatched
from engine.quotes.coverage import Coverage
from engine.quotes.states import manual_id_of

_WIDTH = 100


def _wrapped(text: str, first: str, rest: str) -> list[str]:
    return wrap(text, _WIDTH, initial_indent=first, subsequent_indent=rest)


def _amount_row(label: str, amount: str, remark: str = "") -> str:
    return f"{label:<72} {amount:>12}  {remark}".rstrip()


def _heading(result: QuoteResult) -> Iterator[str]:
    quote = result.quote
    yield quote.insured or "Unnamed insured"
    yield from map(wording.manual_and_territory, result.policy.each)
    term = (
        f"Effective {wording.us_date(quote.effective)}" if quote.effective else "No effective date"
    )
    if quote.expiration:
        term += f" to {wording.us_date(quote.expiration)}"
    multiplier = wording.multiplier_of(result)
    multiplier = f"multiplier {multiplier}" if multiplier else "no multiplier"
    if not result.policy.states and (hidden := hidden_multipliers(result)):
        multiplier += f", in place of the company's {hidden}"
    yield f"{term}; {wording.fleet_summary(result)}; {multiplier}"
    yield from filter(None, [wording.rates_of(result)])


def _line(label: str, line: Line) -> Iterator[str]:
    status = "" if line.premium is None else line.status.value
    yield _amount_row(f"  {label}", wording.line_amount(line), status)
    if line.premium is None:
        yield from _wrapped(line.reason or "", "    ", "    ")
        return
    yield f"    {wording.working(line)}"
    for figure in line.figures:
        mark = f" [{figure.origin}]" if figure.indicative else ""
        yield f"    {figure.value:>9f}  {figure.name}: {wording.figure_source(figure)}{mark}"


def _vehicle(found: VehicleResult, result: QuoteResult) -> Iterator[str]:
    vehicle = found.vehicle
    state = f"[{manual_id_of(result.quote, vehicle)}]" * is_several(result)
    yield "  ".join(filter(None, (f"Vehicle {vehicle.id}", vehicle.description, state))).rstrip()
    if found.vehicle_class:
        yield f"Class {found.class_code}  {found.vehicle_class.description}"
    for line in found.lines:
        coverage = Coverage(line.coverage)
        terms = wording.coverage_terms(coverage, result.quote.coverages_of(vehicle))
        yield from _line(f"{coverage.label}: {terms}", line)
    amount = wording.subtotal_amount(found.subtotal)
    yield _amount_row("  Vehicle total", amount, wording.left_out(found.referred))


def _totals(result: QuoteResult) -> Iterator[str]:
    if is_several(result):
        for name, subtotal in subtotals_by_state(result).items():
            amount = wording.subtotal_amount(subtotal)
            yield _amount_row(name, amount, wording.left_out(subtotal.referred))
        yield ""
    for coverage, subtotal in result.by_coverage.items():
        amount = wording.subtotal_amount(subtotal)
        yield _amount_row(coverage.label, amount, wording.left_out(subtotal.referred))
    for extra in result.extras:
        yield _amount_row(extra.name, wording.line_amount(extra.line))
    total = wording.dollars(result.total)
    yield _amount_row(wording.total_label(result), total, wording.left_out(result.referred))


def _lines(result: QuoteResult, working: Iterable[str], progress: Progress) -> Iterator[str]:
    yield from _heading(result)
    yield from working
    for found in tracked(result.vehicles, progress):
        yield ""
        yield from _vehicle(found, result)
    for extra in result.extras:
        yield ""
        yield extra.name
        yield from _line(extra.terms, extra.line)
    yield ""
    for note in (*notices(result), *result.stand_ins):
        yield from _wrapped(note, "* ", "  ")
    if forms := required_forms(result):
        yield f"* Forms: {', '.join(forms)}"
    if checks := checks_of(result):
        yield from ("", "Checks")
        for check in checks:
            yield from _wrapped(check_sentence(check, most=60), "! ", "  ")
    yield ""
    yield from _totals(result)


def printable(text: str) -> str:
    """Users' text cannot move a terminal's cursor or change its colours."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


def text_report(
    result: QuoteResult, working: Iterable[str] = (), progress: Progress = unwatched
) -> str:
    """`working` has the lines that come between the heading and the vehicles."""
    return "".join(f"{printable(line)}\n" for line in _lines(result, working, progress))
