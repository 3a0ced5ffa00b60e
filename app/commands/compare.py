"""fleetrate compare"""

import json
import re
from argparse import Namespace
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cache, partial
from itertools import product
from math import prod
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.commands.arguments import (
    add_command,
    add_page_arguments,
    add_quote_arguments,
    as_pdf,
    check_targets,
    checked,
    checked_quote,
)
from app.commands.progress_bar import progress
from app.commands.warning import warn
from app.company.current import current_library
from app.documents.blocks import Document
from app.documents.comparison_document import (
    options_document,
    outcomes_document,
    scenarios_document,
)
from app.documents.outcome_blocks import outcome_list
from app.editing.history import Draft
from app.editing.scenario_edits import reach_all_vehicles
from app.exports.text_document import text_document
from app.quote_files.json_fields import PlacedError
from app.quote_files.quote_reader import check_consistent
from app.quote_files.saved_quote import SavedQuote, is_outdated
from app.quote_files.scenario_fields import field_among, quote_setting
from app.saving.outputs import write_outputs
from app.system.errors import FileError, InputError
from app.words import wording
from app.words.field_names import change_name
from app.words.unmoved_wording import varied_note
from engine.lines.result import QuoteResult
from engine.progress import stretch, tracked
from engine.quotes.facts import FACT
from engine.quotes.own_coverages import unmoved_units
from engine.quotes.quote import Quote
from engine.quotes.scenario import COVERAGE_KEYS, QUOTE_FIELDS
from engine.what_ifs.comparison import Comparison
from engine.what_ifs.difference import Difference
from engine.what_ifs.what_if import Outcome, WhatIf

if TYPE_CHECKING:
    from app.commands.arguments import Commands

MOST_COMBINATIONS = 10_000
_TEXT_FIELDS = ("insured", "territory", "uninsured_motorists", "effective", "expiration")
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


def register(commands: "Commands") -> None:
    summary = "rate every combination of some changes, or the quote's saved scenarios"
    parser = add_command(commands, "compare", summary, _run)
    add_quote_arguments(parser)
    parser.add_argument(
        "--vary",
        metavar="KEY=A,B",
        action="append",
        default=[],
        help="a field of the quote or its coverages, and its values; may be repeated",
    )
    parser.add_argument(
        "--all-vehicles",
        action="store_true",
        help="a varied coverage also replaces the vehicles' own",
    )
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the comparison as a PDF")
    parser.add_argument("--xlsx", metavar="OUT", type=Path, help="write it as a workbook")
    add_page_arguments(parser)


def as_json_value(field: str, typed: str, flag: str = "--vary") -> object:
    word = typed.strip().lower()
    if not word or (field in COVERAGE_KEYS and re.fullmatch(r"0\d\d", word)):
        raise InputError(f"{flag} {field}: separate values with commas, and write 1000, not 1,000")
    if word in ("none", "null"):
        return None
    if field.rpartition(".")[2] in _TEXT_FIELDS or (
        field.startswith(FACT) and re.search(r"^0\d|[^\d.]", word)
    ):
        return typed.strip()
    return Decimal(word) if re.fullmatch(r"-?[0-9]*\.?[0-9]+", word) else _FLAGS.get(word, word)


def _varied(arguments: Sequence[str], quote: Quote) -> dict[str, Sequence[object]]:
    library, typed = current_library(), {}
    for argument in arguments:
        key, _, listed = argument.partition("=")
        read_key = field_among([*QUOTE_FIELDS, *COVERAGE_KEYS], library)
        field = checked("--vary: the key", read_key, key.removeprefix("coverages."))
        if field in typed:
            raise InputError(f"--vary {field}: is given twice; list its values once")
        typed[field] = listed.split(",")
    if (count := prod(map(len, typed.values()))) > MOST_COMBINATIONS:
        raise InputError(f"--vary: {count:,} combinations are more than {MOST_COMBINATIONS:,}")
    try:
        varied: dict[str, Sequence[object]] = {
            field: [quote_setting(library, field, as_json_value(field, each)) for each in listed]
            for field, listed in typed.items()
        }
        linked = [field for field in ("fleet_size", "effective", "expiration") if field in varied]
        for settings in product(*(varied[field] for field in linked)):
            check_consistent(replace(quote, **dict(zip(linked, settings, strict=True))), library)
    except PlacedError as error:
        raise InputError(f"--vary {error.places[0]}: {error.cause}") from error
    return varied


