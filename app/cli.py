"""The `fleetrate` command. It needs no display."""

import argparse
import codecs
import io
import json
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from app import __version__
from app.errors import FileError, os_cause
from app.json_report import json_report
from app.quote_reader import read_quote
from app.text_report import printable, text_report
from engine.rating import rate_quote

UNUSABLE_INPUT = 2
_PLAIN_SIGNS = {"×": "x", "−": "-", "÷": "/", "·": "-", "“": '"', "”": '"', "…": "..."}


def _rate(arguments: argparse.Namespace) -> str:
    result = rate_quote(read_quote(arguments.quote), strict=arguments.strict)
    if arguments.json:
        return json.dumps(json_report(result), indent=2) + "\n"
    return text_report(result)


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="fleetrate",
        description="Rates US commercial auto insurance from ISO-style manuals, offline.",
        epilog="Exit status: 0 for a result, with referred lines or without; 2 for unusable input. "
        "fleetrate-desktop opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"FleetRate {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    summary = "rate a quote file and show the working of each premium"
    rate = commands.add_parser("rate", help=summary, description=f"{summary.capitalize()}.")
    rate.add_argument("quote", metavar="QUOTE", type=Path, help="a quote file (JSON)")
    rate.add_argument(
        "--strict",
        action="store_true",
        help="refer each line that would use a stand-in or inferred figure",
    )
    rate.add_argument("--json", action="store_true", help="print the result as JSON")
    rate.set_defaults(run=_rate)
    return parser


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    """Stands in for what a narrow console encoding lacks: a minus sign must not become "?"."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = error.object[error.start : error.end]
    return "".join(_PLAIN_SIGNS.get(sign, "?") for sign in missing), error.end


def _print(report: str) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        codecs.register_error("plain_signs", _plain_signs)
        sys.stdout.reconfigure(errors="plain_signs")
    try:
        sys.stdout.write(report)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes again as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            raise FileError("standard output", f"cannot be written ({os_cause(error)})") from error
    return 0


def main(argv: Sequence[str] | None = None) -> int:
    arguments = build_parser().parse_args(argv)
    try:
        return _print(arguments.run(arguments))
    except FileError as error:
        print(f"fleetrate: {printable(str(error))}", file=sys.stderr)
        return UNUSABLE_INPUT


if __name__ == "__main__":
    sys.exit(main())
