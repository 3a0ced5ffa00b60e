"""Reports cells that read well, but would give a premium that the user does not expect."""

import re

from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.coverage_cells import UNKNOWN
from app.schedule.headings import LABELS
from app.schedule.identities import Values
from app.words.values import shown
from engine.lines.choices import choices
from engine.manuals.manual import Manual

_LEAST_LIKELY_DOLLARS = 200
_GONE = re.compile(r"sold|delet|remov|dispos|retired|total+ed|traded|scrapped|junked", re.I)
_OFFERED = {
    "liability_limit": "liability_limits",
    "liability_deductible": "liability_deductibles",
    "medical_payments": "medical_payments",
    "collision_deductible": "collision_deductibles",
    "other_than_collision_deductible": "other_than_collision_deductibles",
}


def report_cautions(columns: Columns, found: Values, manual: Manual | None) -> None:
    """`manual` is None where the vehicles are for no quote yet."""
    for field in ("cost_new", "stated_amount"):
        if min(filter(None, found[field]), default=_LEAST_LIKELY_DOLLARS) < _LEAST_LIKELY_DOLLARS:
            for place, amount in enumerate(found[field]):
                if amount and amount < _LEAST_LIKELY_DOLLARS:
                    message = f"{LABELS[field]} is only ${amount:,.2f}. Is it in thousands?"
                    columns.problem(place, field, message)
    columns.report("quantity", _several)
    columns.report("status", _gone)
    if manual:
        columns.report("garaging_state", lambda text: _other_state(manual, text))
        _report_terms_not_offered(columns, found, manual)


def _several(text: str) -> str:
    if cells.NOTHING.fullmatch(text) or re.fullmatch(r"1([.,]0+)?", text):
        return ""
    return f"Its quantity is {shown(text)}, but a row is one vehicle. Duplicate or remove it."


def _gone(text: str) -> str:
    return f"Its status is {shown(text)}. Remove it if it is not insured." * bool(_GONE.match(text))


def _other_state(manual: Manual, text: str) -> str:
    names = (manual.entry.state.lower(), manual.id[:2].lower())
    if cells.NOTHING.fullmatch(text) or cells.plain(text).rstrip(".") in names:
        return ""
    return f"It is garaged in {shown(text)}, but {manual.id} rates it as in {manual.entry.state}."


def _report_terms_not_offered(columns: Columns, found: Values, manual: Manual) -> None:
    """A column of last year's premiums, headed "Coll", shows up here."""
    offered = {key: getattr(choices(manual), name) for key, name in _OFFERED.items()}
    lacking = {
        terms: [
            (key, value)
            for key, value in terms
            if offered.get(key) and value not in (None, UNKNOWN, *offered[key])
        ]
        for terms in set(found.get("overrides", ()))
    }
    for place, terms in enumerate(found["overrides"]) if any(lacking.values()) else ():
        for key, value in lacking[terms]:
            sources = (key, key.removesuffix("_deductible"), "physical_damage")
            message = f"{manual.id} has no {LABELS[key].lower()} of ${value:,}."
            columns.problem(place, next(filter(columns.has, sources), key), message)
