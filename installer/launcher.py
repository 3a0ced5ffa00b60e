"""The bundle's one script. The name that it was run by says which program is wanted."""

import sys
from pathlib import Path

if __name__ == "__main__":
    # On Linux one program is a link to the other, so only the typed name tells them apart.
    program = Path(sys.argv[0]) if sys.platform == "linux" else Path(sys.executable).resolve()
    if "desktop" in program.name.lower():
        from ui.desktop import main
    else:
        from app.cli import main
    sys.exit(main())
