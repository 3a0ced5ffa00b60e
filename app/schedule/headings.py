"""The fields that a column can hold, and the headings that the trade gives them."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from engine.quotes.facts import FACT, fact_title

# Each field's label, then its other headings, the surest first. Its own name is a heading too.
_FIELDS = {
    "id": "Unit, unit no, unit id, no, id no, equip id, equipment id, equip no, equipment no, "
    "asset id, asset no, asset tag, asset, fleet no, fleet id, truck no, bus no, car no, item no, "
    "item, ref, line no, asset name, unit name, eq no, trailer no, tractor no, van no, cab no, "
    "bus unit no, unit code, auto",
    "model_year": "Model year, model yr, mod yr, mdl yr, year, yr, my, year built, mfg year, "
    "year manufacture, year model, yom, yr mfg",
    "make": "Make, manufacturer, mfr, mfg, make name, brand, manuf, mk, make mfr, chassis make",
    "model": "Model, mdl, model name, model no, model desc, model description, model body, "
    "model type, model series, model trim, series, chassis model",
    "make_model": "Year make and model, year make model, yr make model, make model, "
    "make and model, make model year, ymm, year make, yr make, make model body, make type, "
    "vehicle, year and make, make description, make desc, chassis body, make body, "
    "manufacturer model",
    "vin": "VIN, vin no, identification no, vehicle identification no, vin serial no, vin serial, "
    "serial no, serial, chassis no",
    "class_code": "Class code, iso class code, iso class, iso code, class cd, rating class, "
    "rate class, primary class code, primary class, classification code, class, classification",
    "industry": "Industry, secondary class code, secondary class, secondary code, secondary, "
    "sec class, industry code, sic, sic code",
    "body": "Body type, body, body style, body class, type, unit type, equipment type, style, "
    "category, type of unit, kind, body code, asset type, asset class, configuration, body config, "
    "eq type, equip type, body cd, unit class, type of equipment, type body, config, body use, "
    "unit kind",
    "description": "Description, desc, descr, unit description, equipment description, "
    "asset description, what it is, equipment, item description, details, "
    "equipment name, item name, asset desc, eq desc, equip desc, class description",
    "more_type": "More on its type, sub type, subcategory, upfit, body equipment, body make",
    "length": "Length, len, length ft",
    "gvw": "GVW / GCW, gvwr, gvw gcw, gvwr gcwr, maximum gross weight, max gross weight, "
    "gross weight, gross weight rating, gross wt, registered weight, reg weight, licensed weight, "
    "lic wt, plated weight, declared weight, rated weight, weight rating, max weight, weight, wt",
    "weight_class": "Weight class, gvw class, gvwr class, size class, duty class, size",
    "gcw": "Combination weight, gcwr, gross combination weight, gross combined weight",
    "seats": "Seats, seat cp, seat cap, seating capacity, seat capacity, seating, passengers, "
    "passenger capacity, no seats, no passengers, pax, pass, pass cap, capacity, rated cap, "
    "rated capacity, cap, psgr, psgrs, no pass, max passengers, riders, pass capacity, "
    "seats incl driver",
    "use": "Use, usage, business use, use class, primary use, use type, type use, used for, "
    "how used, operation, service, purpose, assignment, function, type hire, "
    "type service, service type, duty, application, main use, primary purpose",
    "radius": "Radius, radius operation, operating radius, radius class, farthest terminal, rad",
    "cost_new": "Cost new, total cost new, original cost new, ocn, orig cost new, orig cost, "
    "original cost, value new, price new, new cost, msrp, list price, in service cost, "
    "purchase price, purchase cost, acquisition cost, acquired cost, "
    "price paid, purchase amount, total cost, "
    "cost, price",
    "stated_amount": "Stated amount, stated value, stated amt, agreed value, agreed amount, "
    "insured value, acv, actual cash value, current value, market value, fmv, est value, "
    "estimated value, total value, value",
    "territory": "Territory, terr, garage territory, garaging territory, rating territory, "
    "territory code, terr code, garage terr",
    "garaging_zip": "Garaging ZIP, garaging zip code, garage zip, garage zip code, zip, zip code, "
    "postal code, garaging address, garaging location, garage location",
    "collision_deductible": "Collision deductible, coll ded, col ded",
    "collision": "Collision, coll, coll coverage",
    "other_than_collision_deductible": "Other than collision deductible, otc ded, comp ded, "
    "comp otc ded",
    "other_than_collision": "Other than collision, otc, comp, comp otc, comp coverage",
    "physical_damage": "Comp / coll deductible, comp coll, otc coll ded, physical damage ded, "
    "phys dam ded, apd ded, physical damage, phys dam, apd, ded, pd, pd ded, pd coverage, "
    "phys dam coverage, physical damage coverage, full coverage, full cov, phys damage",
    "coverage": "Coverage, coverages, coverage type, type coverage, cov, coverage requested",
    "liability_only": "Liability only, liab only",
    "liability_limit": "Liability limit, liab limit, csl, liability, liab",
    "liability_deductible": "Liability deductible, liab ded",
    "liability_deductible_basis": "Liability deductible basis",
    "medical_payments": "Medical payments, med pay, med pay limit",
    "uninsured_motorists": "Uninsured motorists, uninsured motorist, um, um limit, um uim",
    "full_glass": "Full glass",
    "theft_only_deductible": "Theft-only deductible",
    "mechanical_lift": "Mechanical lift, wheelchair lift, lift",
    "with_light_truck": "Used with a light truck",
    "interstate": "Interstate",
    "workers_comp": "Workers' comp applies",
    "employee_operated": "Operated by employees",
    "garaging_state": "Garaging state, garage state, state garaged, garaging st, garage st, "
    "location state, state, st",
    "garaging_place": "Garaging town or address, garaging city state, garaging city, garage city, "
    "garaged at, garaged, garaging, garage address, city state zip, city state, city st, "
    "location, address, city, domicile, terminal, yard",
    "quantity": "Quantity, qty, no units, no vehicles, unit count",
    "status": "Status, action, add delete, add del, add remove, change, change type, transaction, "
    "unit status, disposition, keep remove",
    "active": "Active, in service, insure",
    "removed_on": "Date removed, date deleted, deleted date, delete date, deletion date, "
    "date sold, sold date, sale date, removal date, removed date, disposal date, date disposed, "
    "disposed date, out service date, date out service, retired date, date retired, date off, "
    "off date, deleted, delete, sold, removed, remove, disposed, retired, inactive",
    "notes": "Notes, note, remarks, remark, comments, comment, memo, additional info",
    "more_notes": "More notes",
    "loss_payee": "Loss payee, loss payees, loss payee name, loss payee lienholder, "
    "lienholder loss payee, loss payable, lienholder, lienholder name, lender, financed by",
    "manual": "Rating manual",
    "judgment": "Judgment",
    "factors": "Company factors",
    "school_term_days": "School days",
    "garaging_zone": "Garaging zone",
    "terminal_zone": "Terminal zone",
    "estimated_from": "Source of the estimate",
    "marks": "FleetRate's marks",
    "reference": "FleetRate reference",
    "as_entered": "Take as entered",
}


class _Labels(dict[str, str]):
    """It has a label for any fact too, such as "facts.naics"."""

    def __missing__(self, field: str) -> str:
        if not field.startswith(FACT):
            raise KeyError(field)
        return fact_title(field.removeprefix(FACT))


LABELS = _Labels({field: names.partition(",")[0] for field, names in _FIELDS.items()})
LABELS["make_model"] = "Year, make and model"

_SAME_WORD = {"number": "no", "num": "no", "nbr": "no", "deductible": "ded", "deduct": "ded"}
_SAME_WORD |= {"deductibles": "ded", "collision": "coll", "comprehensive": "comp"}
_FILLER = re.compile(
    r"\b(vehicles?|veh|auto|of|the|in|lbs?|pounds|kg|tons?|usd|miles|mi|km|y n|yes no|required|"
    r"k|000 ?s?|thousands)\b"
)
_OF_A_KIND = re.compile(r"^(trailer|tractor|truck|bus|power unit) ")
_OF_LOSSES = re.compile(
    r"\b(claim\w*|(date of )?loss(?! payee)|incurred|reserves?|paid|accident)\b"
)
# Where a second column has one of these fields, it is read too.
_SECOND_COLUMN = {
    "body": "more_type",
    "description": "more_type",
    "notes": "more_notes",
    "status": "more_notes",
}
# A heading with one of these words is about something else, however like a field it looks.
_OTHER_MATTERS = re.compile(
    r"\b(prem|premium|rate|factor|date|replacement|driver|license|plate|lien\w*|payee|mailing|"
    r"state|status|mode|fuel|color|odometer|mileage|curb|empty|total|maintenance|engine|policy)\b"
)
# Words that settle a longer heading.
_TELLING = {
    "vin": r"\bvin\b",
    "make_model": r"\bmake\b.*\bmodel\b",
    "model_year": r"\bmodel (year|yr)\b",
    "industry": r"\bsecondary\b",
    "class_code": r"\bclass code\b",
    "stated_amount": r"\b(stated|acv)\b",
    "cost_new": r"\b(cost (when )?new|ocn|original cost)\b",
    "weight_class": r"\b(gvwr?|weight) class\b",
    "gvw": r"\b(gvwr?|gcwr?|gross\b.*\bweight)\b",
    "radius": r"\bradius\b",
    "garaging_zip": r"\bzip\b",
    "territory": r"\bterritory\b",
    "physical_damage": r"\b(comp|otc)\b.*\bcoll\b",
    "collision_deductible": r"\bcoll\b.*\bded\b|\bded\b.*\bcoll\b",
    "other_than_collision_deductible": r"\b(comp|otc)\b.*\bded\b|\bded\b.*\b(comp|otc)\b",
    "seats": r"\b(seats|seating)\b",
    "use": r"^use\b",
    "liability_only": r"\bliab\w* only\b",
    "notes": r"\b(notes|remarks|comments)\b",
    "garaging_place": r"\bgarag(ed|ing)\b",
}
_SAY_LITTLE = {
    *("garaging_state", "garaging_place", "quantity", "status", "active", "removed_on"),
    *("notes", "more_notes", "length", "more_type", "coverage"),
    *("estimated_from", "marks", "reference", "loss_payee"),
}
NEAR = 100  # the rank of a match that is not to the letter
_NEAR_ENOUGH = 84


def heading_words(heading: str) -> str:
    """One spelling for "Veh #", "VehNo" and "veh. number"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", heading[:120]).replace("#", " no ")
    return " ".join(_SAME_WORD.get(word, word) for word in re.findall(r"[^\W_]+", spaced.lower()))


