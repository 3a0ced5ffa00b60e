"""The columns that hold a fact that the company's own steps go by."""

import re
from collections.abc import Sequence
from functools import partial

from app.company.current import current_library
from app.schedule import cells
from app.schedule.columns import Columns
from app.schedule.identities import Values
from app.words.fact_values import LONGEST, typed_fact
from engine.lines.own_steps import BUILT_IN_KEYS
from engine.quotes.facts import FACT, Facts, FactValue, fact_name, fact_title

_EXPORTED = re.compile(r"fact: *(.+)", re.I)
_OUTCOME = "Until you enter it, the vehicle has the policy's."


def company_fact_fields() -> list[str]:
    """Of every state and date."""
    keys = (key for step in current_library().company.steps for key in step.keys)
    return [FACT + key for key in dict.fromkeys(keys) if key not in BUILT_IN_KEYS]


def exported_heading(field: str) -> str:
    """It reads back as that fact on any computer."""
    return f"Fact: {fact_title(field.removeprefix(FACT))}"


def exported_field(heading: str) -> str:
    name = fact_name(found[1]) if (found := _EXPORTED.fullmatch(heading)) else ""
    return FACT + name if 0 < len(name) <= LONGEST and name not in BUILT_IN_KEYS else ""


def with_fact_fields(fields: Sequence[str], headings: Sequence[str], unsure: set[int]) -> list[str]:
    """A column that is surely another field's stays so: `read_facts` reads it as well."""
    known, taken = company_fact_fields(), list(fields)
    for column, heading in enumerate(headings):
        named = FACT + fact_name(heading)
        is_free = not fields[column] or column in unsure
        field = exported_field(heading) or (named if named in known and is_free else "")
        if field and field not in taken:
            taken[column] = field
            unsure.discard(column)
    return taken


def _value(name: str, text: str) -> FactValue | None:
    """A placeholder must not pass for a value that takes the "All other" row."""
    if cells.SHEET_ERROR.fullmatch(text) or re.fullmatch(r"tb[ad]|\?+", text, re.I):
        raise cells.wrong("a value", text)
    is_blank = cells.NOTHING.fullmatch(text) and text.lower() != "none"
    return None if is_blank else typed_fact(name, text)


def read_facts(columns: Columns) -> Values:
    known, fields = company_fact_fields(), [field for field in columns.layout.fields if field]
    sources = {FACT + fact_name(columns.heading(field)): field for field in fields}
    sources = {
        fact: field
        for fact, field in sources.items()
        if fact in known and not field.startswith(FACT)
    }
    sources |= {f: f for f in (*known, *fields) if f.startswith(FACT) and columns.has(f)}
    if not sources:
        return {}
    names = sorted(fact.removeprefix(FACT) for fact in sources)
    read = (columns.read(sources[FACT + n], partial(_value, n), outcome=_OUTCOME) for n in names)
    rows = list(zip(*read, strict=True))
    shared: dict[object, Facts] = {
        row: tuple((n, value) for n, value in zip(names, row, strict=True) if value is not None)
        for row in set(rows)
    }
    return {"facts": [shared[row] for row in rows]}
