"""A quote file as a row of the list of accounts, and the ways to narrow that list."""

from collections.abc import Iterable
from datetime import date, timedelta
from enum import StrEnum

from msgspec import Struct

from app.accounts.policy_mark import PolicyMark
from engine.renewals.steps import RateChange


class AccountStatus(StrEnum):
    QUOTED = "quoted"
    BOUND = "bound"
    DECLINED = "declined"
    LOST = "lost"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    UNREADABLE = "unreadable"


_OPEN = (AccountStatus.QUOTED, AccountStatus.BOUND)
_SHORTEST_VIN = 4  # less would be found in any fleet


class Listing(Struct, frozen=True, omit_defaults=True, gc=False):
    """`status` is what the file says, whatever the date, and it lapses on `lapses`."""

    path: str
    version: str = ""
    status: AccountStatus = AccountStatus.UNREADABLE
    lapses: date | None = None
    insured: str = ""
    number: str = ""
    broker: str = ""
    effective: date | None = None
    expiration: date | None = None
    vehicles: int | None = None
    vins: str = ""  # as `squeezed`, a line each
    premium: int | None = None
    referred: int = 0
    is_renewal: bool = False
    rate_change: RateChange | None = None
    is_invented: bool = False
    note: str = ""
    follows_company: bool = False  # so it is read again when the company's rates change
    mark: PolicyMark | None = None
    renews: PolicyMark | None = None

    @property
    def saved_at(self) -> int:
        return int(self.version.split()[1]) if self.version.count(" ") == 2 else 0

    def status_on(self, today: date) -> AccountStatus:
        has_lapsed = self.status in _OPEN and self.lapses is not None and self.lapses <= today
        return AccountStatus.EXPIRED if has_lapsed else self.status

    def expires_within(self, days: int, today: date) -> bool:
        is_near = self.expiration is not None and self.expiration <= today + timedelta(days)
        return is_near and self.status_on(today) in _OPEN

    def has(self, words: Iterable[str]) -> bool:
        """Each is squeezed, so that "q2027" finds Q-2027-14, and "obrien" O'Brien."""
        names = "\n".join(map(squeezed, (self.insured, self.number, self.broker)))
        names = self.path.casefold() if self.status is AccountStatus.UNREADABLE else names
        return all(w in names or (len(w) >= _SHORTEST_VIN and w in self.vins) for w in words)


def squeezed(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))


def narrowed(
    listings: Iterable[Listing],
    today: date,
    search: str = "",
    status: AccountStatus | None = None,
    days: int | None = None,
) -> list[Listing]:
    words = list(filter(None, map(squeezed, search.split())))
    return [
        each
        for each in listings
        if (not status or each.status_on(today) is status)
        and (not days or each.expires_within(days, today))
        and (not words or each.has(words))
    ]
