"""Tells what each column of a loss run holds, and finds the rows of headings."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest

from msgspec import Struct
from msgspec.structs import replace

from app.losses.coverages import ANY_AUTO, MEDICAL, codes_in, without_codes, words_of

LABELS = {
    "date": "Date of loss",
    "claim": "Claim number",
    "occurrence": "Occurrence",
    "coverage": "Coverage",
    "paid": "Paid",
    "reserved": "Reserved",
    "incurred": "Incurred",
    "expense": "Expense",
    "expense_paid": "Expense paid",
    "expense_reserved": "Expense reserved",
    "recovery": "Recoveries",
    "valued": "Valuation date",
    "line": "Line of business",
    "type": "Type of claim",
    "status": "Status",
    "period": "Policy period",
    "reported": "Date reported",
    "claimant": "Claimant",
    "vehicle": "Driver or unit",
    "description": "Description",
}
LOSS_AMOUNTS = ("paid", "reserved", "incurred")
EXPENSES = ("expense", "expense_paid", "expense_reserved")
AMOUNTS = (*LOSS_AMOUNTS, *EXPENSES, "recovery")
# What an amount's heading says of expense, the most useful first.
SCOPES = (LOSS_ONLY, UNSAID, TOTAL, WITH_EXPENSE) = ("loss", "", "total", "with")
MOST_COLUMNS = 256

_DATE = r"(?:date|dt|dte)"
_EVENT = r"(?:loss|acc|accident|acdt|occ|occur\w*|incident|event|injury|claim)"
_NUMBER = r"(?:no|num|nbr|number|id|ref\w*)"
_WORDS = {
    "date": rf"(?:{_DATE} (?:and time |time )?(?:of )?{_EVENT}|{_EVENT} ?{_DATE}|d ?o ?[la])\b.*"
    rf"|{_DATE}|dateofloss",
    "valued": rf"(?:{_DATE} )?(?:(?:e?val|e?valu\w+)(?: as of| on)?|as of)(?: {_DATE})?(?<!value)",
    "reported": rf"(?:{_DATE} )?(?:rep\w*|rptd?|notice|notified)(?: {_DATE})?",
    "period": rf"(?:pol\w* )(?:year|yr|term|period|eff\w*|inception)(?: {_DATE})?"
    rf"|eff\w*(?: {_DATE})?|term|py",
    "occurrence": rf"(?:occ|occur\w*|accident|incident|event) {_NUMBER}|occurrence",
    "claim": rf"(?:(?:carrier|our) )?(?:claim|clm|file|case|loss) ?{_NUMBER}\b.*|claim|ref\w*",
    "coverage": r"(?:(?:claim|loss|major|type of|line) )?(?:cov|cvg|covg|coverages?)"
    r"(?: (?:type|code|cd|desc\w*|line|part|name))?|sub ?line|feature",
    "line": r"line(?: of (?:business|bus|coverage|insurance))?|lob|(?:policy|line) type",
    "type": r"(?:claim|loss|clm) (?:type|kind|code)|(?:type|kind)(?: of (?:loss|claim))?|peril",
    "status": r"(?:claim )?(?:status|stat|sts)|o c|open closed",
    "claimant": r"(?:claimant|clmt|injured)(?: (?:name|party|no|number|id))?|name|suffix|sfx",
    "vehicle": rf"(?:insured )?(?:driver|operator|unit|vehicle|veh|vin)(?: name| {_NUMBER})?",
    "description": r".*\b(?:desc\w*|cause|narrative|details|comments?|notes?|remarks?)\b.*",
}
_FIELD = re.compile("|".join(f"(?P<{field}>{said})" for field, said in _WORDS.items()))
_EXPENSE = r"(?:exp|expenses?|a?lae|dcce?|legal|defen[sc]e|allocated|adjust\w*)"
_MEASURES = {
    "paid": r"\b(?:paid|payments?|pmts?)\b",
    "reserved": r"\b(?:res|resv|rsv|rsrv|reserve[sd]?|outstanding|o s|os|unpaid|open)\b",
    "incurred": r"\b(?:inc|incd|incur\w*)\b",
}
_RECOVERY = re.compile(r"\b(?:rec|recov\w*|subro\w*|salv\w*|s and s|reimb\w*)\b")
_NET = re.compile(r"\bnet\b(?! of (?:ded|exp|a?lae))|\b(?:less|after) (?:rec|subro|salv)\w*")
_BEFORE_RECOVERY = re.compile(r"\b(?:net of|less|after|before|gross of) (?:rec|subro|salv).*")
_WITHOUT = re.compile(rf"\b(?:excl\w*|ex|without|w o|net of|less|before) {_EXPENSE}\b")
_WITH = re.compile(rf"\b(?:incl?|includ\w+|with|w|and|plus) {_EXPENSE}\b|\bloss a?lae\b(?= |$)")
_NO_AMOUNT = re.compile(
    rf"\b(?:{_DATE}|no|number|count|claims|prior|previous|change|period|month|ytd|ratio|prem\w*"
    r"|ded\w*|sir|limit|ulae|unallocated|ibnr|to(?! date)|by|payee|type|code|status|avg|average)\b"
)
_BARE_AMOUNT = re.compile(r"(?:total |net |gross )*(?:indemnity|loss|losses|claim|)(?: ?am\w*t)?")
_KIND = re.compile(r"\b(subro|salv|legal|defen|adjust|other|med)")
_MAY_HEAD = re.compile(r"date|\bd.?o.?[la]\b|\bdt|paid|incurred", re.I)
_FIGURE = re.compile(r"\d{3}|\d[/.-]\d|^\W*\d+\W*$")


class Meaning(Struct, frozen=True):
    """`code` is the coverage of an amount's column. Columns of different `kind` add up."""

    field: str = ""
    code: str = ""
    scope: str = UNSAID
    is_net: bool = False
    kind: str = ""


