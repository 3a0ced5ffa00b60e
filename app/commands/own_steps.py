"""fleetrate company plan, and the commands that add and remove its steps, coverages and forms"""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.commands.arguments import add_command, amount, calendar_date, checked
from app.commands.warning import warn
from app.company.current import history, sound_library
from app.exports.text_document import text_grid
from app.exports.text_report import printable
from app.system.errors import InputError
from app.words import values
from app.words.values import BadValueError, folded, shown
from engine.manuals.own_plan import OWN, Basis, CompanyCoverage, CompanyForm, OwnPart, OwnStep, P
from engine.quotes.coverage import Coverage

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(verbs: "Commands") -> None:
    def command(name: str, summary: str, run: Callable[[Namespace], str]) -> ArgumentParser:
        parser = add_command(verbs, name, summary, run)
        metavar = "NUMBER" if name.endswith("form") else "NAME"
        parser.add_argument("name", metavar=metavar, help="as it should print")
        parser.add_argument("--state", metavar="NAME", help="default: all states")
        parser.add_argument(
            "--from", dest="start", metavar="DATE", help="default: every effective date"
        )
        return parser

    step = command("add-step", "add or replace a table of the company's factors", _add_step)
    step.add_argument("file", metavar="FILE", type=Path, help="the facts, then a column a coverage")
    coverage = command("add-coverage", "add or replace a coverage of the company's", _add_coverage)
    add = coverage.add_mutually_exclusive_group(required=True).add_argument
    add("--flat", metavar="AMOUNT", help="dollars a year")
    add("--each-vehicle", metavar="AMOUNT", help="dollars a year for each self-propelled vehicle")
    add("--each-unit", metavar="AMOUNT", help="dollars a year for each --unit")
    add("--percent", metavar="PERCENT", help="of the premiums named by --of")
    add = coverage.add_argument
    add("--unit", metavar="WORD", help="what a quote counts, such as driver")
    add("--of", metavar="COVERAGE", action="append", help="such as liability; repeat it for more")
    add("--trailers", action="store_true", help="--each-vehicle counts trailers too")
    add("--multiplier-of", metavar="COVERAGE", help="the amount is a loss cost, and takes this one")
    add("--minimum", metavar="AMOUNT", help="the least premium of a line")
    add = command("add-form", "add or replace a form of the company's", _add_form).add_argument
    add("title", metavar="TITLE", help="as it should print")
    add("--with", dest="coverage", metavar="COVERAGE", help="default: on every policy")
    add("--edition", metavar="DATE", help="such as 07/26")
    for word in ("step", "coverage", "form"):
        command(f"remove-{word}", f"remove an own {word}", partial(_remove, word))
    add_command(verbs, "plan", "list the company's own steps, coverages and forms", _plan)


def _state(value: object) -> str:
    """As the manuals spell it."""
    from engine.lines.garaging import state_code

    def plain(name: str) -> str:
        return state_code(name) or folded(name)

    states = sorted({manual.entry.state for manual in sound_library().on_hand})
    for state in states:
        if plain(state) == plain(str(value)):
            return state
    raise BadValueError(f"must be a state with a manual ({', '.join(states)}), not {shown(value)}")


def _scope(arguments: Namespace) -> tuple[str, str, date | None]:
    """The name, the state and the start."""
    from app.company.checks import required_name

    name = checked("NAME", required_name, arguments.name)
    state = "" if arguments.state is None else checked("--state", _state, arguments.state)
    return name, state, calendar_date("--from", arguments.start)


def _put(part: P, known: tuple[P, ...]) -> str:
    from app.company.changes import scope
    from app.company.setting_changes import put_setting

    try:
        put_setting(part)
    except BadValueError as error:
        raise InputError(str(error)) from error
    is_known = scope(part) in map(scope, known)
    return f"{printable(history()[-1].summary)}{' (it replaces the last)' if is_known else ''}\n"


def _add_step(arguments: Namespace) -> str:
    from app.company.step_import import read_step
    from app.company.table_warnings import step_doubts

    (name, state, start), company = _scope(arguments), sound_library().company
    step = replace(read_step(arguments.file, name, company.coverages), state=state, start=start)
    said = _put(step, company.steps)
    warn(*(f"Warning: {doubt}" for doubt in step_doubts(step)))
    return said


