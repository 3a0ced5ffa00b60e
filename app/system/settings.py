"""What the window remembers between runs."""

from contextlib import suppress
from pathlib import Path
from typing import Literal

import msgspec
from msgspec import Struct

from app.system.errors import FileError
from app.system.files import MEGABYTE, read_text, write_atomically
from app.system.home import home_folder

FORMAT = 1
MOST_RECENT_FILES = 10

Theme = Literal["system", "light", "dark"]
Paper = Literal["letter", "a4"]


class Settings(Struct, frozen=True):
    format: int = FORMAT
    theme: Theme = "system"
    recent_files: tuple[str, ...] = ()
    layout: dict[str, str] = {}
    paper: Paper = "letter"
    page_legend: str = ""
    schedule_layouts: dict[str, tuple[str, ...]] = {}  # each column's field, by the headings
    columns: dict[str, bool] = {}  # of the schedule, where the user has shown or hidden one
    account_folders: tuple[str, ...] = ()
    legend_reminded: bool = False


def _path() -> Path:
    return home_folder() / "settings.json"


def _stored() -> dict[str, object] | None:
    """The file's fields, even those of a later version. None if it cannot be used."""
    try:
        if not _path().exists():
            return {}
        fields = msgspec.json.decode(read_text(_path(), MEGABYTE), type=dict[str, object])
        msgspec.convert(fields, Settings)
    except (FileError, OSError, msgspec.DecodeError, RecursionError):
        return None
    return fields


def load_settings() -> Settings:
    return msgspec.convert(_stored() or {}, Settings)


def update_settings(**changes: object) -> None:
    """Reads first, so that two windows keep each other's changes.

    A preference that cannot be stored is not worth stopping a quote for.
    """
    with suppress(FileError, OSError, UnicodeError, msgspec.MsgspecError):
        home_folder().mkdir(parents=True, exist_ok=True)
        stored = _stored()
        if stored is None:
            _path().open("rb").close()  # one that is only out of reach is not damaged
            _path().replace(_path().with_name("settings.damaged.json"))
        fields = {"format": FORMAT, **(stored or {}), **changes}
        data = msgspec.json.format(msgspec.json.encode(fields))
        msgspec.json.decode(data, type=Settings)  # or every other setting would go with it
        if len(data) <= MEGABYTE:
            write_atomically(_path(), data)


def remember_file(path: Path) -> None:
    name = str(path.absolute())
    recent = load_settings().recent_files
    if recent[:1] != (name,):
        others = [other for other in recent if other != name]
        update_settings(recent_files=[name, *others][:MOST_RECENT_FILES])
