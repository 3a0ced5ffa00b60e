"""The quote and its options side by side, for a broker: the terms, and under them the premiums."""

from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import replace

from app.documents import option_terms
from app.documents.blocks import Block, Cell, Column, Grid, Row, Text, row_of
from app.documents.comparison_blocks import letter
from app.documents.difference_cells import change_cell
from app.documents.proposal_parts.cover import exclusions_by_state, unpriced
from app.documents.proposal_parts.coverages import without_class
from app.documents.proposal_parts.offer import TO_BE_QUOTED, is_unpriced
from app.documents.quote_blocks import quote_facts, subtotal_cell
from app.words.scenario_names import LONGEST_NAME, default_name
from app.words.wording import PARTIAL, REFERRED
from engine.lines.included import ADVANCE_PREMIUM
from engine.lines.notices import notices
from engine.lines.result import ExtraResult, QuoteResult, Status, Subtotal, VehicleResult
from engine.quotes.coverage import Coverage
from engine.what_ifs.comparison import Comparison, extras_by_key

DIFFERS = "•"
_ABSENT = Cell("–", "muted")
_UNPRICED = Cell(TO_BE_QUOTED, Status.REFERRED)


def options_table(base: QuoteResult, options: Sequence[Comparison]) -> list[Block]:
    """The table and the key to its marks. Too many options for a page's width go on below."""
    results = [base, *(option.result for option in options)]
    totals = [_worded(subtotal_cell(base.subtotal))]
    totals += [
        _UNPRICED if is_unpriced(x) else _worded(subtotal_cell(x.result.subtotal)) for x in options
    ]
    changes = [_UNPRICED if is_unpriced(x) else _worded(change_cell(x.overall)) for x in options]
    rows = [
        *_name_row(options),
        row_of("Terms", kind="group"),
        *_term_rows(results, options),
        row_of("Premiums", kind="group"),
        *_premium_rows(results),
        Row([Cell("Total"), *totals], "total"),
        Row([Cell("Against the quote"), Cell(), *changes]),
    ]
    columns = [Column(title, True, wraps=True) for title in _titles(results)]
    grid = Grid([Column(wraps=True), *columns], rows, "Options", labels=2, keeps_together=True)
    key = [f"{DIFFERS} Differs from the quote."]
    key += [
        f"Option {letter(at)} has no total until these are priced: {'; '.join(unpriced(x.result))}."
        for at, x in enumerate(options)
        if is_unpriced(x)
    ]
    if any(cell.mark == PARTIAL for row in rows for cell in row.cells):
        key.append(
            f"{PARTIAL} Leaves out coverage that is not yet priced. A difference counts only "
            "what is priced both in the quote and in the option."
        )
    return [grid, *(Text(line, "note", "muted") for line in key)]


def standing_notes(results: Sequence[QuoteResult]) -> list[Block]:
    """How firm the figures are, and what they leave out. The quote comes first in `results`."""
    columns: dict[str, list[str]] = {}
    for title, result in zip(_titles(results), results, strict=True):
        for note in _standing(result):
            columns.setdefault(note, []).append(title)
    return [
        Text(note if len(titles) == len(results) else f"{', '.join(titles)}: {note}")
        for note, titles in columns.items()
    ]


def _standing(result: QuoteResult) -> Iterator[str]:
    if result.basis != "premium" or result.policy.company.problem:
        yield "Not an offer: these figures are not the company's premiums."
    elif any(line.status is Status.INDICATIVE or line.stand_ins for line in result.lines):
        yield "An indication: these premiums may change before they are offered."
    manuals, said = result.policy.manuals, notices(result)
    yield from dict.fromkeys(c.text for m in manuals for c in m.caveats if "not included" in c.text)
    yield from exclusions_by_state(result)
    reminders = dict.fromkeys(each.state_rules.uninsured_motorists_reminder for each in manuals)
    yield from (reminder for reminder in reminders if reminder in said)


def _titles(results: Sequence[QuoteResult]) -> list[str]:
    return ["Quote", *(f"Option {letter(at)}" for at in range(len(results) - 1))]


def _name_row(options: Sequence[Comparison]) -> list[Row]:
    """Only a name that the user gave: the others repeat the terms, or name the rates."""
    names = []
    for option in options:
        name, changes = option.scenario.name, option.scenario.changes
        names.append(
            "" if name == default_name(changes, option.base.quote) else name[:LONGEST_NAME]
        )
    return [row_of("", "", *names, kind="strong")] if any(names) else []


def _worded(cell: Cell) -> Cell:
    return replace(cell, text=TO_BE_QUOTED) if cell.text == REFERRED else cell


def _marked(name: str, texts: Sequence[str], also: Sequence[bool] = ()) -> Row:
    """`also` marks a difference that the words are too brief to show."""
    cells = [
        Cell(text, "rise", DIFFERS) if text != texts[0] or any(also[at : at + 1]) else Cell(text)
        for at, text in enumerate(texts)
    ]
    return Row([Cell(name), *cells])


def _coverages(results: Sequence[QuoteResult]) -> list[Coverage]:
    return [each for each in Coverage if any(each in result.by_coverage for result in results)]


def _extras(
    results: Sequence[QuoteResult],
) -> Iterator[tuple[ExtraResult, list[ExtraResult | None]]]:
    keyed = [extras_by_key(result.extras) for result in results]
    for key, found in {key: x for extras in keyed for key, x in extras.items()}.items():
        yield found, [extras.get(key) for extras in keyed]


def _term_rows(results: Sequence[QuoteResult], options: Sequence[Comparison]) -> Iterator[Row]:
    own = dict(enumerate(results[0].vehicles))
    fleets: list[Mapping[int, VehicleResult]] = [own, *(option.vehicles for option in options)]
    if any(result.quote.effective for result in results):
        yield _marked("Policy term", [dict(quote_facts(result))["Term"] for result in results])
    if any(fleets):
        yield _marked("Vehicles", [f"{len(own):,}", *map(option_terms.vehicles_in_words, options)])
    for coverage in _coverages(results):
        pairs = zip(results, fleets, strict=True)
        terms = [option_terms.terms_by_vehicle(result, fleet, coverage) for result, fleet in pairs]
        differs = [any(terms[0].get(at, said) != said for at, said in t.items()) for t in terms]
        yield _marked(coverage.label, [*map(option_terms.terms_in_words, terms, fleets)], differs)
    for found, across in _extras(results):
        if not found.is_charge or found.extra.kind == ADVANCE_PREMIUM:
            lacking = "By vehicle" if found.is_charge else option_terms.NOT_COVERED
            texts = [without_class(x) or "Covered" if x else lacking for x in across]
            own_terms = [x and x.terms for x in across]
            yield _marked(found.name, texts, [each != own_terms[0] for each in own_terms])
    if any(others := [option_terms.other_changes(option) for option in options]):
        yield _marked("Other changes", ["", *others])


def _premium_rows(results: Sequence[QuoteResult]) -> Iterator[Row]:
    def row(name: str, amounts: Sequence[Subtotal | None]) -> Row:
        # With fewer lines priced than the quote has, a part sum would pass for a saving.
        most = amounts[0].referred if amounts[0] else 0
        cells = (
            _ABSENT if not a else _UNPRICED if a.referred > most else _worded(subtotal_cell(a))
            for a in amounts
        )
        return Row([Cell(name), *cells])

    for coverage in _coverages(results):
        yield row(coverage.label, [result.by_coverage.get(coverage) for result in results])
    for found, across in _extras(results):
        yield row(found.name, [Subtotal.of([x.line.premium]) if x else None for x in across])
