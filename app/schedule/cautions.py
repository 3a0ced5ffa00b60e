"""Reports cells that read well, but would give a premium that the user does not expect."""

import re
from collections.abc import Callable

from app.schedule import cells, class_cells
from app.schedule.columns import Columns
from app.schedule.coverage_cells import UNKNOWN
from app.schedule.headings import LABELS
from app.schedule.identities import Values
from app.words.values import BadValueError, shown
from engine.classes.class_catalog import ClassCatalog, whole_catalog
from engine.classes.class_picker import class_picker
from engine.lines.choices import choices
from engine.manuals.manual import Manual

_LEAST_LIKELY_DOLLARS = 200
_MOST_DAYS_TAUGHT = 200
_OTHER = "other"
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
                    columns.problem(place, field, message, f"{LABELS[field]} is very low.")
    columns.report("quantity", _several)
    _report_days_taught(columns, found)
    if manual:
        _report_terms_not_offered(columns, found, manual)


def report_unused_facets(columns: Columns, found: Values, manual: Manual) -> None:
    """A class code has its own use and radius, which a column of them may contradict."""
    catalog = whole_catalog(manual)
    for field, read in (("use", class_cells.use), ("radius", class_cells.radius)):
        if not (columns.has(field) and columns.has("class_code")):
            continue
        if re.search(r"\bkm\b|kilom", columns.heading(field), re.I):
            read = class_cells.radius_in_kilometres
        pairs = list(zip(found["class_code"], columns.texts(field), strict=True))
        odd = {pair: _unused(catalog, field, read, *pair) for pair in set(pairs)}
        for place, pair in enumerate(pairs) if any(odd.values()) else ():
            if not odd[pair] or (odd[pair] == _OTHER and columns.is_typed(place, "class_code")):
                continue
            if odd[pair] == _OTHER:
                message = f"Its class code has another {field}, so {shown(pair[1])} is not used."
                columns.problem(place, field, message, f"Its class code has another {field}.")
            elif "reference" in columns.layout.fields and place not in columns.unreadable(field):
                columns.problem(place, field, f"{LABELS[field]} {odd[pair]}.")


def _unused(
    catalog: ClassCatalog, field: str, read: Callable[[str], str | None], code: str, text: str
) -> str:
    """Why the cell cannot be read, or that it is not the code's."""
    own = catalog.find(code)
    offered = class_picker(catalog).choices(field, own)
    try:
        said = read(text.strip()) if text.strip() and offered[1:] else None
    except BadValueError as error:
        return str(error)
    return _OTHER if said in offered and said != getattr(own, field) else ""


def _several(text: str) -> str:
    if cells.NOTHING.fullmatch(text) or re.fullmatch(r"1([.,]0+)?", text):
        return ""
    return f"Its quantity is {shown(text)}, but a row is one vehicle. Duplicate or remove it."


def _report_days_taught(columns: Columns, found: Values) -> None:
    as_entered = columns.texts("as_entered")
    for place, days in (
        enumerate(found["school_term_days"]) if columns.has("school_term_days") else ()
    ):
        is_meant = as_entered[place] or columns.is_typed(place, "school_term_days")
        if days and days <= _MOST_DAYS_TAUGHT and not is_meant:
            message = (
                f"Are its {days} school days those taught? The term runs from the first day to "
                "the last, and counts weekends and holidays."
            )
            columns.problem(place, "school_term_days", message)


def _report_terms_not_offered(columns: Columns, found: Values, manual: Manual) -> None:
    """A column of last year's premiums, headed "Coll", shows up here."""
    offered = {key: getattr(choices(manual), name) for key, name in _OFFERED.items()}
    lacking = {
        terms: [
            (key, value)
            for key, value in terms
            if offered.get(key) and value not in (None, UNKNOWN, *offered[key])
            if (key, value) != ("collision_deductible", 0)  # reported as not bought, perhaps
        ]
        for terms in set(found.get("overrides", ()))
    }
    for place, terms in enumerate(found["overrides"]) if any(lacking.values()) else ():
        for key, value in lacking[terms]:
            sources = (key, key.removesuffix("_deductible"), "physical_damage")
            message = f"{manual.id} has no {LABELS[key].lower()} of ${value:,}."
            columns.problem(place, next(filter(columns.has, sources), key), message)
