"""Settles the weight that sizes a vehicle, from its row, its VIN and its model."""

from bisect import bisect_left
from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from app.schedule.cells import Span
from app.schedule.class_cells import NO_LIMIT
from app.schedule.clues import NAME, VIN, Clue
from app.schedule.evidence import Said, stated_weight

# A registered weight may lie somewhat outside the ratings of the model.
_LEEWAY_BELOW, _LEEWAY_ABOVE = 0.9, 1.3
_CLASS_8, _ROAD_LIMIT = 33_001, 80_000
NEEDS_GCW = "The manual sizes a tractor by its gross combination weight. Enter its GCW."


class Size(Struct, frozen=True):
    """A `doubt` is a problem."""

    weight: Span | None = None
    why: str = ""
    guess: str = ""
    doubt: str = ""
    usual: int | None = None


def spelled(weight: Span) -> str:
    if weight.high >= NO_LIMIT:
        return f"over {weight.low - 1:,} lb"
    if weight.low == weight.high:
        return f"{weight.low:,} lb"
    return (
        f"up to {weight.high:,} lb" if weight.low <= 1 else f"{weight.low:,} to {weight.high:,} lb"
    )


def size_of(said: Said, clues: Sequence[Clue], family: str, edges: Sequence[int]) -> Size:
    own = said.weight or said.weight_class or stated_weight(said.words)
    if family == "tractor":
        return _tractor(said, own, clues, edges)
    if family not in ("truck", "trailer"):
        return Size(own)
    if (
        said.weight
        and family == "truck"
        and (odd := _contradicted(said, said.weight, clues, edges))
    ):
        return odd
    if own and (family == "trailer" or len(_sizes(own, edges)) == 1):
        is_vague = said.may_be_empty and own is said.weight and not any(_ranges(said, clues))
        guess = "Its weight is taken to be gross, though the heading does not say." * is_vague
        return Size(own, "Its size is by its weight.", guess)
    if family == "trailer":
        return Size()
    size = _inferred(own, clues, edges)
    # Where a VIN's weight class fits two sizes, and it is all that the row has, the user is asked.
    is_vin_alone = said.is_named_by_vin and not (said.body or said.description)
    return replace(size, usual=None) if is_vin_alone else size


def _sizes(weight: Span, edges: Sequence[int]) -> range:
    return range(bisect_left(edges, weight.low), bisect_left(edges, weight.high) + 1)


def _ranges(said: Said, clues: Sequence[Clue]) -> list[tuple[str, Span, bool]]:
    """What else gives a weight, and whether it is exact."""
    found = [("its weight class", said.weight_class, True)] if said.weight_class else []
    return found + [
        (clue.told, Span(*clue.meaning.weight), clue.source == VIN)
        for clue in clues
        if clue.meaning.weight
    ]


def _contradicted(
    said: Said, own: Span, clues: Sequence[Clue], edges: Sequence[int]
) -> Size | None:
    for told, span, is_exact in _ranges(said, clues):
        is_below = own.high < span.low * (1 if is_exact else _LEEWAY_BELOW)
        is_above = own.low > span.high * (1 if is_exact else _LEEWAY_ABOVE)
        if not (is_below or is_above) or set(_sizes(own, edges)) & set(_sizes(span, edges)):
            continue
        sides = f"Its weight is {'below' if is_below else 'above'} that of {told}, {spelled(span)}"
        if is_below and said.may_be_empty:
            guess = f"{sides}, so it is taken for the empty weight."
            return Size(span, f"Its size is by {told}.", guess)
        return Size(own, "Its size is by its weight.", doubt=f"{sides}. Check the gross weight.")
    return None


def _inferred(own: Span | None, clues: Sequence[Clue], edges: Sequence[int]) -> Size:
    """Each source narrows the span, until it holds one size."""
    span, guess, why = own, "", ""
    for source, how in ((VIN, "from the VIN"), (NAME, "told from its model")):
        for clue in clues:
            if clue.source != source or not clue.meaning.weight:
                continue
            low, high = clue.meaning.weight
            if span:
                low, high = max(low, span.low), min(high, span.high)
            if low > high:
                continue
            span, guess, why = (
                Span(low, high),
                f"Its size is {how}.",
                f"Its size is by {clue.told}.",
            )
            if len(_sizes(span, edges)) == 1:
                return Size(span, why, guess)
    return Size(span, why, guess, usual=_usual(span, clues))


def _usual(span: Span | None, clues: Sequence[Clue]) -> int | None:
    """By its axles and body, its model, or its maker. Words alone fit a pickup's trailer too."""
    named = [clue.meaning for clue in clues if clue.source == NAME]
    if span is None and not any("tractor" in each.fits[:2] or each.usual for each in named):
        return None
    if span:  # which a maker's name alone is too little to split
        clues = [clue for clue in clues if clue.source != NAME or clue.meaning.weight]
    ordered = sorted(clues, key=lambda clue: (clue.source == VIN, clue.source == NAME))
    usual = (clue.meaning.usual for clue in ordered if clue.meaning.usual)
    return next((each for each in usual if not span or span.low <= each <= span.high), None)


def _tractor(said: Said, own: Span | None, clues: Sequence[Clue], edges: Sequence[int]) -> Size:
    """Its own rating is only the least that the combination can weigh."""
    if said.combined_weight:
        return Size(said.combined_weight, "Its size is by its combination weight.")
    if own is None:
        lows = [c.meaning.weight[0] for c in clues if c.source == VIN and c.meaning.weight]
        usual = [clue.meaning.usual for clue in clues if clue.meaning.usual]
        is_class_8 = bool(lows) and lows[0] >= _CLASS_8
        # The rating of a light model says little of what it pulls.
        is_big_make = any(c.source == NAME and "tractor" in c.meaning.fits[:2] for c in clues)
        is_usual = (
            min(usual) > _CLASS_8
            if usual
            else is_class_8 or (is_big_make and not lows and not _ranges(said, clues))
        )
        return Size(
            Span(lows[0], NO_LIMIT) if lows else None, usual=_ROAD_LIMIT if is_usual else None
        )
    is_rating = own is said.weight or own is said.weight_class
    if is_rating and edges and own.high <= edges[-1]:
        guess = "Its own weight rating is taken for that of the combination."
        return Size(own, "Its size is by its weight.", guess, NEEDS_GCW)
    # Class 8 is the tractor's own rating, and with a trailer it is nearly always over the edge.
    is_class_8 = own == Span(_CLASS_8, NO_LIMIT)
    return Size(own, "Its size is by its weight.", usual=_ROAD_LIMIT if is_class_8 else None)
