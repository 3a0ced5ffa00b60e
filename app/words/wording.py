"""Figures and sources as every report and screen words them."""

from datetime import date
from decimal import Decimal

from engine.lines.by_state import state_names, state_results
from engine.lines.notices import counted
from engine.lines.own_steps import STEP_TABLE
from engine.lines.result import Line, QuoteResult, Subtotal
from engine.manuals.company import MULTIPLIER, Company
from engine.manuals.table import is_territory_table
from engine.plans.policy import Policy
from engine.quotes.coverage import OTHER_THAN_COLLISION_FORMS, Coverage
from engine.quotes.quote import Coverages, Extra, Vehicle, spelled_limit
from engine.working.expression import Citation, Figure, Origin, formula

INCLUDED = "Included"
REFERRED = "Referred"
PARTIAL = "*"  # marks a sum that leaves out referred lines
SHORT_NAMES = {
    Coverage.LIABILITY: "Liability",
    Coverage.PROPERTY_PROTECTION: "PPI",
    Coverage.PERSONAL_INJURY_PROTECTION: "PIP",
    Coverage.MEDICAL_PAYMENTS: "Med pay",
    Coverage.UNINSURED_MOTORISTS: "UM",
    Coverage.COLLISION: "Collision",
    Coverage.OTHER_THAN_COLLISION: "OTC",
}
_SOURCES = {Origin.JUDGMENT: "Judgment", Origin.COMPANY: "Company", Origin.STAND_IN: "Legacy rule"}


def dollars(amount: int | Decimal) -> str:
    text = f"${amount:,}"
    return text + "0" if text[-2] == "." else text


def us_date(day: date) -> str:
    return f"{day.month:02}/{day.day:02}/{day.year}"


def vehicle_price(vehicle: Vehicle) -> str:
    if vehicle.stated_amount is not None:
        return f"SA {dollars(vehicle.stated_amount)}"
    mark = " est." if vehicle.estimated_from else ""
    return "" if vehicle.cost_new is None else dollars(vehicle.cost_new) + mark


def extra_name(extra: Extra) -> str:
    from engine.extras.catalog import title_of

    return title_of(extra)


def rates_name(company: Company) -> str:
    """Whose rates these are, and of what date. Empty where there is no company set-up."""
    if company.is_sample:
        return "The sample company's invented rates"
    if company.updated is None:
        return ""
    return f"{company.profile.name or 'Company'} rates of {us_date(company.updated)}"


def rates_of(result: QuoteResult) -> str:
    return result.as_quoted.rates if result.as_quoted else rates_name(result.policy.company)


def multiplier_of(result: QuoteResult) -> str:
    """The multipliers that the lines took."""
    policy = result.policy
    if policy.multiplier and not (result.as_quoted or policy.states):
        figures = {policy.multiplier}
    else:
        figures = {f for line in result.lines for f in line.figures if f.name == MULTIPLIER}
    if policy.states:
        names = state_names(policy)
        each = ((names[x.quote.manual], multiplier_of(x)) for x in state_results(result))
        said = "; ".join(f"{name} {own or 'none'}" for name, own in each)
        return said if figures else ""
    values = ", ".join(sorted({f"{figure.value:f}" for figure in figures}))
    is_companys = any(figure.origin is Origin.COMPANY for figure in figures)
    return f"{values} (the company's)" if is_companys else values


def manual_and_territory(policy: Policy) -> str:
    manual = policy.manual
    return f"{manual.id} ({manual.entry.title}), territory {policy.territory or 'not set'}"


def line_amount(line: Line) -> str:
    if line.is_included:
        return INCLUDED
    return REFERRED if line.premium is None else dollars(line.premium)


def subtotal_amount(subtotal: Subtotal) -> str:
    """Never $0 for lines that were all referred."""
    return REFERRED if subtotal.referred and not subtotal.priced else dollars(subtotal.premium)


def left_out(referred: int) -> str:
    return f"leaves out {counted(referred, 'referred line')}" if referred else ""


