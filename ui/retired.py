"""Released names that have no more to do. Programs that call them keep working."""

from collections.abc import Iterator
from contextlib import contextmanager


def load_qt() -> None:
    pass


@contextmanager
def quick_enums() -> Iterator[None]:
    yield
