"""The one quiet notice for the whole quote."""

from PySide6.QtCore import QMetaMethod, Qt, Signal
from PySide6.QtWidgets import QFrame

from engine.lines.notices import notices
from engine.lines.result import QuoteResult
from ui.parts.widgets import OneLineLabel, button, column, label, row


class NoticeBar(QFrame):
    finish_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("notice")
        self._shown: QuoteResult | None = None
        self.brief = OneLineLabel()
        self.whole = label(wrap=True)
        self.whole.hide()
        self.toggle = button("Read all", self._toggle, "link")
        self.finish = button("Finish this quote", self.finish_wanted.emit, "link")
        self.finish.setToolTip("Lists the figures that it needs from the company")
        self.finish.hide()
        said = column(self.brief, self.whole)
        layout = row(said, self.finish, self.toggle, margins=(10, 3, 6, 3))
        layout.setStretch(0, 1)
        for link in (self.finish, self.toggle):
            layout.setAlignment(link, Qt.AlignmentFlag.AlignTop)
        self.setLayout(layout)

    def show_result(self, result: QuoteResult) -> None:
        if result is self._shown:  # only the selection has changed
            return
        self._shown, said = result, notices(result)
        self.brief.setText(" ".join(said))
        self.whole.setText("\n".join(f"•  {notice}" for notice in said))
        is_led = self.isSignalConnected(QMetaMethod.fromSignal(self.finish_wanted))
        is_unfinished = is_led and any(line.is_unfinished for line in result.lines)
        if result.quote.ledger:  # only a referred line can still be priced
            is_unfinished = is_unfinished and not result.complete
        self.finish.setText("Supply the figures" if result.quote.ledger else "Finish this quote")
        self.finish.setVisible(is_unfinished)
        self.toggle.setVisible(bool(said))
        self.setVisible(bool(said) or is_unfinished)

    def _toggle(self) -> None:
        opening = self.whole.isHidden()
        self.whole.setVisible(opening)
        self.brief.setVisible(not opening)
        self.toggle.setText("Show less" if opening else "Read all")