def total_words(basis: str, policy: Policy) -> str:
    """An advance premium is a premium, with or without a multiplier."""
    return f"Total {basis}" + " and advance premium" * (policy.has_advance and basis != "premium")


def total_label(result: QuoteResult) -> str:
    return total_words(result.basis, result.policy)


def as_quoted_and_now(kept: QuoteResult, now: QuoteResult) -> str:
    def total(result: QuoteResult) -> str:
        amount = subtotal_amount(result.subtotal)
        amount += ", invented" * result.is_invented
        is_partial = result.referred and result.subtotal.priced
        return f"{amount} ({left_out(result.referred)})" if is_partial else amount

    day = f" on {us_date(kept.as_quoted.saved)}" if kept.as_quoted else ""
    return f"As {'bound' if kept.quote.ledger else 'quoted'}{day}: {total(kept)}. Now: {total(now)}"


def fleet_summary(result: QuoteResult) -> str:
    policy = result.policy
    return f"{'fleet' if policy.is_fleet else 'non-fleet'}, {policy.fleet_size:,} self-propelled"


def working(line: Line) -> str:
    """The formula and, before rounding, what it comes to."""
    written, value = formula(line.expression), line.expression.value
    if value is None:
        return written
    exact = format(value, "f")
    whole, _, decimals = exact.partition(".")
    decimals = decimals.rstrip("0")
    # Cut, never rounded: 10.49996 must not read as 10.5000 beside a premium of $10.
    result = f"{whole}.{decimals[:4]}{'…' if decimals[4:] else ''}" if decimals else whole
    return written if written in (exact, result) else f"{written} = {result}"


def table_name(citation: Citation) -> str:
    if citation.table.startswith(STEP_TABLE):
        return citation.table
    return "Territory page" if is_territory_table(citation.table) else f"Table {citation.table}"


def source_and_place(figure: Figure) -> tuple[str, str]:
    """A figure's source in two short parts, for two columns."""
    if cited := figure.citation:
        table = table_name(cited).removeprefix("Table ").removesuffix(" page")
        return f"{cited.filing} · {table}", f"{cited.row} · {cited.column}"
    if figure.origin in _SOURCES:
        return _SOURCES[figure.origin], " ".join(figure.notes)
    return "The quote", ""


def figure_source(figure: Figure) -> str:
    cell = figure.citation
    if cell is None:
        return ": ".join(filter(None, source_and_place(figure)))
    return f"{cell.filing}, {table_name(cell)}, row “{cell.row}”, column “{cell.column}”"


def coverage_terms(coverage: Coverage, bought: Coverages) -> str:
    """What was bought: "$1,000,000 limit", or "Comprehensive, $500 deductible"."""
    terms = []
    if coverage is Coverage.LIABILITY:
        terms = [f"{dollars(bought.liability_limit or 0)} limit"]
        if bought.liability_deductible:
            basis = "" if bought.liability_deductible_basis == "combined" else "property damage "
            terms.append(f"{dollars(bought.liability_deductible)} {basis}deductible")
    elif coverage is Coverage.MEDICAL_PAYMENTS:
        terms = [f"{dollars(bought.medical_payments or 0)} limit"]
    elif coverage is Coverage.UNINSURED_MOTORISTS:
        terms = [f"${spelled_limit(bought.uninsured_motorists or '0')} limit"]
    elif coverage is Coverage.COLLISION:
        terms = [f"{dollars(bought.collision_deductible or 0)} deductible"]
    elif coverage is Coverage.OTHER_THAN_COLLISION and bought.other_than_collision:
        amount = bought.other_than_collision_deductible
        scope = "theft-only " if bought.theft_only_deductible else ""
        terms = [OTHER_THAN_COLLISION_FORMS[bought.other_than_collision].lower()]
        terms.append(f"{dollars(amount) if amount else 'no'} {scope}deductible")
        terms += ["full glass"] if bought.full_glass and terms[0] == "comprehensive" else []
    return ", ".join(terms) or "basic limits"