_KNOWN = {
    heading_words(name).replace(" ", ""): (field, rank)
    for field, names in _FIELDS.items()
    for rank, name in reversed(list(enumerate([field, *names.split(",")])))
    if rank or field not in ("marks", "reference")  # a broker's column may be so headed
}


@lru_cache(maxsize=4096)
def _match(heading: str) -> tuple[str, int] | None:
    if heading.lower().startswith("fact:"):
        return None
    words = heading_words(heading)
    plain = heading_words(re.sub(r"\(.*?\)", " ", heading[:120], flags=re.S))
    if words == "no of vehicles":  # without its fillers, it would be a unit's number
        return "quantity", 1
    spellings = (words, _FILLER.sub("", words), plain, _FILLER.sub("", plain))
    for spelling in (*spellings, _OF_A_KIND.sub("", plain)):
        if found := _KNOWN.get(spelling.replace(" ", "")):
            return None if "prem" in words else found
    if _OTHER_MATTERS.search(words) or len(words.split()) > 9:
        return None
    return next(((field, NEAR) for field, say in _TELLING.items() if re.search(say, words)), None)


def _misspelled(heading: str) -> tuple[str, int] | None:
    words = heading_words(heading)
    spelling = _FILLER.sub("", words).replace(" ", "")
    if len(spelling) < 4 or _OTHER_MATTERS.search(words):
        return None
    from rapidfuzz import distance, fuzz, process

    names = [name for name in _KNOWN if len(name) > 3 and name[0] == spelling[0]]
    best = process.extractOne(spelling, names, scorer=fuzz.ratio, score_cutoff=_NEAR_ENOUGH)
    swapped = (
        name
        for name in names
        if sorted(name) == sorted(spelling) and distance.OSA.distance(name, spelling) == 1
    )
    name = best[0] if best else next(swapped, None)
    return (_KNOWN[name][0], NEAR + 1) if name and _KNOWN[name][0] not in _SAY_LITTLE else None


