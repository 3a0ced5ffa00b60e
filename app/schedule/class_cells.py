"""Reads the cells that set a class: its code, and weight, use, radius and industry."""

import re
from decimal import Decimal

from app.schedule.cells import NOTHING, GuessError, Span, number, plain, unless_ambiguous, wrong
from app.words import values
from app.words.values import BadValueError
from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import ANY_INDUSTRY
from engine.classes.class_search import likely_industry, search_classes
from engine.classes.class_words import classes_with_words
from engine.plans.vehicle_class import LONG_DISTANCE, VehicleClass

NO_LIMIT = 10_000_000
# The top of each federal weight class, in pounds (49 CFR 565.15).
_FEDERAL_CLASSES = (0, 6_000, 10_000, 14_000, 16_000, 19_500, 26_000, 33_000, NO_LIMIT)
_SIZES = {
    "light": Span(1, 10_000),
    "medium": Span(10_001, 20_000),
    "heavy": Span(20_001, 45_000),
    "extra": Span(45_001, NO_LIMIT),
}
_POUNDS = r"lbs?\.?|pounds|#|(?:lbs? )?g[vc]wr?"
_POUNDS_IN_A_KILOGRAM = Decimal("2.20462")
_KILOMETRES_IN_A_MILE = 1.609
_LOCAL_MILES, _INTERMEDIATE_MILES = 50, 200
_MOST_NAMED = 4

PLEASURE, FARM, FOR_HIRE = "Pleasure", "Farm", "For hire"
_USES = {
    "Service": r"s|svc|srv|serv\w*",
    "Retail": r"r|ret|retail",
    "Commercial": r"c|com|comm|comml|comm'l|commercial",
    PLEASURE: r"p|pleasure|personal",
    FARM: r"f|farm\w*|ranch\w*|harvest\w*|agri\w*",
    FOR_HIRE: r"(?:for[ -]?)?hire",
}
_NOT_FOR_HIRE = re.compile(r"\b(not|non)[ -]for[ -]hire\b", re.I)
_RADII = {
    "Local": r"l|loc|local",
    "Intermediate": r"i|int|inter|interm\w*",
    LONG_DISTANCE: r"ld|long\w*|unlimited|otr|zone\w*|nationwide",
}


def federal_class(digit: str) -> Span:
    return Span(_FEDERAL_CLASSES[int(digit) - 1] + 1, _FEDERAL_CLASSES[int(digit)])


def weight_in(unit: int, text: str) -> int | Span | None:
    """Under a heading such as "GVW (tons)". `unit` is in pounds."""
    if re.fullmatch(r"\d{1,3}(\.\d+)?", text, re.A):
        return values.pounds(round(Decimal(text) * unit)) or None
    return weight(text)


def radius_in_kilometres(text: str) -> str | None:
    return radius(
        re.sub(r"\d+", lambda km: str(round(int(km[0][:6]) / _KILOMETRES_IN_A_MILE)), text)
    )


def weight(text: str, in_kilograms: bool = False) -> int | Span | None:
    if text.isascii() and text.isdigit() and 2 < len(text) < 8 and not in_kilograms:
        return int(text) or None
    spelled = plain(text)
    if NOTHING.fullmatch(text) or not spelled.strip("0."):
        return None
    if found := re.fullmatch(r"class ?([1-8])[a-h]?(?::.*)?|([1-8])[a-h]?", spelled):
        return federal_class(found[1] or found[2])
    if found := re.fullmatch(r"(light|medium|heavy|extra)(?:[ -]heavy)?(?: trucks?)?", spelled):
        return _SIZES[found[1]]

    def pounds(figure: str) -> int:
        amount = number(figure, "26,000", f"{_POUNDS}|kgs?")
        is_metric = in_kilograms or "kg" in spelled
        return values.pounds(round(amount * (_POUNDS_IN_A_KILOGRAM if is_metric else 1)))

    try:
        if found := re.fullmatch(r"(\d.*?) ?(?:-|–|to) ?(\d.*)", spelled):
            return Span(*sorted((pounds(found[1]), pounds(found[2]))))
        if found := re.fullmatch(r"(?:<=?|≤|under|up to|less than) ?(.+)|(.+) or less", spelled):
            is_below = re.match("<(?!=)|under|less", spelled)
            return Span(1, max(pounds(found[1] or found[2]) - bool(is_below), 1))
        if found := re.fullmatch(r"(?:>|over|above) ?(.+)|(.+?) ?\+(?: ?lbs?)?", spelled):
            return Span(pounds(found[1] or found[2]) + 1, NO_LIMIT)
        if (exact := pounds(text)) >= 100:  # any less is in tons or thousands, and says not which
            return unless_ambiguous(exact, text)
    except BadValueError:
        pass
    raise wrong("pounds, such as 26,000", text)


def _named(text: str, patterns: dict[str, str]) -> str | None:
    """A single letter counts only alone, as the "s" of "Bob's" is no service use."""
    spelled = plain(text).rstrip(".")
    found = [
        name
        for name, pattern in patterns.items()
        if re.fullmatch(pattern, spelled)
        or any(len(word) > 1 for word in re.findall(rf"\b(?:{pattern})\b", spelled))
    ]
    return found[0] if len(found) == 1 else None


