"""Who a quote is for and on what terms it is offered. No premium reads any of it."""

from datetime import date

from msgspec import Struct

from engine.quotes.coverage import Coverage

# The statuses that a user sets. The others follow from the ledger and the dates.
SET_STATUSES = {"declined": "Declined", "lost": "Lost"}

Symbols = tuple[int, ...]


class AccountDetails(Struct, frozen=True):
    number: str | None = None
    address: str | None = None
    broker: str | None = None
    underwriter: str | None = None
    quoted_on: date | None = None
    valid_until: date | None = None
    conditions: tuple[str, ...] = ()  # besides the company's usual ones
    notes: str | None = None  # private: never on a broker's page
    symbols: tuple[tuple[Coverage, Symbols], ...] = ()  # in place of those that follow the lines
    uninsured_motorists_rejected_on: date | None = None
    status: str | None = None
    options: tuple[str, ...] = ()  # the names of the scenarios that the proposal offers

    def for_renewal(self) -> "AccountDetails":
        """What carries to next year's quote: nothing that belongs to the one offer."""
        return AccountDetails(
            address=self.address,
            broker=self.broker,
            underwriter=self.underwriter,
            notes=self.notes,
            symbols=self.symbols,
            uninsured_motorists_rejected_on=self.uninsured_motorists_rejected_on,
        )
