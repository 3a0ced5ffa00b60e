"""The `fleetrate` command. It needs no display."""

# All else is imported on use, so that Ctrl-C while it loads is caught too.
import errno
import io
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    import argparse
    from collections.abc import Iterable, Sequence

UNEXPECTED_ERROR = 1
UNUSABLE_INPUT = 2
INTERRUPTED = 130
_PLAIN_SIGNS = {"×": "x", "−": "-", "÷": "/", "·": "-", "“": '"', "”": '"', "…": "..."}


def build_parser() -> "argparse.ArgumentParser":
    import argparse

    from app import __version__
    from app.commands import (
        audit,
        company,
        compare,
        gaps,
        impact,
        import_schedule,
        losses,
        pages,
        rate,
        renew,
        review,
        tables,
        term,
    )

    parser = argparse.ArgumentParser(
        prog="fleetrate",
        description="Rates US commercial auto insurance from ISO-style manuals, offline.",
        epilog="Exit status: 0 for a result, with referred lines or without; 2 for unusable input. "
        "fleetrate-desktop opens the window.",
    )
    parser.add_argument("--version", action="version", version=f"FleetRate {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in (
        rate,
        import_schedule,
        losses,
        gaps,
        compare,
        term,
        renew,
        audit,
        pages,
        tables,
        company,
        impact,
        review,
    ):
        command.register(commands)
    return parser


def _plain_signs(error: UnicodeError) -> tuple[str, int]:
    """Stands in for what a narrow console encoding lacks: a minus sign must not become "?"."""
    if not isinstance(error, UnicodeEncodeError):
        raise error
    missing = error.object[error.start : error.end]
    return "".join(_PLAIN_SIGNS.get(sign, "?") for sign in missing), error.end


def _print(report: "str | Iterable[str]") -> int:
    import codecs

    from app.system.errors import FileError, os_cause

    if isinstance(sys.stdout, io.TextIOWrapper):
        codecs.register_error("plain_signs", _plain_signs)
        sys.stdout.reconfigure(errors="plain_signs")
    try:
        sys.stdout.writelines([report] if isinstance(report, str) else report)
        sys.stdout.flush()
    except OSError as error:
        # Python flushes again as it exits, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # Windows reports a closed pipe as an invalid argument.
        if not isinstance(error, BrokenPipeError) and error.errno != errno.EINVAL:
            raise FileError("standard output", f"cannot be written ({os_cause(error)})") from error
    return 0


def _check_names(arguments: "argparse.Namespace") -> None:
    """First of all: a name that has swallowed the flags after it makes other errors mislead."""
    from pathlib import Path

    from app.system.file_names import check_name

    for value in vars(arguments).values():
        for each in value if isinstance(value, list) else [value]:
            if isinstance(each, Path):
                check_name(each)


def _run(argv: "Sequence[str] | None") -> int:
    from collections.abc import Generator
    from contextlib import closing, nullcontext

    from app.exports.text_report import printable
    from app.system.errors import InputError
    from app.system.streams import redirect_as_unicode, stand_in_for_closed_streams

    # NumPy would start a thread a core, for algebra that nothing here does.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    stand_in_for_closed_streams()
    redirect_as_unicode()
    arguments = build_parser().parse_args(argv)
    try:
        _check_names(arguments)
        report = arguments.run(arguments)
        with closing(report) if isinstance(report, Generator) else nullcontext():
            return _print(report)
    except InputError as error:
        print(f"fleetrate: {printable(str(error))}", file=sys.stderr)
        return UNUSABLE_INPUT


def _is_interruption(error: BaseException | None) -> bool:
    """Ctrl-C while a class or a compiled library loads comes out as another error."""
    while error and not isinstance(error, KeyboardInterrupt):
        error = error.__context__
    return error is not None


def main(argv: "Sequence[str] | None" = None) -> int:
    try:
        return _run(argv)
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        if _is_interruption(error):
            return INTERRUPTED
        from app.system.fault_log import log_fault

        stopped = "Something went wrong in FleetRate, and the command did not finish."
        print(f"fleetrate: {stopped} {log_fault(error)}", file=sys.stderr)
        return UNEXPECTED_ERROR


if __name__ == "__main__":
    sys.exit(main())