def _amount(heading: str) -> Meaning:
    said = words_of(heading.replace("+", " and "))
    said = re.sub(r"\b(?:to date|usd)\b", "", said).strip()
    # Beside a loss or an expense, "Pd" is paid.
    said = re.sub(rf"^((?:total|{_EXPENSE}|loss|ind\w*|amt) )pd$", r"\1paid", said)
    is_net, words = bool(_NET.search(said)), _BEFORE_RECOVERY.sub("", said)
    scope = LOSS_ONLY if _WITHOUT.search(words) else WITH_EXPENSE if _WITH.search(words) else UNSAID
    words = _WITH.sub("", _WITHOUT.sub("", words)).strip()
    code = next((code for code in codes_in(words) if code != ANY_AUTO), "")
    kind = found[1] if (found := _KIND.search(words)) else ""
    words = " ".join(without_codes(words).split())
    if _NO_AMOUNT.search(words):
        return Meaning()
    measures = [field for field, pattern in _MEASURES.items() if re.search(pattern, words)]
    measure = "incurred" if len(measures) > 1 else measures[0] if measures else ""
    is_total = bool(re.search(r"\b(?:total|tot|ttl)\b", words))
    if _RECOVERY.search(words):
        is_hoped = measure == "reserved" or re.search("expected|anticipated|est|potential", words)
        kind = "" if "subro" in words and "salv" in words else kind
        return Meaning() if is_hoped else Meaning("recovery", code, TOTAL * is_total, kind=kind)
    if re.search(rf"\b{_EXPENSE}\b", words):
        field = f"expense_{measure}" if measure in ("paid", "reserved") else "expense"
        return Meaning(field, code, TOTAL * (is_total or measure == "incurred"), kind=kind)
    if not measure and not (_BARE_AMOUNT.fullmatch(words) and (words or code)) and words != "total":
        return Meaning()
    is_loss = code or re.search(r"\b(?:loss|losses|ind|indem\w*)\b", words)
    scope = scope or (LOSS_ONLY if is_loss else TOTAL if is_total else UNSAID)
    return Meaning(measure or "incurred", code, scope, is_net, kind)


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> Meaning:
    found = _FIELD.fullmatch(words_of(heading))
    return Meaning(found.lastgroup or "") if found else _amount(heading)


