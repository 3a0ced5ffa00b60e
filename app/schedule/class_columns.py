"""Reads the columns that bear on a class, minding the units that their headings give."""

import re
from bisect import bisect_left
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from itertools import pairwise

from msgspec.structs import replace

from app.schedule import bodies, cells, class_cells
from app.schedule.cells import Span
from app.schedule.classify import Facts
from app.schedule.columns import Columns
from app.schedule.evidence import Said, of_passengers
from app.schedule.identities import Values
from app.schedule.vins import Decoded
from app.words.values import BadValueError, shown
from engine.classes.class_catalog import ClassCatalog

_NEEDED = (
    "gvw",
    "gcw",
    "weight_class",
    "seats",
    "body",
    "description",
    "use",
    "radius",
    "industry",
)
_DESCRIBING = {
    "body": "body",
    "description": "description",
    "more": "more_type",
    "use": "use",
    "length": "length",
}
# Besides the edges of the manual's sizes: weights between two of these are evidence alike.
_EDGES = (3_000, 6_000, 8_500, 10_000, 14_000, 16_000, 19_500, 26_000, 33_000, 55_000)
_MANUALS_USE = re.compile(r"\bus(e|age)\b|^$", re.I)
_FEWEST_ERRANDS = 4
_FEDERAL_CLASS = re.compile(r"\s*[1-8][ab]?\s*", re.I)
_POUNDS_IN = {r"\btons?\b": 2000, r"000'?s?\b|thousands|\(k\)": 1000}


