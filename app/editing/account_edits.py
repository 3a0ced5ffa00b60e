"""Edits to the account, which move no premium."""

import secrets
from datetime import date

from msgspec.structs import replace

from app.editing.edits import change_quote
from app.editing.history import Draft
from engine.quotes.account_details import Symbols
from engine.quotes.coverage import Coverage

_UNMISTAKABLE = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"


def offered_number(today: date) -> str:
    """Laptops share no counter, so its end is random: one of about 900,000 for the day."""
    return f"Q-{today:%y%m%d}-{''.join(secrets.choice(_UNMISTAKABLE) for _ in range(4))}"


def change_account(draft: Draft, **fields: object) -> Draft:
    return change_quote(draft, account=replace(draft.quote.account, **fields))


def change_symbols(draft: Draft, coverage: Coverage, symbols: Symbols | None) -> Draft:
    """With none, the coverage's symbols follow its lines again."""
    chosen = dict(draft.quote.account.symbols) | {coverage: symbols}
    return change_account(draft, symbols=tuple((c, chosen[c]) for c in Coverage if chosen.get(c)))
