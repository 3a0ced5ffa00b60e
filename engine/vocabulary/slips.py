"""Finds the word that a slip of the keys was meant for."""

from collections.abc import Iterable

_LONG_WORD = 9


def meant_for(word: str, known: Iterable[str]) -> str | None:
    """A letter dropped, added, changed or swapped, or two in a long word. The first must hold."""
    from rapidfuzz import distance, process

    # Of two as near, the longer: a dropped letter is the commonest slip.
    alike = sorted((each for each in known if each[0] == word[0]), key=len, reverse=True)
    most = 1 + (len(word) >= _LONG_WORD)
    found = process.extractOne(word, alike, scorer=distance.OSA.distance, score_cutoff=most)
    return found[0] if found else None
