"""Gives each row its class: by its code, else by its description, else by its VIN."""

import re
from bisect import bisect_left
from collections.abc import Mapping
from contextlib import suppress
from functools import cache, partial

from app.schedule import bodies, cells, class_cells
from app.schedule.bodies import Body
from app.schedule.cells import Span
from app.schedule.classify import NOT_AN_AUTO, Facts, Verdict, classify
from app.schedule.columns import Columns
from app.schedule.identities import Values
from app.schedule.reading import Answers
from app.schedule.vins import Decoded
from app.words.values import BadValueError, shown
from engine.classes.class_catalog import whole_catalog
from engine.manuals.manual import Manual
from engine.plans.vehicle_class import TRUCKS
from engine.progress import Progress

_SIZED = "Its size is from the VIN."
_NEEDED = ("gvw", "gcw", "seats", "body", "description", "use", "radius", "industry")
_DESCRIBING = ("body", "description", "class_code", "use")


class Classes:
    def __init__(self, columns: Columns, manual: Manual) -> None:
        self._columns, self._manual = columns, manual
        self._catalog = catalog = whole_catalog(manual)
        self.questions: set[str] = set()
        self.equipment: set[int] = set()
        self.codes = columns.read("class_code", partial(class_cells.class_code, catalog))
        partial_codes = {None, *filter(self._is_primary, set(self.codes))}
        self.unclassed = {place for place, code in enumerate(self.codes) if code in partial_codes}
        self._weights, self._combined = (_weights(columns, field) for field in ("gvw", "gcw"))
        if not columns.has("gvw"):
            self._weights = self._combined
        self.pounds = [weight if type(weight) is int else None for weight in self._weights]
        self.seats = columns.read("seats", cells.seats)

    def _is_primary(self, code: str | None) -> bool:
        return bool(code and len(code) == 3 and self._catalog.find(f"{code}99"))

    def report_unknown_codes(self) -> None:
        faults = {}
        for code in set(self.codes) - {None}:
            found = self._catalog.find(code)
            if found is None:
                faults[code] = f"{self._manual.id} has no class {shown(code)}."
            elif found.base_class == TRUCKS and found.secondary not in self._catalog.industries:
                faults[code] = f"{self._manual.id} has no industry code {found.secondary}."
        for place, code in enumerate(self.codes) if faults else ():
            if code in faults:
                self._columns.problem(place, "class_code", faults[code])

    def report_other_industries(self) -> None:
        """A whole class code has its industry, which a column of them may contradict."""
        for place, text in enumerate(self._columns.texts("industry")):
            if text in self._catalog.industries and place not in self.unclassed:
                found = self._catalog.find(self.codes[place])
                if found and found.base_class == TRUCKS and found.secondary != text:
                    message = f"Its class code ends in {found.secondary}, so {text} is not used."
                    self._columns.problem(place, "industry", message)

    def work_out(
        self,
        names: Values,
        vins: Mapping[int, Decoded],
        answers: Answers,
        as_entered: list[bool],
        progress: Progress,
    ) -> None:
        columns = self._columns
        if not self.unclassed:
            return
        uses, radii = columns.read("use", _use), columns.read("radius", class_cells.radius)
        industries = columns.read("industry", partial(class_cells.industry, self._catalog))
        for field in ("body", "description"):
            columns.read(field, cells.words)
        texts = list(zip(*map(columns.texts, _DESCRIBING), strict=True))
        damaged = set().union(*map(columns.unreadable, _NEEDED))
        # Weights between the same two edges of the manual's sizes classify alike.
        bands = {found.weight for found in self._catalog.primaries}
        edges = sorted({int(band.high) for band in bands if band and band.high})
        sized = [Span(edge, edge) for edge in (*edges, class_cells.NO_LIMIT)]
        body_of, sound = cache(_body), frozenset[str]()

        def body_at(place: int, weight: int | Span | None) -> Body:
            return body_of(
                texts[place],
                names["make"][place] or "",
                names["model"][place] or "",
                vins[place].body if place in vins else Body(),
                sized[bisect_left(edges, weight)] if isinstance(weight, int) else weight,
                self.seats[place],
            )

        @cache
        def verdict_on(facts: Facts) -> Verdict:
            verdict = classify(self._catalog, facts, answers)
            self.questions |= verdict.questions
            return verdict

        for place in sorted(self.unclassed):
            if not place % 2000:
                progress(place, columns.count)
            if as_entered[place]:
                if not self.codes[place]:
                    columns.problem(place, "class_code", "No class.")
                continue
            body, faults = body_at(place, self._weights[place]), sound
            # The manual sizes a tractor by the weight of the whole combination.
            is_tractor = body.kind == bodies.TRACTOR
            if is_tractor and (weight := self._combined[place]):
                body = body_at(place, weight)
                self.pounds[place] = weight if type(weight) is int else None
            if place in damaged:
                faults = frozenset(f for f in _NEEDED if place in columns.unreadable(f))
                if "gcw" in faults and (is_tractor or not columns.has("gvw")):
                    faults |= {"gvw"}
            verdict = verdict_on(
                Facts(body, uses[place], radii[place], industries[place], self.codes[place], faults)
            )
            self._take(place, verdict, texts[place][2].strip())

    def _take(self, place: int, verdict: Verdict, written: str) -> None:
        columns, was_primary = self._columns, self.codes[place]
        self.codes[place] = verdict.code
        if written and not was_primary and not _says_something(written):
            columns.problem(place, "class_code", f"{shown(written)} is not a class code.")
        if verdict.problem:
            columns.problem(place, "class_code", verdict.problem)
            if verdict.problem.startswith(NOT_AN_AUTO):
                self.equipment.add(place)
        elif verdict.guess:
            columns.guess(place, "class_code", verdict.guess)


