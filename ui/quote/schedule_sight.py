"""Which vehicles a filter leaves in sight. As in a spreadsheet, an edit does not take one away."""

from collections.abc import Callable, Iterable, Sequence

from app.editing.unread_cells import rows_followed
from engine.lines.result import QuoteResult

Filter = Callable[[QuoteResult], Iterable[int]]


class Sight:
    def __init__(self, passing: Filter, result: QuoteResult) -> None:
        self._passing, self._vehicles = passing, result.quote.vehicles
        self.rows = sorted(passing(result))

    def follow(self, result: QuoteResult, selected: Sequence[int]) -> None:
        """A new vehicle is in sight if it passes the filter, or is selected."""
        before, after = self._vehicles, result.quote.vehicles
        if after is before:
            return
        moved, self._vehicles = rows_followed(before, after), after
        rows = {moved[row] for row in self.rows if row in moved}
        if new := set(range(len(after))).difference(moved.values()):
            rows |= new.intersection([*self._passing(result), *selected])
        self.rows = sorted(rows)
