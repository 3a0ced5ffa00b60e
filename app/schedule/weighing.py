"""Weighs a row's clues: agreement gives a kind, weak evidence a guess, and conflict a problem."""

import re
from collections.abc import Iterable, Sequence

from msgspec import Struct
from msgspec.structs import replace

from app.schedule import kinds
from app.schedule.cells import Span
from app.schedule.clues import FAMILIES, NAME, NOTES, VIN, WEIGHT, Clue
from app.schedule.evidence import (
    MOST_SEATS_IN_A_VAN,
    Said,
    clues_of,
    has_semitrailer_length,
    is_understood,
    seats_of,
    service_in,
    stated_weight,
)
from app.schedule.kinds import Body
from app.schedule.sizing import Size, size_of
from app.words.values import shown
from engine.vocabulary import FAIR, STRONG

_SURE = 3
_SEATS_IN_A_CAR, _SEATS_IN_A_STRETCH = 8, 10
_LIGHTEST_SEMITRAILER, _HEAVIEST_TRAILER = 20_000, 55_000
_NO_AUTOS = {"special", "equipment", "motorcycle"}
_SMALL_TRAILER = re.compile(r"\b[456]'? ?x ?(?:[6-9]|1[02])\b|single axle")
_SPOKEN = {"special": "a special type", "equipment": "equipment"}
_ASSUMED = {
    "School bus, all other": "It is taken not to be publicly owned.",
    "Taxicab, all other": "It is taken not to be driven by its owner.",
    "Van pool, all other": "It is taken not to be furnished by an employer.",
    "Social service auto, all other": "It is taken not to be driven by employees.",
    "Car service": "It is taken for a car service, not a limousine.",
    kinds.BUS: "Nothing says what kind of bus it is.",
}


class Finding(Struct, frozen=True):
    """With a `conflict` there is no class. A `doubt` is a problem that leaves the class standing.

    `is_weak` tells a guess at the type or size from one that only fills in a detail.
    """

    body: Body = Body()
    why: str = ""
    conflict: str = ""
    doubt: str = ""
    doubted_field: str = "class_code"
    is_dump: bool = False
    is_weak: bool = False


def spoken(family: str) -> str:
    return _SPOKEN.get(family, f"a {family}")


def told(clues: Iterable[Clue]) -> str:
    *first, last = dict.fromkeys(clue.told for clue in clues)
    return f"{', '.join(first)} and {last}" if first else last


def weigh(said: Said, edges: Sequence[int] = ()) -> Finding:
    """`edges` are the top weights of the manual's truck sizes."""
    clues, seats = clues_of(said), seats_of(said)
    unknown = "" if is_understood(said.body) else said.body.strip()
    not_understood = f"The body type {shown(unknown)} is not understood." if unknown else ""
    proposed = {clue.meaning.fits[0] for clue in clues if clue.meaning.lean}
    if not proposed:
        size = size_of(said, clues, "truck", edges)
        guess = "It is taken for a truck." if unknown else ""
        body = Body("", size.weight, seats, guess)
        return Finding(body, size.why, doubt=not_understood, doubted_field="body", is_weak=True)

    ranked = sorted(FAMILIES, key=lambda family: _standing(clues, family, proposed))
    family = ranked[0]
    agreeing = [clue for clue in clues if clue.fits(family)]
    opposed = [clue for clue in clues if not clue.fits(family) and clue.meaning.strength >= FAIR]
    if conflict := _conflict(family, agreeing, opposed):
        return Finding(Body(seats=seats), conflict=conflict)

    size = size_of(said, agreeing, family, edges)
    telling = [clue for clue in agreeing if clue.meaning.lean] or agreeing
    # A weight bears out a truck or a trailer, but does not tell one from the other.
    may_be_towed = family != "trailer" and not _opposition(clues, "trailer")
    margin = _lean(clues, family) + bool(said.weight and family != "car" and not may_be_towed)
    if _opposition(clues, ranked[1]) <= _opposition(clues, family):
        margin -= _lean(clues, ranked[1]) // 2
    is_sure = margin >= _SURE and not opposed
    kind, assumed = _kind(family, said, agreeing, size)
    guesses = [not_understood, "" if is_sure else _guessed(family, telling, opposed), size.guess]
    if kind == kinds.LIMOUSINE and not seats and family == "car" and "stre" not in said.words:
        seats = _SEATS_IN_A_CAR
        guesses.append(f"It is taken not to be stretched, with up to {seats} seats.")
    if remarks := [c for c in agreeing if c.source == NOTES and c.meaning.service == kind]:
        guesses.append(f"Its work is told from {told(remarks)}.")
    if (
        seats
        and seats != seats_of(replace(said, notes=""))
        and said.notes
        and kinds.is_public(kind)
    ):
        guesses.append("Its seats are told from its note.")
    is_plain = kind == kinds.TRAILER and any(c.meaning.trailer == kind for c in agreeing)
    guess = " ".join(filter(None, (*guesses, assumed)))
    usual_seats = _usual_seats(kind, said, agreeing)
    return Finding(
        Body(
            kind, size.weight, seats, guess, is_plain and bool(size.weight), size.usual, usual_seats
        ),
        f"It is {spoken(family)}, by {told(telling)}. {size.why}".strip(),
        doubt=size.doubt,
        doubted_field="gvw",
        is_dump=family in ("truck", "tractor") and any(c.meaning.is_dump for c in agreeing),
        is_weak=any(guesses) or bool(assumed and not kinds.is_public(kind)),
    )


def _usual_seats(kind: str, said: Said, clues: Sequence[Clue]) -> int | None:
    """By its model, or else by its maker. A stretched car's model tells nothing."""
    if kind == kinds.LIMOUSINE and "stre" in said.words:
        return _SEATS_IN_A_STRETCH
    named = [clue for clue in clues if clue.source == NAME and clue.meaning.seats]
    return named[-1].meaning.seats if named else None


