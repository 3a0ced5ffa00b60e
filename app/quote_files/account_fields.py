"""The `account` of a quote file, read and written."""

import re
from functools import partial

from app.quote_files.json_fields import PlacedError, Reader, at, list_of, read_fields
from app.words import values
from app.words.values import BadValueError
from engine.quotes.account_details import SET_STATUSES, AccountDetails, Symbols
from engine.quotes.coverage import Coverage
from engine.quotes.symbols import SYMBOLS


def read_symbols(value: object) -> Symbols:
    """A list of numbers, one number, or text such as "7, 8, 9"."""
    if isinstance(value, str):
        value = re.findall(r"[^\s,;/&]+", values.text(value))
    numbers = {str(number): number for number in SYMBOLS}
    given = value if isinstance(value, list) else [value]
    for each in given:
        if str(each) not in numbers:
            wanted = "1 to 9 or 19, or a dealer's 21 to 31"
            raise BadValueError(f"must be {wanted}, not {values.shown(each)}")
    return tuple(sorted({numbers[str(each)] for each in given}))


def _symbols(value: object) -> tuple[tuple[Coverage, Symbols], ...]:
    given = read_fields(value, {coverage.value: read_symbols for coverage in Coverage})
    return tuple((coverage, given[coverage]) for coverage in Coverage if given.get(coverage))


def _texts(most: int, read: Reader, value: object) -> tuple[str, ...]:
    entries = list_of("entry", lambda entry, _: at("text", read, entry), value)
    if len(entries) > most:
        raise PlacedError(f"must have at most {most} entries")
    return tuple(entry for entry in entries if entry is not None)


ACCOUNT_FIELDS: dict[str, Reader] = {
    **dict.fromkeys(("number", "address", "broker", "underwriter"), values.optional_text),
    "quoted_on": values.calendar_date,
    "valid_until": values.calendar_date,
    "conditions": partial(_texts, values.MOST_CONDITIONS, values.optional_text),
    "notes": values.notes,
    "symbols": _symbols,
    "uninsured_motorists_rejected_on": values.calendar_date,
    "status": values.one_of(SET_STATUSES),
    "options": partial(_texts, values.MOST_SCENARIOS, values.text),
}


def read_account(value: object) -> AccountDetails:
    return AccountDetails(**read_fields(value, ACCOUNT_FIELDS))


def account_fields(account: AccountDetails) -> dict[str, object]:
    given = {name: getattr(account, name) for name in account.__struct_fields__}
    given["symbols"] = {coverage.value: symbols for coverage, symbols in account.symbols}
    return {name: value for name, value in given.items() if value}
