"""Tells which coverage a run's code, heading or title names."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache

from engine.quotes.merits import LIABILITY, PHYSICAL_DAMAGE

MEDICAL, UNINSURED, OTHER = "medical_payments", "uninsured_motorists", "other"
# Codes that say more, or less, than a coverage.
INJURY, PROPERTY, NO_FAULT, COLLISION, COMPREHENSIVE = "bi", "property", "pip", "coll", "comp"
EITHER, ANY_AUTO = "pd", "auto"

# In the order that they are looked for: "UM BI" is no bodily injury liability.
_PHRASES = {
    UNINSURED: r"(?:ui?m|sum|unins\w*|underins\w*)(?: ?(?:motorists?|mot|bi|pd|csl|bodily injury"
    r"|property damage))*",
    OTHER: r"c?gl|gen(?:eral)? liab\w*|wc|work\w*(?: s)? comp\w*|(?:motor truck )?cargo|mtc"
    r"|inland marine|umbrella|crime|(?:commercial )?property(?! (?:da?ma?g|dam|prot))",
    MEDICAL: r"mp|med(?:ical)? ?(?:pay\w*|pmts?)|med|medical",
    NO_FAULT: r"pip|ppi|no ?fault|personal injury prot\w*|property prot\w*",
    COMPREHENSIVE: r"otc|other than coll\w*|comp|cmp|compr\w*|scol|specified (?:causes|perils)"
    r"(?: of loss)?|glass|windshield|theft|fire|hail|vandalism",
    COLLISION: r"coll?|colli\w*|colsn",
    PHYSICAL_DAMAGE: r"apd|phd|auto phys\w*(?: d\w+)?|phy\w* ?(?:dam\w*|dmg|d)|own damage",
    INJURY: r"a?l?bi|bil|bod\w* inj\w*",
    PROPERTY: r"pdl|lpd|alpd|bipd|prop\w* (?:dam\w*|dmg)|third party pd",
    LIABILITY: r"al|liab\w*|csl",
    EITHER: r"pd|p d",
    ANY_AUTO: r"auto|automobile|ca|bap",
}
_CODE = re.compile("|".join(rf"\b(?P<{code}>{said})\b" for code, said in _PHRASES.items()))
_COVERAGE_OF = {
    **dict.fromkeys((LIABILITY, INJURY, PROPERTY, NO_FAULT), LIABILITY),
    **dict.fromkeys((PHYSICAL_DAMAGE, COLLISION, COMPREHENSIVE), PHYSICAL_DAMAGE),
    **{code: code for code in (MEDICAL, UNINSURED, OTHER, EITHER)},
}
_AROUND_A_TITLE = re.compile(
    r"\b(?:commercial|business|coverages?|lines?|of|lob|claims?|loss(?:es)?|runs?|reports?|detail"
    r"|listing|section|policy|year|period|term|type|and|only|cont|continued|for|to|\w*\d\w*)\b"
)
_LEGEND = re.compile(
    r"\bpd\b ?(?:[=:(–-]|means|is) ?(prop|phys)|(prop|phys)\w* damage \(pd\)", re.I
)


def words_of(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:200]).replace("#", " no ")
    return " ".join(re.findall(r"[^\W_]+", spaced.replace("&", " and ").lower()))


@lru_cache(maxsize=4096)
def codes_in(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(found.lastgroup or "" for found in _CODE.finditer(words_of(text))))


def without_codes(words: str) -> str:
    return _CODE.sub(" ", words)


def coverage_of(codes: Collection[str]) -> str:
    """EITHER for a bare PD, and nothing where they name none, or several."""
    named = {_COVERAGE_OF[code] for code in codes if code != ANY_AUTO}
    if named - {LIABILITY, EITHER} in ({MEDICAL}, {UNINSURED}, {OTHER}) and INJURY not in codes:
        named -= {LIABILITY, EITHER}
    if len(named) == 2:
        named.discard(EITHER)
    return named.pop() if len(named) == 1 else ""


def title_codes(text: str) -> tuple[str, ...]:
    """Those of a title that is nothing but coverages. A sentence about a collision has none."""
    text = re.sub(r"^.*\b(?:coverage|line|business|lob)(?: type)? ?:", "", text[:200], flags=re.I)
    found: list[str] = []
    for part in re.split(r" [-–—] |[|;()]|\b(?=policy\b|valued\b|as of\b)", text, flags=re.I):
        if not _AROUND_A_TITLE.sub("", without_codes(words_of(part))).strip():
            found += codes_in(part)
    # "Liability and PD" is the whole policy.
    is_both = EITHER in found and LIABILITY in found and re.search(r"and|[&/,]", text, re.I)
    return (LIABILITY, PHYSICAL_DAMAGE) if is_both else tuple(found)


def legend_of(text: str) -> str:
    """The coverage that a key such as "PD = property damage" gives PD."""
    found = _LEGEND.search(text)
    if not found:
        return ""
    return LIABILITY if (found[1] or found[2]).lower() == "prop" else PHYSICAL_DAMAGE


def settled(sources: Sequence[Collection[str]]) -> str:
    """From the codes of a claim's cells and of its section, the surest first."""
    named = [coverage_of(codes) for codes in sources if set(codes) - {ANY_AUTO}]
    if OTHER in named and named[0] in (LIABILITY, EITHER, MEDICAL, OTHER):
        return OTHER
    first, *rest = named or [""]
    if first == EITHER:
        return next((each for each in rest if each in (LIABILITY, PHYSICAL_DAMAGE)), EITHER)
    is_broad = first == LIABILITY and {LIABILITY, ANY_AUTO} >= set(next(filter(None, sources)))
    return next((each for each in rest if is_broad and each in (MEDICAL, UNINSURED)), first)