def _opposition(clues: Sequence[Clue], family: str) -> int:
    return max((clue.meaning.strength for clue in clues if not clue.fits(family)), default=0)


def _lean(clues: Sequence[Clue], family: str) -> int:
    """Each source counts once, by its firmest clue."""
    by_source: dict[str, int] = {}
    for clue in clues:
        if clue.meaning.fits[0] == family:
            by_source[clue.source] = max(by_source.get(clue.source, 0), clue.meaning.lean)
    return sum(by_source.values())


def _standing(clues: Sequence[Clue], family: str, proposed: set[str]) -> tuple[int, ...]:
    """The least is the best. Nearly anything can be a special type, so something must say so."""
    is_unnamed = family not in proposed
    is_far_fetched = is_unnamed and family in _NO_AUTOS
    against = [clue.meaning.strength for clue in clues if not clue.fits(family)]
    if is_unnamed and against:
        is_far_fetched = True
    places = (c.meaning.fits.index(family) for c in clues if family in c.meaning.fits)
    return is_far_fetched, max(against, default=0), -_lean(clues, family), is_unnamed * sum(places)


def _conflict(family: str, agreeing: Sequence[Clue], opposed: Sequence[Clue]) -> str:
    """Where the other side is as firm as the one that won."""
    if not opposed:
        return ""
    rival = max(opposed, key=lambda clue: clue.meaning.strength)
    if {family, rival.meaning.fits[0]} <= _NO_AUTOS:
        return ""
    ruling_out = [clue for clue in agreeing if not clue.fits(rival.meaning.fits[0])]
    firmest = max((clue.meaning.strength for clue in ruling_out), default=STRONG)
    if rival.meaning.strength < firmest:
        return ""
    sides = [c for c in agreeing if c.meaning.fits[0] == family and c.meaning.lean] or agreeing
    other = "rules that out" if rival.source == WEIGHT else f"says {spoken(rival.meaning.fits[0])}"
    return f"No class: by {told(sides)} it is {spoken(family)}, but {rival.told} {other}."


def _guessed(family: str, telling: Sequence[Clue], opposed: Sequence[Clue]) -> str:
    if opposed:
        return f"It is taken for {spoken(family)}, against {told(opposed)}."
    sources = {clue.source for clue in telling}
    if sources == {VIN}:
        return "Its type is from the VIN."
    if sources == {NAME}:
        return "Its type is told from its name."
    return f"It is taken for {spoken(family)}, by {told(telling)}."


def _kind(family: str, said: Said, clues: Sequence[Clue], size: Size) -> tuple[str, str]:
    """The kind within the family, and what that assumes."""
    if family in ("special", "motorcycle"):
        return kinds.SPECIAL, ""
    if family == "trailer":
        return _trailer(said, clues, size.weight)
    if family in ("car", "truck", "bus"):
        named = [clue for clue in clues if clue.meaning.service]
        # What the row says it does outranks what its model was built for.
        named.sort(
            key=lambda clue: (clue.source in (NAME, VIN), clue.source == NOTES, -clue.meaning.lean)
        )
        if named:
            service = named[0].meaning.service
            return service, _ASSUMED.get(service, "")
    if family == "bus":
        if service := service_in(said.title):
            return service, f"Its work is told from the title. {_ASSUMED.get(service, '')}".strip()
        return kinds.BUS, _ASSUMED[kinds.BUS]
    is_light = any(clue.meaning.is_light for clue in clues)
    is_heavy = any(
        clue.source == NAME and clue.meaning.fits[:2] == ("truck", "tractor") for clue in clues
    )
    if family == "truck" and is_light and not is_heavy:
        has_seats = (seats_of(said) or 0) > MOST_SEATS_IN_A_VAN
        return kinds.LIGHT_TRUCK, "It is taken to carry no passengers." if has_seats else ""
    return family, ""


def _trailer(said: Said, clues: Sequence[Clue], weight: Span | None) -> tuple[str, str]:
    named = [clue for clue in clues if clue.meaning.trailer]
    named.sort(key=lambda clue: (-clue.meaning.lean, clue.source == NAME))
    # "Van" or "tank" only hints at a semitrailer, so a trailer's own words and makers come first.
    named.sort(key=lambda clue: clue.meaning.fits[0] != "trailer")
    kind = named[0].meaning.trailer if named else kinds.TRAILER
    is_stated = bool(named) and named[0].meaning.lean >= _SURE
    weight = weight or stated_weight(said.words)
    if kind == kinds.UTILITY_TRAILER and any(c.meaning.trailer == kinds.SEMITRAILER for c in named):
        return kinds.SEMITRAILER, "It is taken for a semitrailer, not a utility trailer."
    if kind == kinds.TRAILER and not weight and _SMALL_TRAILER.search(said.words):
        return kinds.UTILITY_TRAILER, ""
    if is_stated:
        return kind, ""
    if kind == kinds.SEMITRAILER and weight and weight.high < _LIGHTEST_SEMITRAILER:
        return kinds.TRAILER, ""
    if kind == kinds.SEMITRAILER:
        is_hinted = named[0].meaning.fits[0] != "trailer" and not weight
        return kind, f"It is taken for a semitrailer, by {named[0].told}." if is_hinted else ""
    if weight and weight.low > _HEAVIEST_TRAILER:
        return kinds.SEMITRAILER, "By its weight it is taken for a semitrailer."
    if not named and has_semitrailer_length(said):
        return kinds.SEMITRAILER, "By its length it is taken for a semitrailer."
    return kind, ""