def use(text: str) -> str | None:
    if _NOT_FOR_HIRE.search(text):
        return _named(_NOT_FOR_HIRE.sub("", text), _USES)
    found = _named(text, _USES)
    if found is None and not NOTHING.fullmatch(text):
        raise wrong("service, retail or commercial", text)
    return found


def radius(text: str) -> str | None:
    if (named := _named(text, _RADII)) or NOTHING.fullmatch(text):
        return named
    spelled = re.sub(r"(?<=\d),(?=\d{3})| ?(miles?|mi\b\.?|radius)", "", plain(text)).strip()
    within = r"(?:<=?|≤|under|up to|within|less than|\d+ ?(?:-|–|to))? ?(\d{1,5}(?:\.\d+)?)"
    if found := re.fullmatch(f"{within}(?: or less)?", spelled):
        miles = float(found[1])
        if miles <= _INTERMEDIATE_MILES:
            return None if not miles else "Local" if miles <= _LOCAL_MILES else "Intermediate"
        return LONG_DISTANCE
    found = re.fullmatch(r"(?:>|over|more than) ?(\d{1,5})|(\d{1,5}) ?(?:\+|or more)", spelled)
    if found and int(found[1] or found[2]) >= _INTERMEDIATE_MILES:
        return LONG_DISTANCE
    raise wrong("local, intermediate, long distance or miles", text)


def industry(catalog: ClassCatalog, text: str) -> str | None:
    """A secondary class code, or words that fit only one."""
    if NOTHING.fullmatch(text):
        return None
    if found := re.fullmatch(r"(\d\d?)(?:\.0+| ?[-–:] ?\D.*)?", text, re.A):
        codes = {found[1].zfill(2)} & catalog.industries.keys()
    else:
        codes = {code for code, name in catalog.industries.items() if plain(name) == plain(text)}
        if not codes and not re.search(r"\d", text):
            codes = {truck.secondary for truck in _trucks_with_words(catalog, text)}
        if len({code[0] for code in codes}) == 1 and len(codes) > 1:
            codes = {code for code in codes if code[1] == "9"}  # the group's "all other"
    if len(codes) != 1:
        raise wrong(_industries_for(catalog, text, codes), text)
    return codes.pop()


def _industries_for(catalog: ClassCatalog, text: str, fitting: set[str]) -> str:
    """What the text should have been: one of the codes that it fits, if there are any."""
    found = search_classes(catalog, f"{text[:100]} truck") if text[:1].isalpha() else []
    likely = [each.secondary for each in found if each.secondary not in (None, ANY_INDUSTRY)]
    codes = sorted(fitting) or list(dict.fromkeys(map(str, likely)))
    named = [f"{code} ({catalog.industries[code]})" for code in codes[:_MOST_NAMED]]
    examples = " or ".join(named) or "83, or a trade such as plumber"
    return f"a two-digit secondary class code, such as {examples}"


def industry_or_guess(catalog: ClassCatalog, text: str) -> str | None:
    """A trade that only the search's vocabulary knows raises a `GuessError` with its code."""
    try:
        return industry(catalog, text)
    except BadValueError:
        # Fewer digits are a secondary or an SIC code, and words that fit two codes stay a question.
        is_loose = re.fullmatch(r"\D+|(?:naics\W*)?\d{6}(?:\D.*)?", text, re.I)
        if not is_loose or _trucks_with_words(catalog, text):
            raise
        if (code := likely_industry(catalog, text)) is None:
            raise
    raise GuessError(code, f"{values.shown(text)} is taken for {code}, {catalog.industries[code]}.")


def _trucks_with_words(catalog: ClassCatalog, text: str) -> list[VehicleClass]:
    return classes_with_words(catalog, f"{text[:100]} 011", None, len(catalog.industries))


def class_code(catalog: ClassCatalog, text: str) -> str | None:
    """A whole code, or a truck's first three digits. None if the cell holds words instead.

    What looks like a code but is not the manual's is kept, so that the vehicle is referred.
    """
    found = re.fullmatch(r"(\d+(?:[-, ]\d\d+)?)(?:\.0+)?(?: ?[-–:(]? ?[a-z]{3}.*)?", plain(text))
    if not found or len(found[1]) == 1:
        return text[:100] if re.search(r"\d{3}|^#", text) and len(text.split()) == 1 else None
    digits = re.sub(r"\D", "", found[1])
    padded = digits[:4] if not digits[4:].strip("0") else ""
    sixth_dropped = digits.zfill(6)[:5] if len(digits) == 6 or digits[4:] == "0" else ""
    zero_added = digits[1:] if len(digits) == 5 and digits[0] == "0" else ""
    for code in (digits, digits.zfill(5), padded, sixth_dropped, zero_added):
        if len(digits) <= 6 and catalog.find(code):
            return code
    return digits.zfill(3) if len(digits) < 4 else digits[:100]