def meanings_of(headings: Sequence[str], fields: Sequence[str] = ()) -> list[Meaning]:
    """`fields` are the user's, where they differ from what the headings say."""
    found = [meaning_of(heading) for heading in headings]
    if {each.code for each in found} <= {"", MEDICAL}:
        # A run for all lines sets "Medical paid" beside "Indemnity paid" for any injury.
        found = [replace(each, code="") if each.kind == "med" else each for each in found]
    held = {each.code for each in found if each.field == "reserved"}
    held -= {each.code for each in found if each.field == "paid"}
    for at, each in enumerate(found):
        # Beside a reserve and nothing paid, a bare "Indemnity" is what was paid.
        is_bare = each.field == "incurred" and not re.search("inc|tot|net", headings[at], re.I)
        found[at] = replace(each, field="paid") if is_bare and each.code in held else each
    return [
        each if field in (None, each.field) else replace(each, field=field or "")
        for each, field in zip_longest(found, fields)
    ]


def heads_claims(headings: Sequence[str]) -> bool:
    fields = {meaning_of(heading).field for heading in headings}
    return bool(fields & {"date", "reported", "claim"} and fields.intersection(LOSS_AMOUNTS))


def is_surely_of_claims(headings: Sequence[str]) -> bool:
    """A schedule may have a "Date" and an "Amount paid" too."""
    fields = {meaning_of(heading).field for heading in headings}
    named = (h for h in headings if meaning_of(h).field in ("date", "claim"))
    return any(re.search(r"loss|acc|occ|inc|cla?i?m|d.?o.?l", h, re.I) for h in named) or (
        {"date", "coverage"} <= fields
        and any(re.search("incur|reserv|indem", h, re.I) for h in headings)
    )


def _is_words(row: Sequence[str]) -> bool:
    return any(map(str.strip, row)) and not any(_FIGURE.search(cell) for cell in row)


def _stacked(upper: Sequence[str], lower: Sequence[str]) -> tuple[str, ...]:
    """A word such as "Paid" or "Collision" spans the amounts up to the next."""
    headings, spanning = [], ""
    for above, below in zip_longest(map(str.strip, upper), map(str.strip, lower), fillvalue=""):
        spanning = above or (spanning if meaning_of(below).field in AMOUNTS else "")
        is_spanned = above or meaning_of(spanning).field in AMOUNTS
        both = f"{spanning * bool(is_spanned)} {below}".strip()
        headings.append(both if meaning_of(both).field or not meaning_of(below).field else below)
    return tuple(headings)


def _known(headings: Sequence[str]) -> int:
    return len({meaning_of(heading) for heading in headings} - {Meaning()})


def headings_at(rows: Sequence[Sequence[str]], at: int) -> tuple[tuple[str, ...], int] | None:
    """The headings that start in that row, of claims or a summary, and the rows they take."""
    row, below = rows[at][:MOST_COLUMNS], rows[at + 1][:MOST_COLUMNS] if at + 1 < len(rows) else ()
    if not _is_words(row) or not _MAY_HEAD.search(" ".join((*row, *below))):
        return None
    alone = tuple(" ".join(cell.split()) for cell in row)
    if _is_words(below) and any(map(str.strip, row[1:])) and any(map(str.strip, below[1:])):
        both = _stacked(alone, below)
        if heads_claims(both) and _known(both) > max(_known(alone), _known(below)):
            return both, 2
    amounts = sum(meaning_of(heading).field in LOSS_AMOUNTS for heading in alone)
    is_summary = amounts and _known(alone) > 1 and re.search("paid|incurred", " ".join(alone), re.I)
    return (alone, 1) if heads_claims(alone) or is_summary else None
