"""fleetrate company wording, and fleetrate company edition"""

from argparse import Namespace
from typing import TYPE_CHECKING

from app.commands.arguments import add_command, checked
from app.company.current import sound_library
from app.documents.blocks import Document, Section
from app.system.errors import InputError
from app.words.values import BadValueError

if TYPE_CHECKING:
    from app.commands.arguments import Commands


def register(verbs: "Commands") -> None:
    wording = add_command(verbs, "wording", "show or set what every proposal says", _wording)
    for flag, about in (
        ("--address", "a line of the address"),
        ("--condition", "a usual condition"),
    ):
        wording.add_argument(flag, metavar="TEXT", action="append", help=f"{about}; repeat it")
    wording.add_argument("--closing", metavar="TEXT", help="the paragraph under the conditions")
    wording.add_argument("--offer-days", metavar="DAYS", type=int, help="how long an offer stands")
    edition = add_command(verbs, "edition", "show or set the forms' edition dates", _edition)
    edition.add_argument("form", metavar="FORM", nargs="?", help='its number, as "CA 00 01"')
    edition.add_argument("edition", metavar="EDITION", nargs="?", help='as 11/20; "" removes it')


def _wording(arguments: Namespace) -> str:
    from app.company import proposal_wording as read
    from app.company.proposal_changes import change_wording
    from app.documents.proposal_parts.wording_summary import wording_summary
    from app.exports.text_document import text_document

    fields: dict[str, object] = {}
    if arguments.address:
        fields["address"] = checked("--address", read.address, "\n".join(arguments.address))
    if arguments.condition:
        fields["conditions"] = checked(
            "--condition", read.conditions_by_line, "\n".join(arguments.condition)
        )
    if arguments.closing is not None:
        fields["closing"] = checked("--closing", read.closing, arguments.closing)
    if arguments.offer_days is not None:
        fields["offer_days"] = checked("--offer-days", read.offer_days, arguments.offer_days)
    change_wording(**fields)
    blocks = wording_summary(sound_library().company.wording)
    return text_document(Document("", [Section(blocks, ("", ""), "")]))


def _edition(arguments: Namespace) -> str:
    from app.company import proposal_wording as read
    from app.company.proposal_changes import change_edition
    from app.documents.proposal_parts.forms import forms_grid, known_forms
    from app.exports.text_document import text_grid

    if arguments.form is not None:
        if arguments.edition is None:
            raise InputError('EDITION: is needed after a form, as 11/20, or "" to remove it')
        edition = arguments.edition and checked("EDITION", read.edition, arguments.edition)
        try:
            change_edition(arguments.form, edition)
        except BadValueError as error:
            raise InputError(f"{error}. `fleetrate company edition` lists them") from error
    return text_grid(forms_grid(known_forms(sound_library()), with_blanks=True))
