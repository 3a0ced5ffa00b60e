"""fleetrate rate"""

import json
from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from app import wording
from app.commands.arguments import (
    add_command,
    add_page_arguments,
    add_quote_arguments,
    as_pdf,
    check_targets,
)
from app.files import write_all_atomically
from app.json_report import json_report
from app.quote_reader import read_quote
from app.text_report import text_report
from engine.rating import rate_quote
from engine.result import QuoteResult

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(commands: "Commands") -> None:
    summary = "rate a quote file and show the working of each premium"
    parser = add_command(commands, "rate", summary, _run)
    add_quote_arguments(parser)
    parser.add_argument("--csv", metavar="OUT", type=Path, help="write a row a vehicle")
    parser.add_argument("--xlsx", metavar="OUT", type=Path, help="write a workbook with formulas")
    parser.add_argument("--pdf", metavar="OUT", type=Path, help="write the proposal and worksheet")
    parser.add_argument(
        "--document",
        choices=("proposal", "worksheet", "both"),
        default="both",
        help="what --pdf holds (default: both)",
    )
    add_page_arguments(parser)


def _files(result: QuoteResult, arguments: Namespace) -> dict[Path, bytes]:
    files = {}
    if arguments.csv:
        from app.exports.premium_csv import premium_csv

        files[arguments.csv] = premium_csv(result)
    if arguments.xlsx:
        from app.exports.quote_workbook import quote_workbook

        files[arguments.xlsx] = quote_workbook(result)
    if arguments.pdf:
        from app.documents.quote_document import quote_document

        files[arguments.pdf] = as_pdf(quote_document(result, arguments.document), arguments)
    return files


def _run(arguments: Namespace) -> str:
    check_targets([arguments.csv, arguments.xlsx, arguments.pdf], [arguments.quote])
    result = rate_quote(read_quote(arguments.quote), strict=arguments.strict)
    files = _files(result, arguments)
    write_all_atomically(files)
    if arguments.json:
        return json.dumps(json_report(result), indent=2) + "\n"
    if not files:
        return text_report(result)
    total = f"{wording.total_label(result)} {wording.dollars(result.total)}"
    return f"{total} ({wording.left_out(result.referred)})\n" if result.referred else f"{total}\n"
