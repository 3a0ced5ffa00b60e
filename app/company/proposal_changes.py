"""Records a change to what the company prints on its proposals."""

from msgspec.structs import replace

from app.company.current import sound_library
from app.company.setting_changes import drop_setting, put_setting
from app.documents.proposal_parts.forms import known_forms
from app.words.values import BadValueError, shown
from engine.manuals.proposal_settings import FormEdition, ProposalWording


def change_wording(**fields: object) -> None:
    old = sound_library().company.wording
    new = replace(old, **fields)
    if new != old:
        drop_setting(old) if new == ProposalWording() else put_setting(new)


def change_edition(form: str, edition: str | None) -> None:
    """`form` is its number, with or without the spaces. With no edition, it has none."""
    library = sound_library()
    numbers = {_squeezed(each.number): each.number for each in known_forms(library)}
    number = numbers.get(_squeezed(form))
    if number is None:
        raise BadValueError(f"No proposal lists a form {shown(form)}")
    old = next((each for each in library.company.editions if each.number == number), None)
    if edition and FormEdition(number, edition) != old:
        put_setting(FormEdition(number, edition))
    elif old and not edition:
        drop_setting(old)


def _squeezed(number: str) -> str:
    return "".join(filter(str.isalnum, number)).upper()
