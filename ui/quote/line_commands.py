"""The commands on a line, which may be a vehicle's or an additional coverage's."""

from typing import TYPE_CHECKING

from engine.lines.result import Line
from engine.premiums.experience_base import waits_on_base
from engine.quotes.coverage import Coverage
from ui.open_quote.document import Document
from ui.quote.schedule_table import ScheduleTable
from ui.quote.tabs import EXTRAS, VEHICLES, QuoteTabs
from ui.quote.worksheet import Worksheet

if TYPE_CHECKING:
    from ui.quote.extras_page import ExtrasPage


class LineCommands:
    def __init__(
        self, document: Document, table: ScheduleTable, worksheet: Worksheet, sections: QuoteTabs
    ) -> None:
        self._document, self._table = document, table
        self._worksheet, self._sections = worksheet, sections

    def enter_judgment(self) -> None:
        if self._sections.name == EXTRAS:
            self._extras().worksheet.enter_judgment()
        else:
            self._sections.go_to(VEHICLES)
            self._worksheet.enter_judgment()

    def go_to_next_referred(self) -> None:
        self._table.end_typing()
        document, end = self._document, len(self._document.result.vehicles)
        if not (referred := self._referred()):
            return
        if self._sections.name == EXTRAS:
            here = (end, self._extras().at)
        else:
            here = (min(document.rows[:1], default=-1), self._worksheet.tabs.currentIndex())
        row, place = next((at for at in referred if at > here), referred[0])
        if (row,) != document.rows and not self._table.may_move():
            return
        if row == end:
            page = self._extras()
            page.table.selectRow(place)
            page.table.setFocus()
        else:
            self._sections.go_to(VEHICLES)
            document.select((row,))
            self._worksheet.show_coverage(Coverage(document.selected[0].lines[place].coverage))

    def _referred(self) -> list[tuple[int, int]]:
        """Each line's row and place. The additional coverages are a row after the vehicles'."""
        result = self._document.result
        rows = [*(each.lines for each in result.vehicles), [each.line for each in result.extras]]
        lines: dict[tuple[int, int], Line] = {
            (row, place): line
            for row, own in enumerate(rows)
            for place, line in enumerate(own)
            if line.premium is None
        }
        shown = {*self._table.schedule.rows, len(result.vehicles)}
        places = [at for at in lines if at[0] in shown] or list(lines)
        return [at for at in places if not all(map(waits_on_base, lines[at].gaps))] or places

    def _extras(self) -> "ExtrasPage":
        from ui.quote.extras_page import ExtrasPage

        self._sections.go_to(EXTRAS)
        page = self._sections.page
        assert isinstance(page, ExtrasPage)
        return page
