"""Takes only the Qt plug-ins that FleetRate uses. The rest would bring GTK, OpenGL and QML."""

from pathlib import Path

from PyInstaller.utils.hooks.qt import add_qt6_dependencies

_WANTED = {
    *("qwindows", "qcocoa", "qxcb", "qoffscreen"),
    *("composeplatforminputcontextplugin", "ibusplatforminputcontextplugin"),
    "qxdgdesktopportal",  # the desktop's own file dialogs and dark mode, on Linux
    "qjpeg",
}

hiddenimports, _found, datas = add_qt6_dependencies(__file__)
binaries = [
    (source, folder)
    for source, folder in _found
    if "plugins" not in Path(folder).parts or Path(source).stem.removeprefix("lib") in _WANTED
]
