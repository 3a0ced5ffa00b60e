"""Sets a PDF's words in lines, and takes out what is printed on every page."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import groupby, pairwise, takewhile

from app.sheets.lines import TYPED_RULE, Line, Piece, Word
from app.sheets.pdf_page import Printed
from app.sheets.pdf_rules import Rule

_LEAST_EDGES = 4  # fewer are a frame, and no table
_MOST_MARGIN_LINES = 6
_FOOTNOTE_MARK = re.compile(r"[\d*†‡,()]{1,3}|[a-z]")
_PAGE_NUMBER = re.compile(r"\b(?:page|pg\.?|p\.):? ?\d+(?: ?(?:of|/) ?\d+)?|\b\d+ of \d+$", re.I)
_BARE_NUMBER = re.compile(r"[-– ]*\d{1,3}(?: ?/ ?\d{1,3})?[-– ]*")


def lines_of(words: list[Printed], across: list[Rule], down: list[Rule], page: int) -> list[Line]:
    levels = _levels(_without_footnote_marks(words))
    has_spaces = any(word.space for word in words)
    places = [rule.place for rule in across]
    strikes: set[Rule] = set()
    lines = []
    for level in levels:
        if TYPED_RULE.fullmatch("".join(word.text for word in level)):
            continue
        height = sorted(word.bottom - word.top for word in level)[len(level) // 2]
        middle = sorted(word.top + word.bottom for word in level)[len(level) // 2] / 2
        first, last = (bisect_left(places, middle + height * way) for way in (-0.2, 0.25))
        edges = [rule.place for rule in down if rule.start < middle < rule.end]
        edges = edges if len(edges) >= _LEAST_EDGES else []
        pieces = _pieces(_without_footnote_marks(level), edges, has_spaces)
        for word in (word for piece in pieces for word in piece.words):
            for rule in across[first:last]:
                if rule.start - 1 <= word.left and word.right <= rule.end + 2:
                    word.is_struck = True
                    strikes.add(rule)
        lines.append(Line(_in_cells(pieces, edges), middle, height, page, is_ruled=bool(edges)))
    width = max((w.right for w in words), default=0) - min((w.left for w in words), default=0)
    dividers = [
        rule for rule in across if rule.end - rule.start > width / 3 and rule not in strikes
    ]
    places = [rule.place for rule in dividers]
    for line in lines:
        line.band = bisect_right(places, line.middle)
        if line.is_ruled and line.band:
            above = dividers[line.band - 1]
            sides = [
                rule.place for rule in down if rule.start + 2 < above.place < line.middle < rule.end
            ]
            line.shares_cell = any(not above.start - 3 < side < above.end + 3 for side in sides)
    return lines


def _without_footnote_marks(words: list[Printed]) -> list[Printed]:
    """A small raised figure just after a word is no part of it."""

    def is_mark(before: Printed, word: Printed) -> bool:
        height = before.bottom - before.top
        return (
            word.bottom - word.top < height * 0.85
            and before.top < word.bottom < before.bottom - height * 0.2
            and abs(word.left - before.right) < height * 0.4
            and bool(_FOOTNOTE_MARK.fullmatch(word.text))
        )

    return words[:1] + [word for before, word in pairwise(words) if not is_mark(before, word)]


def _levels(words: list[Printed]) -> list[list[Printed]]:
    levels: list[list[Printed]] = []
    reach = float("-inf")
    for word in sorted(words, key=lambda word: word.top + word.bottom):
        middle = (word.top + word.bottom) / 2
        if middle > reach:
            levels.append([])
            reach = middle + (word.bottom - word.top) * 0.35
        levels[-1].append(word)
    return [sorted(level, key=lambda word: word.left) for level in levels]


def _pieces(level: list[Printed], edges: list[float], has_spaces: bool) -> list[Piece]:
    """Text that overflows its cell lies over the next, and stays with the word before it."""
    pieces: list[Piece] = []
    for word in level:
        height = word.bottom - word.top
        widest = word.space * 1.5 if has_spaces else height * 0.35
        own = Word(word.text, word.left, word.right)
        for piece in reversed(pieces[-2:]):
            gap = word.left - piece.right
            is_spaced = (word.space or not has_spaces) and -0.1 * height < gap <= widest
            is_divided = bisect_left(edges, piece.right - 0.5) < bisect_left(edges, word.left + 0.5)
            is_amount = piece.text == "$" and word.text[0] in "0123456789-("
            if (is_spaced or is_amount) and not is_divided:
                # The accounting format sets the sign far from its figure.
                sign = Word(f"${word.text}", piece.left, word.right)
                piece.words, piece.right = [sign] if is_amount else [*piece.words, own], word.right
                break
        else:
            pieces.append(Piece([own], word.left, word.right))
    return pieces


def _in_cells(pieces: list[Piece], edges: list[float]) -> list[Piece]:
    cells = []
    for at, some in groupby(pieces, key=lambda piece: bisect_right(edges, piece.left + 1)):
        if 0 < at < len(edges):
            words = [word for piece in some for word in piece.words]
            cells.append(Piece(words, edges[at - 1] + 1, edges[at] - 1))
        else:
            cells += some
    return cells


def without_margins(pages: list[list[Line]]) -> tuple[list[Line], list[str]]:
    """The lines without page headers and footers, and the texts of those, once each.

    The first page keeps its header, which is the title.
    """
    widest = max((len(line.pieces) for page in pages for line in page), default=0)
    margins = [(_margin(page, widest), _margin(page[::-1], widest)) for page in pages]
    seen = Counter(key for head, foot in margins for key in set(map(_key, head + foot)))
    kept: list[Line] = []
    texts: dict[str, None] = {}
    for page, (head, foot) in zip(pages, margins, strict=True):
        for at, line in enumerate(page):
            is_marginal = at < len(head) or at >= len(page) - len(foot)
            is_repeated = seen[_key(line)] >= max(len(pages) - 1, 2)
            if not is_marginal:
                kept.append(line)
            elif at in (0, len(page) - 1) and _is_bare_page_number(line, page):
                continue
            elif not (is_repeated or _PAGE_NUMBER.search(line.text)) or (
                page is pages[0] and at < len(head) and _key(line)[0]
            ):
                kept.append(line)
            else:
                texts[_key(line)[0]] = None
    titles = {_key(line)[0] for line in kept[:_MOST_MARGIN_LINES]}
    return kept, [text for text in texts if text and text not in titles]


def _margin(inwards: list[Line], widest: int) -> list[Line]:
    """The short lines at one end of a page, but not one that is part of the table's first row."""

    def is_short(line: Line) -> bool:
        most = (
            widest - 1 if _PAGE_NUMBER.search(line.text) else min(widest - 1, max(widest // 2, 3))
        )
        return not line.is_ruled and len(line.pieces) <= max(most, 1)

    margin = list(takewhile(is_short, inwards[:_MOST_MARGIN_LINES]))
    if 0 < len(margin) < len(inwards):
        last, inner = margin[-1], inwards[len(margin)]
        is_indented = last.pieces[0].left > inner.pieces[0].right
        if is_indented and abs(last.middle - inner.middle) < inner.height * 1.5:
            margin.pop()
    return margin


def _key(line: Line) -> tuple[str, int]:
    text = " ".join(piece.text for piece in line.pieces if piece.text != str(line.page))
    return _PAGE_NUMBER.sub("", text).strip(" -–|,"), round(line.middle / 4)


def _is_bare_page_number(line: Line, page: list[Line]) -> bool:
    others = (other for other in page if other is not line)
    is_apart = all(abs(other.middle - line.middle) > other.height * 2 for other in others)
    return is_apart and bool(_BARE_NUMBER.fullmatch(line.text))
