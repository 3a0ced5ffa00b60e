"""Text in other alphabets: whether it must be shaped, and whether any font has its letters."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from PySide6.QtGui import QFontMetricsF

JOINERS = "\u200c\u200d"  # which Persian and the Indian scripts spell with
# Combining accents, and the scripts from Hebrew to Balinese and their presentation forms.
_SHAPED = re.compile("[\u0300-\u036f\u0590-\u1cff\ua800-\uabff\ufb1d-\ufefc]")
_MOST_NAMED = 8
_lacking: ContextVar[dict[str, None] | None] = ContextVar("lacking", default=None)


def needs_shaping(text: str) -> bool:
    return not text.isascii() and _SHAPED.search(text) is not None


def note_letters(text: str, metrics: QFontMetricsF) -> None:
    if (lacking := _lacking.get()) is not None:
        letters = (each for each in text if not each.isascii() and each.isprintable())
        lacking.update((each, None) for each in letters if not metrics.inFontUcs4(ord(each)))


class LackingLetters(dict[str, None]):
    @property
    def warning(self) -> str:
        """Empty if none is lacking. It gives their numbers, as they may not show here either."""
        named = ", ".join(f"{each} (U+{ord(each):04X})" for each in list(self)[:_MOST_NAMED])
        return named and (
            f"No font on this computer has {named}{', …' * (len(self) > _MOST_NAMED)}, so the "
            "pages show boxes there. Install a font for that alphabet, or spell the text in Latin "
            "letters."
        )


@contextmanager
def watching_letters() -> Iterator[LackingLetters]:
    """Gathers those of the text that this thread lays out meanwhile."""
    lacking = LackingLetters()
    token = _lacking.set(lacking)
    try:
        yield lacking
    finally:
        _lacking.reset(token)
