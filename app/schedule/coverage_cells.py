"""Reads the cells that give a vehicle its own limits and deductibles."""

import json
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import cast

from app.quote_files.json_fields import Fields, PlacedError
from app.quote_files.quote_fields import VEHICLE_FIELDS
from app.schedule import cells
from app.schedule.cells import NO, NOTHING, YES, GuessError, plain, wrong
from app.schedule.statuses import note_of
from app.words import values
from app.words.values import BadValueError, shown
from engine.quotes.coverage import COMPREHENSIVE, DEDUCTIBLE_BASES, OTHER_THAN_COLLISION_FORMS
from engine.quotes.quote import Coverages, CoverageValue
from engine.quotes.scenario import COVERAGE_KEYS

Overrides = tuple[tuple[str, CoverageValue], ...]

# No manual has a $1 limit or deductible, so the line is referred until the real one is entered.
UNKNOWN = 1
_WANTED = "wanted"  # the cell says "Yes": bought, on the policy's terms
_FORM, _OTC_DEDUCTIBLE = "other_than_collision", "other_than_collision_deductible"
_NOT_BOUGHT = re.compile(
    r"no cov\w*\.?|not covered|n/?c|excl\w*\.?|declined|rejected|liab\w*\.? only|no (comp|coll)\w*"
)
_NAMED = {
    "liability": r"liab\w*|lia|al|l|lo|bi ?/? ?pd|pl ?/? ?pd|csl|um|uim|med ?pay|pip",
    "comp": r"comp\w*|otc",
    "coll": r"coll\w*",
    "both": r"phys\w* dam\w*|apd|(?<!bi/)(?<!bi )(?<!pl/)(?<!pl )pd",
}
_FORMS = {values.folded(name): form for form, name in OTHER_THAN_COLLISION_FORMS.items()}
_FORMS |= {form: form for form in OTHER_THAN_COLLISION_FORMS}
_FORMS |= {"comp": COMPREHENSIVE, "scol": "specified_causes"}


def _dollars(text: str) -> int:
    if plain(text) in ("full", "full coverage", "no deductible", "no ded"):
        return 0
    return values.whole_dollars(cells.number(text, "1,000", r"ded\w*\.?|csl"))


def _coverage(switch: str, key: str, text: str) -> Overrides:
    """`switch` is the key that is None when the coverage is not bought."""
    if NO.fullmatch(text) or _NOT_BOUGHT.fullmatch(plain(text)):
        return ((switch, None),)
    if NOTHING.fullmatch(text):
        raise GuessError(((switch, None),), f"{shown(text)} was taken to mean no coverage.")
    if YES.fullmatch(text):
        return ((switch, _WANTED),)
    if switch == _FORM and values.folded(text) in _FORMS:
        return ((_FORM, _FORMS[values.folded(text)]),)
    if key == "uninsured_motorists":
        limits = [_dollars(part) for part in text.split("/")]
        scale = 1000 if len(limits) > 1 and max(limits) <= 1000 else 1  # as in "100/300"
        return ((key, values.uninsured_limit("/".join(str(part * scale) for part in limits))),)
    return cells.unless_ambiguous(((key, _dollars(text)),), text)


_collision = partial(_coverage, "collision_deductible", "collision_deductible")
_other_than_collision = partial(_coverage, _FORM, _OTC_DEDUCTIBLE)


def _physical_damage(text: str) -> Overrides:
    """One deductible for both coverages, or the usual pair: comprehensive, then collision."""
    first, last = text.split("/") if re.fullmatch(r"[^/]*\d[^/]*/[^/]+", text) else (text, text)
    found: Overrides = ()
    guess = ""
    for read, part in ((_other_than_collision, first), (_collision, last)):
        try:
            found += read(part.strip())
        except GuessError as error:
            found, guess = found + cast(Overrides, error.value), error.message
    if guess:
        raise GuessError(found, guess)
    return found


def _liability_only(text: str) -> Overrides:
    return _physical_damage("No") if cells.flag(text) else ()


