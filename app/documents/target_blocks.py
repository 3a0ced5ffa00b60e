"""The ways to meet a budget, and what each gives up."""

from app.documents.blocks import Cell, Column, Grid, Row, row_of
from app.documents.difference_cells import change_cell, percent_cell
from app.documents.outcome_blocks import why_referred
from app.documents.quote_blocks import subtotal_cell
from app.words.field_names import field_name, value_name
from app.words.wording import dollars, left_out, total_label
from engine.lines.notices import counted
from engine.lines.result import QuoteResult, Status
from engine.merits.schedule import a_percent
from engine.quotes.quote import Quote
from engine.quotes.scenario import quote_value
from engine.what_ifs.target import LIMIT, Answer, Way


def gives_up(way: Way, quote: Quote) -> str:
    lost: list[str] = []
    gained: list[str] = []
    for field in way.outcome.settings:
        before = quote_value(quote, field)
        assert isinstance(before, int)
        rise = way.terms[field] - before
        peril = field_name(field).lower().removesuffix(" deductible")
        what = "of liability limit" if field == LIMIT else f"on each {peril} claim"
        (lost if (rise < 0) == (field == LIMIT) else gained).append(f"{dollars(abs(rise))} {what}")
    said = f"Gives up {_listed(lost) or 'nothing'}."
    return f"{said} Gains {_listed(gained)}." if gained else said


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, (", ".join(parts[:-1]), *parts[-1:])))


def _in_words(way: Way) -> str:
    terms = [f"{field_name(f).lower()} {value_name(f, a).lower()}" for f, a in way.terms.items()]
    return dollars(way.total) + (f", with {_listed(terms)}" if terms else "")


def verdict(base: QuoteResult, answer: Answer) -> str:
    budget, ways = dollars(answer.budget), answer.ways
    if not ways:
        cheapest = f" The cheapest is {_in_words(answer.cheapest[0])}." if answer.cheapest else ""
        return f"No limit and deductibles bring this quote within {budget}.{cheapest}"
    priced = "" if base.complete else " on the lines that are priced"
    if not ways[0].outcome.settings:
        return f"The quote, at {dollars(base.total)}, already meets {budget}{priced}."
    order = ", the nearest to the quote first" if ways[1:] else ""
    return f"{counted(len(ways), 'way')} to meet {budget}{priced}{order}."


def credit_verdict(answer: Answer) -> str:
    """For the underwriter alone. Empty where no credit is called for, or the company has none."""
    if (found := answer.credit) is None:
        return ""
    budget, total, most = dollars(answer.budget), dollars(found.total), a_percent(-found.most)
    if not found.is_met:
        return f"No schedule credit meets {budget}: the plan's most, {most}, gives {total}."
    items = f"come to {a_percent(found.percent)}" if found.percent else "come to nothing"
    return (
        f"On the quote's own terms, schedule items that {items} on liability and on physical "
        f"damage meet {budget}, at {total}. The plan allows at most {most}."
    )


def cautions(base: QuoteResult, answer: Answer) -> list[str]:
    """What the underwriter must know before passing the answer on."""
    said = [caution for way in (*answer.ways, *answer.cheapest) for caution in way.cautions]
    said += [f"The cheapest with no warning is {_in_words(way)}." for way in answer.cheapest[1:]]
    if answer.passed_over and (not answer.ways or (answer.cause and answer.cause.is_entry)):
        said.append("A limit or deductible that would refer a line is not counted.")
        said += [why_referred(answer.cause)] if answer.cause else []
    if not base.complete:
        said.append(f"The quote's total {left_out(base.referred)}, which will add to it.")
    if base.basis != "premium":
        said.append("With no multiplier, the budget is set against loss costs and not premiums.")
    return list(dict.fromkeys(said))


def ways_grid(base: QuoteResult, answer: Answer) -> Grid:
    """Two rows a way: its terms and total, and then what it gives up."""
    if not answer.ways or not answer.ways[0].outcome.settings:
        return Grid([], [])
    rows = []
    for at, way in enumerate(answer.ways):
        outcome, tone = way.outcome, Status.INDICATIVE if way.cautions else ""
        terms = [
            Cell(value_name(field, amount), tone if field in outcome.settings else "muted")
            for field, amount in way.terms.items()
        ]
        amounts = [change_cell(outcome.difference), percent_cell(outcome.difference)]
        name = Cell(f"Way {at + 1}")
        rows.append(Row([name, *terms, subtotal_cell(outcome.total), *amounts], "strong"))
        rows.append(row_of(gives_up(way, base.quote)))
    titles = (*map(field_name, answer.ways[0].terms), total_label(base), "Change", "%")
    columns = [Column(), *(Column(title, True) for title in titles)]
    return Grid(columns, rows, f"Within {dollars(answer.budget)}")