def _line_kinds(flag: str, names: list[str]) -> tuple[str, ...]:
    from app.company.step_import import coverage_headings, kinds_under
    from engine.quotes.facts import fact_name

    headings = coverage_headings(sound_library().company.coverages)
    kinds = []
    for name in names:
        if not (found := kinds_under(fact_name(name.removeprefix(OWN)), headings)):
            raise InputError(f"{flag}: there is no coverage called {shown(name)}")
        kinds += found
    return tuple(dict.fromkeys(kinds))


def _add_coverage(arguments: Namespace) -> str:
    from app.company.checks import short_name

    name, state, start = _scope(arguments)
    percent = arguments.percent and arguments.percent.strip().removesuffix("%")
    rates: dict[Basis, tuple[str, str | None]] = {
        "flat": ("--flat", arguments.flat),
        "vehicle": ("--each-vehicle", arguments.each_vehicle),
        "unit": ("--each-unit", arguments.each_unit),
        "percent": ("--percent", percent),
    }
    basis = next(each for each, (_, entry) in rates.items() if entry is not None)
    goes_with: dict[str, Basis] = {"unit": "unit", "of": "percent", "trailers": "vehicle"}
    for flag, wanted in goes_with.items():
        if getattr(arguments, flag) and basis != wanted:
            raise InputError(f"--{flag}: has no use without {rates[wanted][0]}")
        if basis == wanted != "vehicle" and not getattr(arguments, flag):
            raise InputError(f"{rates[basis][0]}: needs --{flag}")
    rate: Decimal | None = amount(*rates[basis], values.entered_amount)
    if rate is None:
        raise InputError(f"{rates[basis][0]}: must be filled in")
    like, read = arguments.multiplier_of, values.one_of([*map(str, Coverage)])
    own = CompanyCoverage(
        name,
        basis,
        rate,
        amount("--minimum", arguments.minimum, values.entered_amount),
        checked("--unit", short_name, arguments.unit or ""),
        _line_kinds("--of", arguments.of or []),
        arguments.trailers,
        None if like is None else Coverage(checked("--multiplier-of", read, like)),
        state,
        start,
    )
    return _put(own, sound_library().company.coverages)


def _add_form(arguments: Namespace) -> str:
    from app.company.checks import required_name, short_name

    number, state, start = _scope(arguments)
    kind, *more = (
        [""] if arguments.coverage is None else _line_kinds("--with", [arguments.coverage])
    )
    if more:
        raise InputError(f"--with: must be one coverage, such as {kind}")
    title = checked("TITLE", required_name, arguments.title)
    edition = checked("--edition", short_name, arguments.edition or "")
    form = CompanyForm(number, title, kind, edition, state, start)
    return _put(form, sound_library().company.forms)


def _remove(word: str, arguments: Namespace) -> str:
    """With a date that no version starts on, it stays in force until then."""
    from app.company.setting_changes import drop_setting, put_setting
    from engine.manuals.own_plan import in_force

    (name, state, start), parts = _scope(arguments), getattr(sound_library().company, f"{word}s")
    alike = [each for each in parts if (folded(each.name), each.state) == (folded(name), state)]
    if exact := [each for each in alike if each.start == start]:
        drop_setting(exact[0])
    elif standing := in_force(alike, state, start):
        put_setting(replace(standing[0], start=start, is_withdrawn=True))
    else:
        raise InputError(
            f"The company has no {word} called {shown(name)} for that state and date. "
            "`fleetrate company plan` lists them"
        )
    return f"{printable(history()[-1].summary)}\n"


def _plan(arguments: Namespace) -> str:
    from app.company.lists import settings_grid

    company = sound_library().company
    lists: dict[type, tuple[OwnPart, ...]] = {
        OwnStep: company.steps,
        CompanyCoverage: company.coverages,
        CompanyForm: company.forms,
    }
    grids = [text_grid(settings_grid(kind, parts)) for kind, parts in lists.items() if parts]
    return "\n".join(grids) or "The company has no steps, coverages or forms of its own.\n"
