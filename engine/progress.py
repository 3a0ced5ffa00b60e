"""How long work reports its progress."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

# Told the steps done and their total. It may raise to cancel the work.
Progress = Callable[[int, int], None]


def unwatched(done: int, total: int) -> None:
    """Progress that nobody is waiting on."""


def tracked(items: Sequence[T], progress: Progress) -> Iterator[T]:
    for done, item in enumerate(items):
        progress(done, len(items))
        yield item


def stretch(progress: Progress, start: int, end: int) -> Progress:
    """For a piece of work that takes the whole from `start` to `end` percent."""
    return lambda done, total: progress(start + (end - start) * done // max(total, 1), 100)
