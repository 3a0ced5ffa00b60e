"""The per-user folder that holds settings and recovery files."""

import os
from pathlib import Path


def home_folder() -> Path:
    if chosen := os.environ.get("FLEETRATE_HOME"):
        return Path(chosen).expanduser()
    import platformdirs

    return platformdirs.user_data_path("FleetRate", appauthor=False)
