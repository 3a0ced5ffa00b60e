"""The one error that is shown to users as it stands."""

from pathlib import Path


class FileError(Exception):
    """A file that cannot be used. The message names the file, the place and the cause."""

    def __init__(self, path: Path | str, cause: str, place: str = "") -> None:
        super().__init__(": ".join(part for part in (str(path), place, cause) if part))
        self.path, self.cause, self.place = path, cause, place


def os_cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
