"""The commands for what an import left missing or guessed, and the line that offers them."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QFrame, QWidget

from engine.lines.notices import counted
from engine.lines.result import QuoteResult
from ui.open_quote.document import Document
from ui.parts.actions import action
from ui.parts.entries import entries_settled
from ui.parts.widgets import OneLineLabel, button, row


class GapActions(QObject):
    def __init__(self, document: Document, schedule: QWidget) -> None:
        super().__init__(schedule)
        self._document, self._schedule = document, schedule
        self.ask = action(self, "Ask the &broker…", self._ask)
        self.estimate = action(self, "&Estimate costs…", self._estimate)
        self.review = action(self, "Review g&uesses…", self._review)
        self.all = [self.ask, self.estimate, self.review]

    def _ask(self) -> None:
        from ui.importing.gaps import ask_the_broker

        if entries_settled(self._schedule):
            ask_the_broker(self._schedule, self._document)

    def _estimate(self) -> None:
        from ui.importing.gaps import estimate_costs

        if entries_settled(self._schedule):
            estimate_costs(self._schedule, self._document)

    def _review(self) -> None:
        from ui.importing.guesses import GuessesDialog

        if not any(vehicle.guesses for vehicle in self._document.quote.vehicles):
            self._document.remarked.emit("No vehicle has a guess to confirm.")
        elif entries_settled(self._schedule):
            GuessesDialog(self._schedule.window(), self._document).open()


class GapLine(QFrame):
    """In sight only while there is something to ask, estimate or confirm."""

    def __init__(self, document: Document, commands: GapActions) -> None:
        super().__init__()
        self._shown: object = None
        self.remark = OneLineLabel("hint")
        self._buttons = [button(c.text().replace("&", ""), c.trigger, "link") for c in commands.all]
        layout = row(self.remark, *self._buttons, margins=(10, 0, 6, 0))
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.hide()
        document.changed.connect(lambda: self._show(document.result))

    def _show(self, result: QuoteResult) -> None:
        if result is self._shown:
            return
        self._shown = result
        waiting = [each for each in result.vehicles if each.referred] if result.referred else []
        uncosted = sum(
            each.vehicle.cost_new is None and each.vehicle.stated_amount is None for each in waiting
        )
        unclassed = sum(each.vehicle_class is None for each in waiting)
        undated = sum(each.vehicle.model_year is None for each in waiting)
        marked = [v for v in result.quote.vehicles if v.guesses or v.estimated_from]
        estimated = sum(bool(v.estimated_from) and v.stated_amount is None for v in marked)
        guessed = sum(bool(vehicle.guesses) for vehicle in marked)
        counts = {
            **{"no class": unclassed, "no year": undated, "no cost new": uncosted},
            **{"an estimated cost": estimated, "a guess": guessed},
        }
        said = [(name, count) for name, count in counts.items() if count]
        # One vehicle that is being typed in needs no advice.
        is_wanted = bool(estimated or guessed) or max(counts.values()) > 1
        self.setVisible(is_wanted)
        if is_wanted:
            (name, count), *rest = said
            others = "".join(f", {count:,} with {name}" for name, count in rest)
            self.remark.setText(f"{counted(count, 'vehicle')} with {name}{others}")
            offers = (True, uncosted, guessed)
            for each, is_offered in zip(self._buttons, offers, strict=True):
                each.setVisible(bool(is_offered))
