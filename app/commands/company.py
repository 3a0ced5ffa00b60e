"""fleetrate company"""

from argparse import Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from app.commands import own_steps, proposal_settings
from app.commands.arguments import add_command, check_targets, checked, manual_named
from app.commands.warning import warn
from app.company.current import company_path, history, sound_library
from app.company.sample import SAMPLE_QUOTE, load_sample, remove_sample
from app.exports.text_document import text_grid
from app.exports.text_report import printable
from app.saving.outputs import present_bytes, refusal, write_output
from app.system.errors import InputError
from app.words.values import BadValueError

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(commands: "Commands") -> None:
    summary = "share the company's set-up, add to it, or list and revert its changes"
    group = commands.add_parser("company", help=summary, description=f"{summary.capitalize()}.")
    verbs = group.add_subparsers(title="commands", metavar="COMMAND", required=True)
    export = add_command(verbs, "export", "write the whole set-up as one file", _export)
    export.add_argument("file", metavar="OUT", type=Path, help="the file to write")
    imports = add_command(verbs, "import", "replace the set-up with a colleague's", _import)
    imports.add_argument("file", metavar="FILE", type=Path, help="an exported set-up")
    manual = add_command(verbs, "add-manual", "start a state on a manual's plan", _add_manual)
    manual.add_argument("id", metavar="ID", help="its short name, such as CO-2027")
    manual.add_argument("--state", metavar="NAME", required=True, help="such as Colorado")
    like = "the manual whose plan it takes, and whose factors stand in"
    manual.add_argument("--like", metavar="MANUAL", required=True, help=like)
    add_command(verbs, "history", "list the changes, newest first", _history)
    revert = add_command(verbs, "revert", "take one change back", _revert)
    revert.add_argument("number", metavar="NUMBER", type=int, help="its number in the history")
    add_command(verbs, "publish", "put the draft's changes in force", _publish)
    add_command(verbs, "discard-draft", "drop the changes that are not published", _discard)
    summary = "guard the set-up against accidental edits (this is no security)"
    add_command(verbs, "lock", summary, lambda _: _lock(True))
    add_command(verbs, "unlock", "let the set-up be edited again", lambda _: _lock(False))
    summary = "rate with the sample company's invented figures, and keep your own set-up as it is"
    load = add_command(verbs, "load-sample", summary, _load_sample)
    load.add_argument("--save", metavar="OUT", type=Path, help="write its sample quote too")
    add_command(
        verbs, "remove-sample", "go back to your own set-up", lambda _: f"{remove_sample()}.\n"
    )
    own_steps.register(verbs)
    proposal_settings.register(verbs)


def _add_manual(arguments: Namespace) -> str:
    from app.company import checks
    from app.company.new_manual import start_manual
    from app.company.state_settings import not_carried

    name = checked("ID", checks.manual_id, arguments.id)
    state = checked("--state", checks.required_name, arguments.state)
    like = manual_named(arguments.like, None).entry
    try:
        own = start_manual(name, state, like.plan, like.id, like.no_fault)
    except BadValueError as error:
        raise InputError(str(error)) from error
    then = f"`fleetrate tables import {name} all FILE` brings its tables in from a workbook."
    library = sound_library()
    lacking = not_carried(library.company, library.manual(like.id), library.manual(name))
    said = (f"New manual {name}: {own.title}", then, *(f"Note: {each}" for each in lacking))
    return "".join(f"{printable(line)}\n" for line in said)


def _load_sample(arguments: Namespace) -> str:
    if arguments.save:
        if present_bytes(arguments.save) not in (b"", SAMPLE_QUOTE.read_bytes()):
            raise refusal(arguments.save, "another file, which would be lost")
        write_output(arguments.save, SAMPLE_QUOTE.read_bytes())
    return f"{load_sample()}.\n" + (f"Wrote {arguments.save}\n" if arguments.save else "")


def _publish(arguments: Namespace) -> str:
    from app.company.draft_review import review
    from app.company.publishing import drafted, library_if_published, publish

    records = drafted()
    said = [f"Published: {each.summary}" for each in records]
    said += [f"Note: {each}" for each in review(records, library_if_published(None)).warnings]
    publish()
    return "".join(f"{printable(each)}\n" for each in said)


def _discard(arguments: Namespace) -> str:
    from app.company.publishing import discard

    discard()
    return "The draft is discarded.\n"


def _lock(is_on: bool) -> str:
    from app.company.lock import NO_SECURITY
    from app.company.publishing import set_lock

    return f"{set_lock(is_on)}.{f' {NO_SECURITY}' if is_on else ''}\n"


def _export(arguments: Namespace) -> str:
    from app.company.sharing import shared_bytes

    check_targets([arguments.file], [company_path()])
    write_output(arguments.file, shared_bytes())
    return f"Wrote {arguments.file}\n"


def _import(arguments: Namespace) -> str:
    from app.company.import_warnings import import_warnings
    from app.company.sharing import import_shared, read_shared

    theirs = read_shared(arguments.file)
    warnings, summary = import_warnings(theirs), import_shared(theirs)
    if warnings:
        warnings[0] = f"Warning: {warnings[0]}"
        warnings.append(f"`fleetrate company revert {len(history())}` takes the import back.")
        warn(*warnings)
    return f"{printable(summary)}\n"


def _history(arguments: Namespace) -> str:
    from app.company.lists import history_grid

    records = history()
    return text_grid(history_grid(records)) if records else "The company has made no changes.\n"


def _revert(arguments: Namespace) -> str:
    from app.company.setting_changes import revert

    return f"{printable(revert(arguments.number))}\n"
