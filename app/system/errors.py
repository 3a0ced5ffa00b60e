"""The errors that are shown to users."""

from pathlib import Path


class InputError(Exception):
    """Input that cannot be used. The message is for the user, as it stands."""


class FileError(InputError):
    """A file that cannot be used. The message names the file, the place and the cause."""

    def __init__(self, path: Path | str, cause: str, place: str = "") -> None:
        super().__init__(": ".join(part for part in (str(path), place, cause) if part))
        self.path, self.cause, self.place = path, cause, place


def os_cause(error: OSError) -> str:
    return (error.strerror or str(error)).lower()
