"""Shows a document's pages, and prints or saves those very pages."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QDialog, QWidget

from app.company.current import page_legend
from app.company.letterhead import with_letterhead
from app.documents.blocks import Document
from app.documents.layout import lay_out
from app.documents.lettering import watching_letters
from app.documents.page import PAPER_SIZES, Layout
from app.documents.painting import paint_page, pdf_bytes
from app.system.settings import Paper, load_settings, update_settings
from app.words import values
from engine.lines.notices import counted
from engine.progress import Progress
from ui.output.exporting import export
from ui.parts.entries import may_output
from ui.parts.fields import ChoiceField, TextField, in_toolbar
from ui.parts.overrides import called_by_qt
from ui.parts.progress import run_with_progress
from ui.parts.widgets import button, column, label, row, scrolled

# Takes the company's legend.
Builder = Callable[[str, Progress], Document]

_PAPER_NAMES: dict[Paper, str] = {"letter": "Letter", "a4": "A4"}
_ZOOM = 1.45
_GAP = 14


class _Pages(QWidget):
    """Paints only the pages in sight."""

    def __init__(self) -> None:
        super().__init__()
        self.shown = Layout("", "letter", [])

    def show_layout(self, layout: Layout) -> None:
        self.shown, page = layout, self._sheet(0)
        self.setMinimumSize(page.width() + 2 * _GAP, self._sheet(len(layout.pages)).top())
        self.update()

    @called_by_qt
    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(event.rect(), Qt.GlobalColor.darkGray)
            for number, page in enumerate(self.shown.pages):
                if (sheet := self._sheet(number)).intersects(event.rect()):
                    painter.fillRect(sheet, Qt.GlobalColor.white)
                    painter.translate(sheet.topLeft())
                    paint_page(painter, page, _ZOOM)
                    painter.resetTransform()

    def _sheet(self, number: int) -> QRect:
        width, height = (round(side * _ZOOM) for side in PAPER_SIZES[self.shown.paper])
        return QRect((self.width() - width) // 2, _GAP + number * (height + _GAP), width, height)


class Preview(QDialog):
    def __init__(self, parent: QWidget, name: str, builders: Mapping[str, Builder]) -> None:
        """`name` suggests the PDF's, and `builders` are the documents to choose from."""
        super().__init__(parent)
        self._name, self._builders = name, builders
        settings = load_settings()
        self._choice, self._paper, self._legend = "", settings.paper, page_legend()
        self._typed_legend = self._legend
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Print or save")

        self.documents, self.paper = ChoiceField(), ChoiceField(_PAPER_NAMES.__getitem__)
        self.legend = TextField(
            values.page_legend, hint="Your company's line for the foot of each page"
        )
        self.legend.setMaxLength(values.MOST_LEGEND)
        self.documents.offer(list(builders))
        self.paper.offer(list(_PAPER_NAMES))
        in_toolbar(self.documents, "Document", 190)
        in_toolbar(self.paper, "Paper", 80)
        self.legend.setAccessibleName("Legend")
        self.count, self.pages = label(style="muted"), _Pages()
        self._area = scrolled(self.pages)
        self._area.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._area.setAccessibleName("Pages")
        buttons = [
            button("&Save as PDF…", self._save),
            button("&Print…", self._print, "primary"),
            button("Close", self.reject),
        ]
        caption = label("&Document", "muted")
        caption.setBuddy(self.documents)
        tools = row(
            caption,
            self.documents,
            self.paper,
            self.legend,
            self.count,
            *buttons,
            margins=(10, 8, 10, 8),
        )
        tools.setStretch(3, 1)
        self.lacking = label(style="problem", wrap=True)
        self.lacking.setContentsMargins(10, 0, 10, 8)
        self.lacking.hide()
        self._column = column(tools, self.lacking, self._area, spacing=0)
        self.setLayout(self._column)
        self.resize(min(1060, parent.window().width()), parent.window().height() - 30)

        self.documents.edited.connect(
            lambda choice: self._rebuild(choice, self._paper, self._legend)
        )
        self.paper.edited.connect(lambda paper: self._rebuild(self._choice, paper, self._legend))
        self.legend.edited.connect(lambda legend: setattr(self, "_typed_legend", legend))
        self.legend.finished.connect(self._take_legend)

    def open_on(self, choice: str) -> None:
        if may_output(self.parentWidget() or self):
            self._rebuild(choice, self._paper, self._legend)
        if self._choice:
            self.open()
            self._area.setFocus()
        else:
            self.deleteLater()

    def put_over_pages(self, panel: QWidget) -> None:
        self._column.insertWidget(1, panel)
        self._column.setStretchFactor(self._area, 1)

    def lay_out_again(self) -> None:
        self._rebuild(self._choice, self._paper, self._legend)

    def laid_out(self, choice: str) -> None:
        """For a subclass: that document's pages are now in sight."""

    def may_issue(self, choice: str) -> bool:
        """For a subclass: before the pages are saved or printed."""
        return True

    def issued(self, choice: str) -> None:
        """For a subclass: after they are."""

    def _take_legend(self) -> None:
        if self._typed_legend != self._legend:
            legend, self._typed_legend = self._typed_legend, self._legend
            self._rebuild(self._choice, self._paper, legend)

    def _rebuild(self, choice: str, paper: Paper, legend: str) -> None:
        """Cancelled, it leaves the pages and the choices as they were."""

        def work(progress: Progress) -> tuple[Layout, str]:
            document = with_letterhead(self._builders[choice](legend, progress))
            with watching_letters() as lacking:
                return lay_out(document, paper, progress), lacking.warning

        parent = self if self.isVisible() else self.parentWidget() or self
        if done := run_with_progress(parent, "Laying out the pages…", work):
            layout, warning = done
            self.lacking.setText(warning)
            self.lacking.setVisible(bool(warning))
            if (paper, legend) != (self._paper, self._legend):
                update_settings(paper=paper, page_legend=legend)
            if choice != self._choice:
                self._area.verticalScrollBar().setValue(0)
            self._choice, self._paper = choice, paper
            self._legend = self._typed_legend = legend
            self.pages.show_layout(layout)
            self.count.setText(counted(len(layout.pages), "page"))
            self.laid_out(choice)
        self.documents.show_value(self._choice or choice, afresh=True)
        self.paper.show_value(self._paper, afresh=True)
        self.legend.show_value(self._legend, afresh=True)

    def _save(self) -> None:
        self._take_legend()
        if not self.may_issue(self._choice):
            return
        layout, name = self.pages.shown, f"{self._name} - {self._choice.lower()}"
        if path := export(self, name, "pdf", lambda progress: pdf_bytes(layout, progress)):
            self.count.setText(f"Saved {path.name[:30]}")
            self.issued(self._choice)

    def _print(self) -> None:
        from ui.output.printing import print_layout

        self._take_legend()
        if self.may_issue(self._choice) and print_layout(self, self.pages.shown):
            self.issued(self._choice)