def _listed(text: str) -> Overrides:
    """A vehicle's coverages in words: "Full", "Liability only", "Liab, comp"."""
    spelled = plain(text)
    if NOTHING.fullmatch(text):
        return ()
    if re.fullmatch(r"full( cov\w*\.?)?|fc|all|both|y|yes", spelled):
        return _physical_damage("Yes")
    named = {name for name, words in _NAMED.items() if re.search(rf"\b(?:{words})\b", spelled)}
    rest = re.sub(
        rf"\b(?:{'|'.join(_NAMED.values())}|only|and|coverage|plus|with|w)\b", "", spelled
    )
    if named and not re.search(r"\w", rest):
        # "Comp/Coll" may leave liability unsaid; only "Comp only" rules it out.
        no_liability = "liability" not in named and "only" in spelled
        return (
            *_other_than_collision("Yes" if named & {"comp", "both"} else "No"),
            *_collision("Yes" if named & {"coll", "both"} else "No"),
            *((("liability_limit", None),) if no_liability else ()),
        )
    if left_off := note_of(text).uncovered:
        return tuple(pair for field in left_off for pair in COVERAGE_COLUMNS[field][0]("No"))
    raise wrong('such as "Full" or "Liability only"', text)


def _both_or_listed(text: str) -> Overrides:
    """Under "Physical damage", "Comp only" says nothing of liability."""
    try:
        return _physical_damage(text)
    except BadValueError:
        with suppress(BadValueError):
            return tuple(pair for pair in _listed(text) if pair[0] != "liability_limit")
        raise


def _term(key: str, read: Callable[[str], CoverageValue], text: str) -> Overrides:
    return () if NOTHING.fullmatch(text) else ((key, read(text)),)


# Each column's reader, and the keys that refer its lines when a cell cannot be read.
COVERAGE_COLUMNS: dict[str, tuple[Callable[[str], Overrides], tuple[str, ...]]] = {
    **dict.fromkeys(("collision", "collision_deductible"), (_collision, ("collision_deductible",))),
    **dict.fromkeys((_FORM, _OTC_DEDUCTIBLE), (_other_than_collision, (_OTC_DEDUCTIBLE,))),
    "physical_damage": (_both_or_listed, ("collision_deductible", _OTC_DEDUCTIBLE)),
    "coverage": (_listed, ("collision_deductible", _OTC_DEDUCTIBLE)),
    "liability_only": (_liability_only, ("collision_deductible", _OTC_DEDUCTIBLE)),
    **{
        key: (partial(_coverage, key, key), (key,))
        for key in ("liability_limit", "medical_payments", "uninsured_motorists")
    },
    **{
        key: (partial(_term, key, read), (referring,))
        for key, read, referring in (
            ("liability_deductible", _dollars, "liability_deductible"),
            ("liability_deductible_basis", values.one_of(DEDUCTIBLE_BASES), "liability_deductible"),
            ("full_glass", cells.flag, _OTC_DEDUCTIBLE),
            ("theft_only_deductible", cells.flag, _OTC_DEDUCTIBLE),
        )
    },
}


def unknown(keys: Iterable[str]) -> Overrides:
    return tuple((key, str(UNKNOWN) if key == "uninsured_motorists" else UNKNOWN) for key in keys)


def merged(parts: Iterable[Overrides | None], policy: Coverages | None) -> tuple[Overrides, bool]:
    """One vehicle's cells as one, and whether it wants a coverage whose terms nobody gave."""
    own: dict[str, CoverageValue] = {}
    wanted = set()
    for key, value in (pair for part in parts for pair in part or ()):
        if value == _WANTED:
            wanted.add(key)
        elif key not in own or (own[key] is not None and (value is None or own[key] != UNKNOWN)):
            own[key] = value
    lacking = [key for key in wanted - own.keys() if policy and getattr(policy, key) is None]
    if policy and policy.other_than_collision is None:
        if _FORM in lacking and _OTC_DEDUCTIBLE not in own:
            lacking.append(_OTC_DEDUCTIBLE)
        if _FORM in lacking or _OTC_DEDUCTIBLE in own:
            own.setdefault(_FORM, COMPREHENSIVE)
    lacking = [key for key in lacking if key != _FORM]
    own.update(unknown(lacking))
    return tuple((key, own[key]) for key in COVERAGE_KEYS if key in own), bool(lacking)


def entries(field: str, text: str) -> tuple[object, ...]:
    """Judgments or factors as an exported schedule has them, which is as a quote file does."""
    try:
        stored = json.loads(text, object_pairs_hook=Fields.of, parse_float=Decimal)
        return tuple(VEHICLE_FIELDS[field](stored))
    except (ValueError, ArithmeticError, RecursionError, PlacedError, BadValueError) as error:
        raise wrong("as FleetRate exported it", text) from error
