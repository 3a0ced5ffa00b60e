"""Our packages have everyday names, which a file beside a user's script can take first."""

import sys
from importlib.util import find_spec
from pathlib import Path

PACKAGES = ("engine", "app", "ui")


def check_names() -> None:
    ours = Path(__file__).resolve().parent.parent
    for name in PACKAGES:
        loaded = sys.modules.get(name)
        spec = None if loaded else find_spec(name)
        origin = getattr(loaded, "__file__", None) or (spec.origin if spec else None)
        if origin and Path(origin).resolve().parent != ours / name:
            raise ImportError(
                f'FleetRate has a package called "{name}", and {origin} hides it. Rename that, '
                "or run the script with `python -P`, which does not look beside it for modules."
            )
