"""The top of the window: who is quoted, and the total."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from app.words import wording
from engine.lines.by_state import is_several, subtotals_by_state
from engine.lines.notices import counted
from engine.lines.result import QuoteResult
from ui.parts.widgets import OneLineLabel, column, label, row, tooltip


def _places(result: QuoteResult) -> list[str]:
    """The manual and territory or, with several states, each one's subtotal."""
    if not is_several(result):
        own = result.policy.of(None)
        where = f"territory {own.territory}" if own.territory else "no territory"
        return [own.manual.entry.title, where]
    return [
        f"{name} {wording.subtotal_amount(each)}"
        + wording.PARTIAL * bool(each.referred and each.priced)
        for name, each in subtotals_by_state(result).items()
    ]


class Header(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.insured = OneLineLabel("title")
        self.summary = OneLineLabel("muted")
        self.caption = label(style="muted")
        self.left_out = label(style="problem")
        self.total = label(style="total")
        self.total.setAccessibleName("Total")
        for figure in (self.caption, self.left_out):
            figure.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        layout = row(
            column(self.insured, self.summary, spacing=1),
            column(self.caption, self.left_out, spacing=0),
            self.total,
            margins=(4, 0, 6, 0),
            spacing=12,
        )
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_rating(self) -> None:
        self.total.setText("Rating…")

    def show_result(self, result: QuoteResult) -> None:
        quote, policy = result.quote, result.policy
        self.insured.setText(quote.insured.strip() or "New quote")
        facts = [
            *_places(result),
            f"{counted(len(quote.vehicles), 'vehicle')} ({wording.fleet_summary(result)})",
            *filter(None, [wording.rates_of(result)]),
            *(["strict mode"] if policy.strict else []),
        ]
        self.summary.setText(" · ".join(facts))
        self.summary.setToolTip(tooltip(self.summary.text()) if is_several(result) else "")
        self.caption.setText(wording.total_label(result) + ", as quoted" * bool(result.as_quoted))
        self.left_out.setText(wording.left_out(result.referred))
        self.left_out.setVisible(not result.complete)
        self.total.setText(wording.dollars(result.total))
        self.total.setAccessibleDescription(f"{self.total.text()} {self.left_out.text()}".strip())
