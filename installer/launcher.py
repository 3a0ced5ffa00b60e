"""The bundle's one script. The name that it was run by says which program is wanted."""

import os
import sys
from pathlib import Path

if __name__ == "__main__":
    qt = Path(__file__).parent / "PySide6" / ("" if sys.platform == "win32" else "Qt")
    os.environ["QT_PLUGIN_PATH"] = str(qt / "plugins")  # not those of another program's Qt
    if sys.platform == "win32":
        import ctypes

        # The setup program looks for this name, and will not replace a FleetRate that is running.
        ctypes.windll.kernel32.CreateMutexW(None, False, "FleetRateIsRunning")
    # On Linux one program is a link to the other, so only the typed name tells them apart.
    program = Path(sys.argv[0]) if sys.platform == "linux" else Path(sys.executable).resolve()
    if "desktop" in program.name.lower():
        from ui.desktop import main
    else:
        from app.cli import main
    sys.exit(main())
