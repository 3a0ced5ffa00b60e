"""Reads text whose columns are lined up with spaces, as when it is copied from a PDF."""

import re
from itertools import islice
from pathlib import Path

from app.sheets.aligned import Table, tables_in
from app.sheets.lines import TYPED_RULE, Line, Piece, Word, is_figure
from app.sheets.sheet import Sheet
from app.system.errors import FileError
from engine.progress import Progress, stretch, tracked

MOST_LINES = 50_000
_SAMPLE_LINES = 300
_GAP = re.compile(r'(?<=[^\s,;|"])[ \xa0]{2,}(?=[^\s,;|"])')
_PIECE = re.compile(r"(?:\$ +(?=\d))?\S+(?: (?!\$ )\S+)*")
_WORD = re.compile(r"(?:\$ +(?=\d))?\S+")
_MOST_LOOSE_CHARACTERS = 1_000_000
_HEADING = re.compile(
    r"(?:model(?= year)|stated|garaging|original|gross|body(?= \w*type)) \S+(?: new)?"
    r"|\S+(?: (?:#|no\.?|number|new|code|ded\w*\.?)(?!\S))?",
    re.I,
)
_PAGE_NUMBER = re.compile(r"\s*page \d+(?: of \d+)?\s*", re.I)


def is_space_aligned(text: str) -> bool:
    """Separated values may be padded with spaces too, but then the heading has separators."""
    found = (line[0][:2000] for line in re.finditer(r"\S[^\r\n]*", text[:200_000]))
    lines = [line for line in islice(found, _SAMPLE_LINES) if not TYPED_RULE.fullmatch(line)]
    spaced = [line for line in lines if len(_GAP.findall(line)) > 1]
    separated = [line for line in lines if re.search(r"[;|\t]|,(?!\d{3}\b| )", line)]
    has_bare_line = any(not re.search(r"[,;|\t]", line) for line in spaced)
    return has_bare_line and len(spaced) > max(len(separated), 1, len(lines) // 5)


def as_tabbed(text: str) -> str | None:
    """A PDF viewer copies a table with single spaces. That is read only where nothing is in doubt:
    every row has a word for each heading, and the rows' figures are in the same places.
    """
    if len(text) > _MOST_LOOSE_CHARACTERS or re.search(r"[;|\t]|,(?!\d{3}\b)", text):
        return None
    heading, *rows = [line.split() for line in text.splitlines() if line.strip()] or [[]]
    names = _HEADING.findall(" ".join(heading))
    if len(names) < 3 or any(map(is_figure, names)) or {len(row) for row in rows} != {len(names)}:
        return None
    figures = [[is_figure(word) for word in row] for row in rows]
    if sum(map(all, zip(*figures, strict=True))) < 2:
        return None
    return "\n".join(map("\t".join, [names, *rows]))


def spaced_sheet(text: str, source: Path | str, progress: Progress) -> Sheet:
    """Each row keeps the number of its line."""
    texts = re.split(r"\r\n?|\n", text.lstrip("\ufeff").replace("\xa0", " "))
    if len(texts) > MOST_LINES:
        cause = f"is text lined up with spaces, and has more than the limit of {MOST_LINES:,} lines"
        raise FileError(source, f"{cause}; save it as CSV")
    lines, page = [], 0
    for at, line in enumerate(tracked(texts, stretch(progress, 0, 50))):
        page, line = page + ("\f" in line), line.replace("\f", "")
        if line.strip() and not (TYPED_RULE.fullmatch(line[:2000]) or _PAGE_NUMBER.fullmatch(line)):
            pieces = []
            for piece in _PIECE.finditer(line := line.expandtabs()):
                found = _WORD.finditer(line, *piece.span())
                words = [Word(word[0].replace(" ", ""), *word.span()) for word in found]
                pieces.append(Piece(words, *piece.span()))
            lines.append(Line(pieces, at, 1, page))
    whole = Table([], None, [])
    for table in tables_in(_evened(lines), source, stretch(progress, 50, 100)):
        whole.rows += table.all_rows
        whole.cautions += table.cautions
    return whole.sheet(str(source), keeps_places=True)


def _evened(lines: list[Line]) -> list[Line]:
    """Text that was set in another font keeps its gaps, but no longer lines up."""
    counts = [len(line.pieces) for line in lines if len(line.pieces) > 1]
    if len(set(counts)) != 1:
        return lines
    rows = [line for line in lines if len(line.pieces) > 1]
    if not any(
        max(line.pieces[at].right for line in rows) > min(line.pieces[at + 1].left for line in rows)
        for at in range(counts[0] - 1)
    ):
        return lines
    for line in rows:
        line.pieces = [Piece(p.words, at * 100, at * 100 + 90) for at, p in enumerate(line.pieces)]
        line.is_ruled = True
    return lines