def _entry(changes: object, total: int, referred: int, difference: Difference) -> dict[str, object]:
    return {
        "changes": changes,
        "total": total,
        "complete": not referred,
        "referred_lines": referred,
        "change": difference.change,
        "newly_referred_lines": difference.now_referred,
        "newly_priced_lines": difference.was_referred,
    }


def _json(base: QuoteResult, outcomes: list[Outcome], said: str) -> str:
    def plain(value: Decimal | date) -> str:
        return format(value, "f") if isinstance(value, Decimal) else value.isoformat()

    scenarios = [
        _entry(o.settings, o.total.premium, o.total.referred, o.difference) | {"unmoved": o.unmoved}
        for o in outcomes
    ]
    with progress("Rating") as rating:
        saved = () if outcomes else base.quote.scenarios
        compared = [Comparison(base, scenario) for scenario in tracked(saved, rating)]
    for scenario, each in zip(saved, compared, strict=True):
        changes = [change_name(change, base.quote) for change in scenario.changes]
        entry = _entry(changes, each.result.total, each.result.referred, each.overall)
        unmoved = unmoved_units(base.quote, scenario.changes)
        scenarios.append({"name": scenario.name, **entry, "unmoved": unmoved})
    report = {"base": base.total, "complete": base.complete, "scenarios": scenarios}
    if base.warning or said:
        report["notices"] = [*filter(None, [base.warning, said])]
    return json.dumps(report, indent=2, default=plain) + "\n"


def _document(base: QuoteResult, outcomes: list[Outcome], all_vehicles: bool) -> Document:
    if outcomes:
        note = varied_note(base.quote, outcomes[0].settings, all_vehicles)
        return outcomes_document(base, outcome_list(outcomes, "Combinations"), note=note)
    with progress("Rating") as rating:
        return scenarios_document(base, progress=rating)


def _options(base: QuoteResult) -> Document:
    with progress("Rating") as rating:
        return options_document(base, progress=rating)


def _moved_since_quoted(saved: SavedQuote) -> str:
    """A comparison rates afresh, so its base may not be the price that was sent."""
    if saved.record is None and saved.quote.ledger is None:
        return ""
    try:
        with progress("Checking") as checking:
            kept = saved.as_quoted(now := saved.rate(progress=checking))
    except FileError as error:
        return f"{error}."
    if kept and is_outdated(kept, now):
        return f"{wording.as_quoted_and_now(kept, now)}. The comparison is on today's rates."
    return ""


def _run(arguments: Namespace) -> str:
    check_targets([arguments.pdf, arguments.xlsx], [arguments.quote])
    saved = checked_quote(arguments.quote)
    quote = saved.quote
    varied = _varied(arguments.vary, quote)
    if not varied and not quote.scenarios:
        raise FileError(arguments.quote, "has no saved scenarios; give --vary KEY=A,B")
    all_vehicles, moved = arguments.all_vehicles, _moved_since_quoted(saved)
    for at in range(len(quote.scenarios)) if all_vehicles and not varied else ():
        saved = replace(saved, quote=reach_all_vehicles(Draft(saved.quote), at).quote)
    with progress("Rating") as rating:
        base = saved.rate(arguments.strict, stretch(rating, 0, 10 if varied else 100))
        comparing = stretch(rating, 10, 100)
        outcomes = list(WhatIf(base, comparing, all_vehicles).outcomes(varied)) if varied else []
    # Built once, and only if it is wanted: saved scenarios are rated again for each of its bars.
    document, files = cache(partial(_document, base, outcomes, all_vehicles)), {}
    if arguments.xlsx:
        from app.exports.document_workbook import document_workbook

        files[arguments.xlsx] = document_workbook(document())
    if arguments.pdf:
        files[arguments.pdf] = as_pdf(document() if varied else _options(base), arguments)
    write_outputs(files)
    if arguments.json:
        return _json(base, outcomes, moved)
    warn(moved)
    return text_document(document())