def _weights(columns: Columns, field: str) -> list[int | Span | None]:
    in_kilograms = "kg" in columns.heading(field).lower()
    return columns.read(field, partial(class_cells.weight, in_kilograms=in_kilograms))


def _use(text: str) -> str | None:
    """A use such as "Taxi" tells the kind of vehicle, and "Business" only rules out pleasure."""
    with suppress(BadValueError):
        return class_cells.use(text)
    if bodies.described(text).kind or text.lower().startswith("business"):
        return None
    return class_cells.use(text)


def _class_words(text: str) -> Body:
    """A "Class" column may hold a body type, or a federal weight class."""
    return bodies.described(re.sub(r"^\s*([1-8][ab]?)\s*$", r"class \1", text, flags=re.I))


def _says_something(written: str) -> bool:
    return _class_words(written) != Body() or bool(cells.NOTHING.fullmatch(written))


def _body(
    texts: tuple[str, ...], make: str, model: str, vin: Body, weight: Span | None, seats: int | None
) -> Body:
    """The row's own words come first, then the VIN, and last what its name suggests."""
    body, description, written, use = texts
    said = [bodies.described(body), bodies.described(description), _class_words(written)]
    name = bodies.named(make, model)
    sources = [*said, *([vin, name] if name.guess else [name, vin])]
    # A sedan or a bus that is described as a taxi or a school bus is classed by that.
    public = [b for b in (*said, bodies.described(use)) if _is_public(b) and b.kind != bodies.BUS]
    kind = next((found for found in (*public, *sources) if found.kind), Body())
    if kind.kind == bodies.TRACTOR and name.kind == bodies.EQUIPMENT:
        kind = name
    elif kind.kind == bodies.TRUCK and vin.kind == bodies.TRACTOR:
        kind = vin
    elif kind.kind in (bodies.TRUCK, bodies.LIGHT_TRUCK) and "trailer" in vin.kind:
        kind = vin  # "Flatbed" and "Van" are trailers' bodies too
    elif kind.kind == bodies.TRAILER:
        kind = next((b for b in sources if b.kind == bodies.SEMITRAILER), kind)
    guess = kind.guess
    if weight is None:
        weight = next((found.weight for found in said if found.weight), None)
        is_sized = weight is None and kind.kind != bodies.CAR and not _is_public(kind)
        if is_sized and vin.weight:
            weight = vin.weight
            guess = "Its type and size are from the VIN." if kind is vin else f"{guess} {_SIZED}"
        elif is_sized and name.weight and "trailer" not in kind.kind:
            weight, guess = name.weight, f"{guess} Its size is told from its model."
    seats = seats or next((found.seats for found in sources if found.seats), None)
    return Body(kind.kind, weight, seats, guess.strip())


def _is_public(body: Body) -> bool:
    return body.kind[:1].isupper() or body.kind == bodies.LIMOUSINE
