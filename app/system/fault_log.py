"""The log of unexpected errors, in the per-user folder."""

import platform
import traceback
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from app import __version__
from app.system.files import MEGABYTE
from app.system.home import home_folder


def log_path() -> Path:
    return home_folder() / "errors.log"


def log_fault(error: BaseException) -> str:
    """Returns a sentence that tells the user where the details are."""
    heading = (
        f"{datetime.now():%Y-%m-%d %H:%M:%S}  FleetRate {__version__}, "
        f"{platform.system()} {platform.release()}, Python {platform.python_version()}"
    )
    try:
        path = log_path()
        path.parent.mkdir(parents=True, exist_ok=True)
        with suppress(OSError):  # there is none yet, or another program holds it
            if path.stat().st_size > MEGABYTE:
                path.replace(path.with_name("errors.old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            log.write(f"{heading}\n{''.join(traceback.format_exception(error))}\n")
    except (OSError, RuntimeError):  # the second, when the user has no home folder
        cause = traceback.format_exception_only(error)[-1].strip()[:200]
        return f"No log could be written. For whoever supports FleetRate, the error is: {cause}"
    return f"For whoever supports FleetRate, the details are in {path}"
