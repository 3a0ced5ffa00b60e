"""Retakes docs/images from the real window, along the tour: `python -m tools.take_pictures`."""

import io
import json
import os
import sys
from collections import Counter
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtGui import QFont, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QDialog, QTabBar, QWidget

from app import cli
from app.quote_files.examples import example_path
from ui.importing.commands import import_files
from ui.parts.theme import QT_ARGUMENTS, apply_theme
from ui.window.main_window import MainWindow

ROOT = Path(__file__).resolve().parent.parent
SCHEDULE = ROOT / "examples" / "schedule.csv"
_SIZE = (1366, 768)
_SETTLE_MS = 700
_MOST_WAITS = 40
_SHADE = 0xF8F8F8  # colours that agree in these bits look alike
_EXTRAS = (
    {"id": "x1", "coverage": "non_ownership", "employees": 18},
    {"id": "x2", "coverage": "tapes", "autos": 2},
    {"id": "x3", "coverage": "rental_reimbursement", "peril": "collision", "autos": 7}
    | {"daily_limit": 50, "days": 30},
)


def _in_256_colours(picture: QImage) -> QImage:
    """The file is then a third of the size."""
    picture = picture.convertToFormat(QImage.Format.Format_RGB32)
    shades: dict[int, int] = {}
    for colour, _ in Counter(memoryview(bytes(picture.constBits())).cast("I")).most_common():
        shades.setdefault(colour & _SHADE, colour)
    return picture.convertToFormat(QImage.Format.Format_Indexed8, list(shades.values())[:256])


def _take(widget: QWidget, name: str) -> None:
    widget.resize(*_SIZE)
    QTest.qWait(_SETTLE_MS)
    picture = _in_256_colours(widget.grab().toImage())
    if not picture.save(str(ROOT / "docs" / "images" / f"{name}.png"), quality=0):
        sys.exit(f"{name}.png could not be written.")


def _click(window: QWidget, text: str) -> None:
    """A button or a tab in sight, once it is there."""
    for _ in range(_MOST_WAITS):
        QTest.qWait(_SETTLE_MS)
        for button in window.findChildren(QAbstractButton):
            if button.isVisible() and button.text().replace("&", "").startswith(text):
                return button.click()
        for bar in window.findChildren(QTabBar):
            for at in range(bar.count()):
                if bar.isVisible() and bar.tabText(at).replace("&", "").startswith(text):
                    return bar.setCurrentIndex(at)
    sys.exit(f"The window shows no {text}.")


def _take_dialog(name: str, **answers: str) -> None:
    for _ in range(_MOST_WAITS):
        QTest.qWait(_SETTLE_MS)
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QDialog) and not dialog.inherits("QProgressDialog"):
            for box in dialog.findChildren(QComboBox):
                if box.isVisible() and (answer := answers.get(box.accessibleName())):
                    QTest.keyClicks(box, answer)
            _take(dialog, name)
            return dialog.done(0)
    sys.exit(f"No dialog opened for {name}.png.")


def _changed_policy(folder: Path) -> Path:
    policy = folder / "policy.json"
    change = ["change", str(example_path("Contractor")), "--on", "2027-05-01"]
    with redirect_stdout(io.StringIO()):
        cli.main([*change, "--set", "liability_limit=2000000", "--save", str(policy)])
    return policy


def _quote_with_extras(folder: Path) -> Path:
    quote = folder / "extras.json"
    content = json.loads(example_path("Contractor").read_bytes()) | {"extras": _EXTRAS}
    quote.write_text(json.dumps(content), encoding="utf-8")
    return quote


def _tour(window: MainWindow, folder: Path) -> None:
    import_files(window.quote_screen.table, window.document, [SCHEDULE])
    _take_dialog("import", Use="S", Radius="L")
    window.files.open_example("Contractor")
    _take(window, "quote")
    _click(window, "Print or save")
    _take_dialog("proposal")
    window.screens.go_to("Company")
    _click(window, "Tables")
    _take(window, "company")
    window.screens.go_to("Compare")
    _click(window, "Higher deductibles")
    _take(window, "compare")
    window.document.undo()
    window.statusBar().clearMessage()
    window.files.open(policy := _changed_policy(folder))
    _click(window, "Changes")
    _take(window, "changes")
    window.files.open(_quote_with_extras(folder))
    _click(window, "Additional coverages")
    _take(window, "additional-coverages")
    window.screens.go_to("Review")
    _click(window, "Prior trends")
    _take(window, "review")
    window.screens.renew(policy)
    _take(window, "renewal")


def main() -> None:
    with TemporaryDirectory() as home:
        os.environ.update(FLEETRATE_HOME=home, QT_QPA_PLATFORM="offscreen")
        application = QApplication(QT_ARGUMENTS)
        font = application.font()
        font.setStyleStrategy(QFont.StyleStrategy.NoSubpixelAntialias)
        application.setFont(font)
        window = MainWindow()
        apply_theme("light")
        window.resize(*_SIZE)
        window.show()
        _tour(window, Path(home))
        window.autosave.discard()
        application.quit()


if __name__ == "__main__":
    main()
