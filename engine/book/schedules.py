"""A quote's vehicles, parted by the manual that rates them."""

from collections.abc import Iterable, Iterator, Sequence

from engine.book.result import Dollars
from engine.manuals.manual import Manual
from engine.plans.policy import Policy
from engine.quotes.quote import Quote, Vehicle


class Schedule:
    """A quote's vehicles on one manual, which are at `rows` of the whole."""

    codes: list[str | None]
    premiums: Dollars

    def __init__(self, policy: Policy, vehicles: Sequence[Vehicle], rows: Sequence[int]) -> None:
        self.policy, self.vehicles, self.rows = policy, vehicles, rows


def by_state(quote: Quote, policy: Policy) -> Iterator[Schedule]:
    if not policy.states:
        yield Schedule(policy, quote.vehicles, range(len(quote.vehicles)))
        return
    rows: dict[str, list[int]] = {manual.id: [] for manual in policy.manuals}
    for row, vehicle in enumerate(quote.vehicles):
        rows[vehicle.manual or quote.manual].append(row)
    for name, own in rows.items():
        yield Schedule(policy.of(name), [quote.vehicles[row] for row in own], own)


def by_manual(schedules: Iterable[Schedule]) -> list[list[Schedule]]:
    pools: dict[Manual, list[Schedule]] = {}
    for schedule in schedules:
        pools.setdefault(schedule.policy.manual, []).append(schedule)
    return list(pools.values())
