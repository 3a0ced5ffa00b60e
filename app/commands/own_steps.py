"""fleetrate company add-step, remove-step and plan"""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.commands.arguments import add_command, calendar_date, checked
from app.company.current import history, sound_library
from app.exports.text_document import text_grid
from app.exports.text_report import printable
from app.system.errors import InputError
from app.words.values import BadValueError, folded, shown
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnPart, OwnStep

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(verbs: "Commands") -> None:
    add = add_command(verbs, "add-step", "add or replace a table of the company's factors", _add)
    remove = add_command(verbs, "remove-step", "remove an own step", _remove)
    for parser in (add, remove):
        parser.add_argument("name", metavar="NAME", help="as the worksheet shows it")
        parser.add_argument("--state", metavar="NAME", help="default: all states")
        parser.add_argument(
            "--from", dest="start", metavar="DATE", help="default: every effective date"
        )
    add.add_argument("file", metavar="FILE", type=Path, help="the facts, then a column a coverage")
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


def _named(arguments: Namespace) -> OwnStep:
    """With no table."""
    from app.company.checks import required_name

    name = checked("NAME", required_name, arguments.name)
    state = "" if arguments.state is None else checked("--state", _state, arguments.state)
    return OwnStep(name, (), (), (), state, calendar_date("--from", arguments.start))


def _add(arguments: Namespace) -> str:
    from app.company.changes import scope
    from app.company.setting_changes import put_setting
    from app.company.step_import import read_step

    named, company = _named(arguments), sound_library().company
    step = read_step(arguments.file, named.name, company.coverages)
    step = replace(step, state=named.state, start=named.start)
    try:
        put_setting(step)
    except BadValueError as error:
        raise InputError(str(error)) from error
    is_known = scope(step) in map(scope, company.steps)
    return f"{printable(history()[-1].summary)}{' (it replaces the last)' if is_known else ''}\n"


def _remove(arguments: Namespace) -> str:
    """With a date that no version starts on, the step stays in force until then."""
    from app.company.changes import scope
    from app.company.setting_changes import drop_setting, put_setting
    from engine.manuals.own_plan import in_force

    named, steps = _named(arguments), sound_library().company.steps
    alike = [s for s in steps if scope(replace(s, start=named.start)) == scope(named)]
    if exact := [step for step in alike if step.start == named.start]:
        drop_setting(exact[0])
    elif standing := in_force(alike, named.state, named.start):
        put_setting(replace(standing[0], start=named.start, is_withdrawn=True))
    else:
        raise InputError(
            f"The company has no step called {shown(named.name)} for that state and date. "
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
