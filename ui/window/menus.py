"""The menu bar."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtGui import QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from app import __version__
from app.quote_files.examples import EXAMPLES, SAMPLE_EXAMPLES
from app.system.settings import Theme, load_settings, update_settings
from ui.open_quote.document import Document
from ui.open_quote.file_commands import FileCommands
from ui.parts.actions import action
from ui.parts.theme import apply_theme
from ui.quote.schedule_columns import STATUS_MEANINGS, status_word
from ui.quote.tabs import MERITS, SECTIONS
from ui.window.screens import SCREEN_KEYS, Screens

_KEY = QKeySequence.StandardKey
_THEMES: dict[Theme, str] = {"system": "As the &system", "light": "&Light", "dark": "&Dark"}
_ABOUT = (
    f"FleetRate {__version__}\n\nRates US commercial auto insurance from ISO-style manuals, "
    "offline.\n\nThe loss costs and factors are ISO's, for use under your own ISO licence. "
    "FleetRate is not endorsed by ISO.\n\nBuilt with Qt for Python, under the LGPL version 3."
)
_STATUSES = "\n\n".join(
    [
        *(f"{status_word(status)}\n{meaning}" for status, meaning in STATUS_MEANINGS.items()),
        "A total leaves referred lines out. Strict mode refers every indicative line.",
    ]
)


class Menus(QObject):
    def __init__(
        self, window: QMainWindow, document: Document, files: FileCommands, screens: Screens
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._files = window, document, files
        self._screens = screens
        bar = window.menuBar()
        self._fill_file(bar.addMenu("&File"))
        self.undo = action(self, "&Undo", self._undo, _KEY.Undo)
        self.redo = action(self, "&Redo", self._redo, _KEY.Redo, "Ctrl+Y", "Ctrl+Shift+Z")
        bar.addMenu("&Edit").addActions([self.undo, self.redo])
        vehicle = bar.addMenu("Vehi&cle")
        screens.quote.commands.fill(vehicle)
        vehicle.addSeparator()
        vehicle.addActions(screens.quote.gaps.all)
        screens.tabs.currentChanged.connect(
            lambda: screens.quote.commands.set_in_sight(screens.name == "Quote")
        )
        self._fill_view(bar.addMenu("&View"))
        bar.addMenu("&Help").addActions(
            [
                action(self, "User &guide", self._open_guide, _KEY.HelpContents, "F1"),
                action(self, "What the &statuses mean", partial(self._tell, _STATUSES)),
                action(self, "&About FleetRate", partial(self._tell, _ABOUT)),
            ]
        )
        screens.steps_changed.connect(self._name_steps)
        self._name_steps()

    def _fill_file(self, menu: QMenu) -> None:
        files = self._files
        menu.addAction(action(self, "&New quote", files.new, _KEY.New))
        menu.addAction(action(self, "&Open…", files.open, _KEY.Open))
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent)
        names = EXAMPLES | SAMPLE_EXAMPLES
        examples = [action(self, name, partial(files.open_example, name)) for name in names]
        menu.addMenu("Open an &example").addActions(examples)
        menu.addAction(action(self, "&Load the sample company", files.open_sample))
        menu.addAction(action(self, "Renew for next &year", self._screens.renew))
        menu.addSeparator()
        menu.addAction(action(self, "&Save", files.save, _KEY.Save))
        menu.addAction(action(self, "Save &as…", files.save_as, _KEY.SaveAs, "Ctrl+Shift+S"))
        menu.addSeparator()
        quote = self._screens.quote
        menu.addAction(
            action(
                self, "&Import a schedule or ACORD forms…", quote.commands.import_schedule, "Ctrl+I"
            )
        )
        export = quote.commands.export_schedule
        menu.addMenu("Export the sche&dule").addActions(
            [
                action(self, "For E&xcel…", partial(export, "xlsx")),
                action(self, "As &CSV…", partial(export, "csv")),
                action(self, "Blank &template…", partial(export, "xlsx", is_template=True)),
            ]
        )
        menu.addSeparator()
        outputs = (
            action(
                self, "&Print or save as PDF…", lambda: self._screens.current.print(), _KEY.Print
            ),
            action(self, "Print the rating &worksheet…", partial(quote.print, "Rating worksheet")),
            action(self, "Export to E&xcel…", partial(quote.export, "xlsx"), "Ctrl+E"),
            action(self, "Export to &CSV…", partial(quote.export, "csv")),
        )
        menu.addActions(outputs)
        menu.addSeparator()
        menu.addAction(action(self, "&Quit", self._window.close, _KEY.Quit, "Ctrl+Q"))

    def _fill_view(self, menu: QMenu) -> None:
        for name, key in SCREEN_KEYS.items():
            menu.addAction(action(self, f"&{name}", partial(self._screens.go_to, name), key))
        menu.addSeparator()
        for number, name in enumerate((*SECTIONS, MERITS), start=1):
            menu.addAction(action(self, name, partial(self._go_to_section, name), f"Alt+{number}"))
        menu.addSeparator()
        menu.addAction(self._screens.quote.side.command)
        self.strict = menu.addAction("S&trict mode: refer indicative lines")
        self.strict.setCheckable(True)
        self.strict.toggled.connect(self._document.set_strict)
        menu.addSeparator()
        themes, group, chosen = (
            menu.addMenu("&Appearance"),
            QActionGroup(self),
            load_settings().theme,
        )
        for theme, text in _THEMES.items():
            choice = group.addAction(action(self, text, partial(self._choose_theme, theme)))
            choice.setCheckable(True)
            choice.setChecked(theme == chosen)
            themes.addAction(choice)

    def _go_to_section(self, name: str) -> None:
        self._screens.quote.sections.go_to(name)
        self._screens.go_to("Quote")

    def _undo(self) -> None:
        if steps := self._screens.steps:
            steps.undo()

    def _redo(self) -> None:
        if steps := self._screens.steps:
            steps.redo()

    def _name_steps(self) -> None:
        steps = self._screens.steps
        undone, redone = (steps.undo_label, steps.redo_label) if steps else (None, None)
        for command, verb, step in ((self.undo, "&Undo", undone), (self.redo, "&Redo", redone)):
            command.setText(f"{verb} {step.replace('&', '&&')}" if step else verb)
            command.setEnabled(step is not None)

    def _list_recent(self) -> None:
        self.recent.clear()
        for path in map(Path, load_settings().recent_files):
            text = f"{path.name}  —  {path.parent}".replace("&", "&&")
            self.recent.addAction(action(self.recent, text, partial(self._files.open, path)))
        if self.recent.isEmpty():
            self.recent.addAction("No recent quotes").setEnabled(False)

    def _choose_theme(self, theme: Theme) -> None:
        update_settings(theme=theme)
        apply_theme(theme)

    def _open_guide(self) -> None:
        from ui.help.viewer import open_guide

        open_guide(self._window)

    def _tell(self, text: str) -> None:
        from ui.parts.dialogs import tell

        tell(self._window, text)
