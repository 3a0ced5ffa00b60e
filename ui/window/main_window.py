"""The window: one open quote, its menus and its remembered layout."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QDialog, QMainWindow, QWidget

from app.system.settings import load_settings, update_settings
from ui.open_quote.autosave import Autosave
from ui.open_quote.company_retry import CompanyRetry
from ui.open_quote.document import Document
from ui.open_quote.file_commands import FileCommands, blank_result
from ui.parts.entries import entries_settled
from ui.parts.overrides import called_by_qt
from ui.parts.screen_fit import fit_screen
from ui.parts.widgets import column, frame
from ui.window.menus import Menus
from ui.window.recovery_offer import RecoveryOffer
from ui.window.screens import Screens

_SET_UP = ".fleetrate"
_FIRST_SIZE = QSize(1366, 768)
_REMARK_MS = 8000


def _accept_copy(event: QDropEvent) -> None:
    """A move would have the file deleted. On X11 its program goes by the answer during the drag."""
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.document = Document(blank_result(), self)
        self._company_retry = CompanyRetry(self.document)
        self.files = FileCommands(self.document, self)
        self.autosave = Autosave(self.document, self, self.files.version_opened)
        self.recovery = RecoveryOffer(self.files, self.autosave)
        self.screens = Screens(self.document, self.files)
        self.quote_screen = self.screens.quote
        self.menus = Menus(self, self.document, self.files, self.screens)
        self.as_quoted: QWidget | None = None
        self.policy_bar: QWidget | None = None
        self.sample_bar: QWidget | None = None
        self._layout = column(self.recovery, self.screens, spacing=0)
        self._layout.setStretch(1, 1)
        self._centre = frame(self._layout)
        self.setCentralWidget(self._centre)
        self.statusBar().setSizeGripEnabled(False)

        self.setAcceptDrops(True)
        self.quote_screen.welcome.file_wanted.connect(self.files.open)
        self.quote_screen.welcome.example_wanted.connect(self.files.open_example)
        self.quote_screen.welcome.sample_wanted.connect(self.files.open_sample)
        self.quote_screen.welcome.schedule_wanted.connect(
            self.quote_screen.commands.import_schedule
        )
        self.document.changed.connect(self._show_title)
        self.document.changed.connect(self._offer_re_rating)
        self.document.changed.connect(self._warn_of_sample)
        self.document.remarked.connect(self._remark)
        self._warn_of_sample()
        self._show_title()
        self._restore_layout()
        self.quote_screen.focus_start()

    @called_by_qt
    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self._editors_closed() and self.screens.may_close() and self.files.may_leave()):
            event.ignore()
            return
        self.autosave.discard()
        self.recovery.withdraw()
        states = {each.objectName(): each.saveState() for each in self.quote_screen.splitters}
        states["window"] = self.saveGeometry()
        update_settings(layout={name: bytes(state.data()).hex() for name, state in states.items()})

    @called_by_qt
    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.document.follow_company()  # another window may have changed it

    def _editors_closed(self) -> bool:
        """The system can close the window from under an editor, which asks about its own work."""
        editors = [each for each in self.findChildren(QDialog) if hasattr(each, "draft")]
        return all(each.close() for each in editors if each.isVisible())

    def _warn_of_sample(self) -> None:
        results = (self.document.now, self.document.result)
        if self.sample_bar is None and any(each.is_invented for each in results):
            from ui.window.sample_bar import SampleBar

            self.sample_bar = SampleBar(self.document, self._centre)
            self._layout.insertWidget(0, self.sample_bar)

    def _offer_re_rating(self) -> None:
        if self.policy_bar is None and self.document.is_bound:
            from ui.term.policy_bar import PolicyBar

            self.policy_bar = PolicyBar(self.document, self._centre)
            self._layout.insertWidget(1, self.policy_bar)
        if self.as_quoted is None and self.document.can_hold:
            from ui.open_quote.as_quoted import AsQuotedBar

            self.as_quoted = AsQuotedBar(self.document, self._centre)
            self._layout.insertWidget(1, self.as_quoted)

    @called_by_qt
    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if urls and all(url.isLocalFile() for url in urls):
            _accept_copy(event)

    @called_by_qt
    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        _accept_copy(event)

    @called_by_qt
    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls()]
        _accept_copy(event)
        # The program that it came from is frozen until this returns.
        QTimer.singleShot(0, self, lambda: self._take_files(paths))

    def start_with(self, path: Path) -> None:
        """The file that the program was started on. A set-up waits for the window, to ask."""
        if path.suffix.lower() == _SET_UP:
            QTimer.singleShot(0, self, lambda: self._take_set_up(path))
        else:
            self.files.open(path)

    def _take_set_up(self, path: Path) -> None:
        self.screens.go_to("Company")
        company = self.screens.company
        company.tabs.setCurrentWidget(company.profile)
        company.profile.import_set_up(path)

    def _take_files(self, paths: list[Path]) -> None:
        if len(paths) == 1 and paths[0].suffix.lower() == ".json":
            self.files.open(paths[0])
            return
        if len(paths) == 1 and paths[0].suffix.lower() == _SET_UP:
            self._take_set_up(paths[0])
            return
        from ui.importing.commands import import_files

        self.screens.go_to("Quote")
        if entries_settled(self.quote_screen.table):
            import_files(self.quote_screen.table, self.document, paths)

    def _restore_layout(self) -> None:
        stored = load_settings().layout
        states = {name: QByteArray.fromHex(state.encode()) for name, state in stored.items()}
        if not self.restoreGeometry(states.get("window", QByteArray())):
            fit_screen(self, _FIRST_SIZE)
        for splitter in self.quote_screen.splitters:
            if splitter.objectName() in states:
                splitter.restoreState(states[splitter.objectName()])

    def _show_title(self) -> None:
        path = self.document.path
        name = path.name if path else self.document.quote.insured.strip()[:80] or "New quote"
        # To Qt, "[*]" is where the mark of unsaved changes goes, unless it is doubled.
        title = f"{name.replace('[*]', '[*][*]')}[*] – FleetRate"
        if (title, self.document.is_modified) != (self.windowTitle(), self.isWindowModified()):
            self.setWindowTitle(title)
            self.setWindowModified(self.document.is_modified)

    def _remark(self, text: str) -> None:
        self.statusBar().showMessage(text, _REMARK_MS)
