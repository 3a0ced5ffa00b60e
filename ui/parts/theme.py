"""The light and dark looks."""

from pathlib import Path
from string import Template

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPalette, QPixmap
from PySide6.QtWidgets import QApplication

from app.system.settings import Theme

# The sheet is drawn over this style. Naming it as an argument is quicker than setting it.
QT_ARGUMENTS = ["fleetrate", "-style", "Fusion"]

_FOLDER = Path(__file__).resolve().parent.parent

# Each colour in light, then in dark. A status has a colour under its own name.
_COLOURS = {
    "window": ("#f1f3f7", "#15181d"),
    "card": ("#ffffff", "#1e232b"),
    "stripe": ("#f7f9fb", "#222831"),
    "field": ("#ffffff", "#272d37"),
    "border": ("#dce1e8", "#313845"),
    "outline": ("#b4bdca", "#505a6b"),
    "text": ("#1b2330", "#e6eaf0"),
    "muted": ("#596577", "#9fabbc"),
    "accent": ("#1f5fbf", "#2f6fd0"),
    "focus": ("#1f5fbf", "#7fb2ff"),
    "selection": ("#dbe8fb", "#2a4164"),
    "notice": ("#fbf3df", "#332d1d"),
    "alert": ("#fdeceb", "#3d2426"),
    "referred": ("#b3261e", "#ff9c94"),
    "judgment": ("#6a3db3", "#c6a8ff"),
    "indicative": ("#845600", "#e9bd63"),
    "rise": ("#b85f0c", "#f0a65a"),
    "saving": ("#176e3c", "#74d39b"),
    "rated": ("#176e3c", "#74d39b"),
}
_ROLES = {
    "window": ["Window"],
    "card": ["Base", "ToolTipBase"],
    "stripe": ["AlternateBase"],
    "field": ["Button"],
    "text": ["WindowText", "Text", "ButtonText", "HighlightedText", "ToolTipText"],
    "muted": ["PlaceholderText"],
    "selection": ["Highlight"],
    "focus": ["Link", "Accent"],
}


def colour(name: str) -> QColor:
    is_dark = QApplication.palette().window().color().lightness() < 128
    return QColor(_COLOURS[name][is_dark])


def app_icon() -> QIcon:
    # PNG throughout, as Qt's SVG plug-in would add to start-up.
    return QIcon(QPixmap(_FOLDER / "icons" / "fleetrate.png"))


def _application() -> QApplication:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    return application


def _colours(theme: Theme) -> dict[str, str]:
    system_is_dark = _application().styleHints().colorScheme() == Qt.ColorScheme.Dark
    is_dark = system_is_dark if theme == "system" else theme == "dark"
    return {name: pair[is_dark] for name, pair in _COLOURS.items()}


def apply_palette(theme: Theme) -> None:
    colours = _colours(theme)
    palette = QPalette(QColor(colours["field"]), QColor(colours["window"]))
    for name, roles in _ROLES.items():
        for role in roles:
            palette.setColor(QPalette.ColorRole[role], QColor(colours[name]))
    for role in _ROLES["text"]:
        disabled = QPalette.ColorGroup.Disabled
        palette.setColor(disabled, QPalette.ColorRole[role], QColor(colours["outline"]))
    QApplication.setPalette(palette)


def apply_theme(theme: Theme) -> None:
    application = _application()
    size = application.font().pointSize()
    style = Template((_FOLDER / "style.qss").read_text(encoding="utf-8")).substitute(
        _colours(theme),
        icons=(_FOLDER / "icons").as_posix(),
        medium=size + 2,
        large=size + 4,
        huge=size + 10,
    )
    if style != application.styleSheet():
        # Without its sheet for a moment, every widget takes up the new palette.
        application.setStyleSheet("")
        apply_palette(theme)
        application.setStyleSheet(style)