class ClassColumns:
    """`edges` are the top weights of the manual's truck sizes."""

    def __init__(self, columns: Columns, catalog: ClassCatalog) -> None:
        self._columns, self._catalog = columns, catalog
        self._weights, self.combined, self._weight_classes = (
            _weights(columns, field) for field in ("gvw", "gcw", "weight_class")
        )
        if "gcw" in columns.heading("gvw").lower():
            self.combined = [a or b for a, b in zip(self.combined, self._weights, strict=True)]
        elif columns.has("gvw") and "gcw" in "".join(written := columns.texts("gvw")).lower():
            cells_of = zip(self.combined, self._weights, written, strict=True)
            self.combined = [a or (b if "gcw" in text.lower() else None) for a, b, text in cells_of]
        if not columns.has("gvw") and not columns.has("weight_class"):
            self._weights = self.combined
        self.pounds = [weight if type(weight) is int else None for weight in self._weights]
        self.seats = columns.read("seats", cells.seats)
        bands = {found.weight for found in catalog.primaries if not found.is_trailer}
        self.edges = sorted({int(band.high) for band in bands if band and band.high})
        named = re.search(r"\b(trailer|tractor)\b", columns.heading("id"), re.I)
        self._sheet = columns.heading("id") if named else columns.layout.sheet.name
        self._is_vague = not re.search(
            "g[vc]w|gross|reg|lic", columns.heading("gvw").lower() or "gvw"
        )

    def evidence(
        self, names: Values, vins: Mapping[int, Decoded], codes: Sequence[str | None]
    ) -> tuple[list[Said], list[int]]:
        """The distinct things that rows say, and each row's place among them."""
        given = self._words(names, codes) | self._figures()
        if vins:
            given |= self._from_vins(names, vins)
        title = " ".join(self._columns.asides[:3])
        table = Said(sheet=self._sheet, title=title, may_be_empty=self._is_vague)
        if not given:
            return [table], [0] * self._columns.count
        rows = list(zip(*given.values(), strict=True))
        places = {row: place for place, row in enumerate(dict.fromkeys(rows))}
        distinct = [replace(table, **dict(zip(given, row, strict=True))) for row in places]
        return distinct, list(map(places.__getitem__, rows))

    def _words(self, names: Values, codes: Sequence[str | None]) -> Values:
        columns = self._columns
        for field in ("body", "description"):
            columns.read(field, cells.words)
        found: Values = {
            said: columns.texts(f) for said, f in _DESCRIBING.items() if columns.has(f)
        }
        for field in ("make", "model"):
            if any(names[field]):
                found[field] = [name or "" for name in names[field]]
        if columns.has("notes") and None in codes:
            remarks = zip(codes, columns.texts("notes"), strict=True)
            found["notes"] = ["" if code else of_passengers(text) for code, text in remarks]
        if any(columns.sections):
            found["section"] = columns.sections
        if columns.has("class_code") and None in codes:
            written = zip(codes, columns.texts("class_code"), strict=True)
            found["class_words"] = ["" if code else _class_words(text) for code, text in written]
        return found

    def _figures(self) -> Values:
        edges = sorted({*self.edges, *_EDGES, class_cells.NO_LIMIT})
        bands = [Span(low + 1, high) for low, high in pairwise([0, *edges])]
        weights = {
            "weight": self._weights,
            "weight_class": self._weight_classes,
            "combined_weight": self.combined,
        }
        found: Values = {
            said: [bands[bisect_left(edges, w)] if type(w) is int else w for w in column]
            for said, column in weights.items()
            if any(column)
        }
        return found | ({"seats": self.seats} if any(self.seats) else {})

    def _from_vins(self, names: Values, vins: Mapping[int, Decoded]) -> Values:
        columns = self._columns
        found: Values = {"vin": [None] * columns.count, "is_named_by_vin": [False] * columns.count}
        for at, decoded in vins.items():
            found["vin"][at] = decoded.meaning
            if (decoded.make, decoded.model) == (names["make"][at], names["model"][at]):
                is_written = columns.text(at, "make") or columns.text(at, "make_model")
                found["is_named_by_vin"][at] = not is_written
        return found

    def answered(self) -> list[Facts]:
        """Each row's use, radius and industry, and which of its cells cannot be read."""
        columns = self._columns
        in_kilometres = re.search(r"\bkm\b|kilom", columns.heading("radius"), re.I)
        radius = class_cells.radius_in_kilometres if in_kilometres else class_cells.radius
        uses = columns.read("use", _errand if self._lists_errands() else _use)
        radii = columns.read("radius", radius, as_typed=class_cells.radius)
        industries = columns.read("industry", self._industry)
        damaged = set().union(*map(columns.unreadable, _NEEDED))
        facts = cache(
            lambda use, radius, industry: Facts(use=use, radius=radius, industry=industry)
        )
        found = list(map(facts, uses, radii, industries))
        for place in damaged:
            faults = frozenset(field for field in _NEEDED if place in columns.unreadable(field))
            found[place] = replace(found[place], unreadable=faults)
        return found

    def _lists_errands(self) -> bool:
        """Under "Use" too, if many different things stand there that are none of the manual's."""
        if not _MANUALS_USE.search(self._columns.heading("use")):
            return True
        written = set(self._columns.texts("use")) if self._columns.has("use") else set()
        others = sum(map(_is_no_use, written))
        return others >= _FEWEST_ERRANDS and others * 3 > len(written)

    def _industry(self, text: str) -> str | None:
        try:
            return class_cells.industry_or_guess(self._catalog, text)
        except BadValueError:
            if not self._columns.is_only_evidence("industry"):
                raise
        raise cells.GuessError(None, f"{shown(text)} is taken for the broker's own code.")


def _class_words(text: str) -> str:
    """A "Class" column may hold a body type, or a federal weight class."""
    return f"class {text.strip()}" if _FEDERAL_CLASS.fullmatch(text) else text


def _weights(columns: Columns, field: str) -> list[int | Span | None]:
    heading = columns.heading(field).lower()
    unit = next((pounds for say, pounds in _POUNDS_IN.items() if re.search(say, heading)), 0)
    if unit:
        return columns.read(
            field, partial(class_cells.weight_in, unit), as_typed=class_cells.weight
        )
    read = partial(class_cells.weight, in_kilograms="kg" in heading)
    return columns.read(field, read, as_typed=class_cells.weight)


def _use(text: str) -> str | None:
    """A use such as "Taxi" tells the kind of vehicle, and "Business" only rules out pleasure."""
    with suppress(BadValueError):
        return class_cells.use(text)
    if bodies.described(text).kind or text.lower().startswith("business"):
        return None
    return class_cells.use(text)


def _is_no_use(text: str) -> bool:
    try:
        _use(text)
    except BadValueError:
        return text[:1].isalpha()
    return False


def _errand(text: str) -> str | None:
    """Under "Used for" stands what the vehicle does, and seldom one of the manual's uses."""
    try:
        return _use(text)
    except BadValueError:
        raise cells.GuessError(None, f"{shown(text)} is not taken for one of the uses.") from None
