"""The per-user folder that holds settings and recovery files."""

import os
from pathlib import Path


def home_folder() -> Path:
    if chosen := os.environ.get("FLEETRATE_HOME"):
        return Path(os.path.expanduser(chosen))  # noqa: PTH111 - this never raises
    import platformdirs

    return platformdirs.user_data_path("FleetRate", appauthor=False)
