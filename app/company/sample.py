"""The sample company: invented rates that stand in front of the real set-up while it is loaded.

It is never written to company.db. Its figures are the files in `sample_company`: `settings.json`
has parts as a shared set-up does, `tables` a folder a manual, and `steps` a file a step.
"""

from pathlib import Path

from app.system.errors import FileError, InputError, os_cause
from app.system.files import file_version, write_atomically
from app.system.home import home_folder

FOLDER = Path(__file__).resolve().parent / "sample_company"
SAMPLE_QUOTE = FOLDER / "quote.json"


def _switch() -> Path:
    return home_folder() / "sample-company-loaded"


def is_sample_loaded() -> bool:
    return file_version(_switch()) is not None


def load_sample() -> str:
    try:
        _switch().parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(_switch(), f"cannot be saved ({os_cause(error)})") from error
    write_atomically(_switch(), b"While this file is here, FleetRate uses its sample company.\n")
    return "The sample company is loaded. Its figures are invented, and your own set-up is kept"


def remove_sample() -> str:
    try:
        _switch().unlink(missing_ok=True)
    except OSError as error:
        raise FileError(_switch(), f"cannot be removed ({os_cause(error)})") from error
    return "The sample company is removed"


def refuse_under_sample(what: str) -> None:
    if is_sample_loaded():
        raise InputError(
            f"{what} while the sample company is loaded, so that its invented figures never mix "
            "with real ones. Choose Remove the sample company, or run `fleetrate company "
            "remove-sample`"
        )