def field_of(heading: str) -> str:
    found = _match(heading)
    return found[0] if found else ""


def matched(
    headings: Sequence[str], misspelled: bool = False, shunned: Collection[int] = ()
) -> dict[str, tuple[int, int]]:
    """Each field's rank and column. Of two columns for one field, the surer takes it.

    A `shunned` column, such as a hidden or an empty one, takes a field only if no other can.
    """
    found = [
        (column in shunned, match[1], column, match[0])
        for column, heading in enumerate(headings)
        if heading and (match := _match(heading) or (misspelled and _misspelled(heading)))
    ]
    best: dict[str, tuple[int, int]] = {}
    for is_shunned, rank, column, field in sorted(found):
        is_second = field in best and not is_shunned
        best.setdefault(_SECOND_COLUMN.get(field, field) if is_second else field, (rank, column))
    return best


def is_loss_run(headings: Sequence[str]) -> bool:
    return sum(bool(_OF_LOSSES.search(heading_words(heading))) for heading in headings) > 1 and any(
        re.search("claim|loss|incurred", heading, re.I) and field_of(heading) != "notes"
        for heading in headings
        if "payee" not in heading.lower()
    )


def is_schedule(fields: Sequence[str]) -> bool:
    """Whether columns for these fields are enough to tell of vehicles."""
    given = set(fields) - {""}
    given -= _SAY_LITTLE
    weak = {"make", "class_code", "gvw", "gcw", "weight_class"}
    if given & {"vin", "make_model"} or (len(given) > 1 and given & weak):
        return True
    return {"id", "description"} <= given or ("model_year" in given and len(given) > 2)
