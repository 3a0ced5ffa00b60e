"""Tells the kind of vehicle from the words for its body, or from its make and model."""

import re
from functools import lru_cache

from msgspec import Struct

from app.schedule.cells import Span
from app.schedule.class_cells import federal_class

EQUIPMENT, SPECIAL = "equipment", "special"
CAR, TRUCK, LIGHT_TRUCK, TRACTOR = "car", "truck", "light truck", "tractor"
TRAILER, SEMITRAILER, UTILITY_TRAILER = "trailer", "semitrailer", "utility trailer"
LIMOUSINE, BUS = "limousine", "Public auto not otherwise classified"


class Body(Struct, frozen=True, cache_hash=True):
    """A public auto's `kind` is its class's name. `guess` says why the kind is not certain."""

    kind: str = ""
    weight: Span | None = None
    seats: int | None = None
    guess: str = ""


_MACHINES = (
    r"skid ?steer|back ?hoe|excavator|loader|(bull)?dozer|grader|mower|roller|compactor|paver|"
    r"scrubber|sweeper|groomer|chipper|grinder|trencher|compressor|generator|welder|light tower|"
    r"(message|arrow) board|telehandler|(scissor|boom|man) ?lift|crane|combine|atv|utv|gator|"
    r"(?<!sport )utility vehicle|mobility device|boat"
)
_TRUCKS = (
    r"truck|trk|flat ?bed|stake|dump|box|straight|cutaway|chassis|wrecker|rollback|tanker|mixer|"
    r"packer|(step|walk-? ?in|cube) ?van"
)
# The first that fits. A truck that carries a crane is a truck, and a towed generator no trailer.
_KINDS = (
    (EQUIPMENT, r"fork ?lift|(?<!aerial )(?<!hook )lift truck|pallet|golf|horse[ -]drawn|pedicab"),
    (EQUIPMENT, r"trailer[ -]mounted|(farm|lawn|ag|garden) tractor|^utility vehicle"),
    (SPECIAL, r"ambulance|fire (truck|engine|pumper|aerial|ladder|apparatus)|pumper|patrol"),
    (SPECIAL, r"police|hearse|motor ?cycle|scooter|moped|snowmobile|motor ?home|rv"),
    (TRACTOR, r"tractor[ /-]trailer|truck[ -]tractor"),
    (SEMITRAILER, r"semi[ -]?(trailer|trlr?)|low ?boy|dry van|(48|53)(?:'| ?ft\b).*trailer"),
    (UTILITY_TRAILER, r"(utility|service) trailer"),
    (TRAILER, r"trailer|trlr?|gooseneck"),
    (TRACTOR, r"tractor|semi|sleeper|day ?cab"),
    ("School bus, all other", r"school"),
    ("Church bus", r"church"),
    ("Sightseeing bus", r"sight ?seeing|tour bus"),
    ("Charter bus", r"charter|motor ?coach"),
    ("Airport bus or limousine", r"airport (bus|shuttle|limo\w*|van)"),
    ("Urban bus", r"(urban|transit|(?<!inter)(?<!inter-)city) bus"),
    ("Inter-city bus", r"inter-?city"),
    ("Paratransit", r"para-?transit|medi-?car|ambulette|wheelchair|nemt"),
    ("Van pool, all other", r"van ?pool"),
    ("Taxicab, owner-driver", r"taxi\w*\b.*owner"),
    ("Taxicab, all other", r"taxi(cab)?"),
    (LIMOUSINE, r"limo(usine)?"),
    ("Car service", r"livery|car service|black car"),
    (BUS, r"(mini)?bus|shuttle|trolley"),
    (LIGHT_TRUCK, r"pick[ -]?up|p/?u|cargo (mini)?van|minivan cargo"),
    (TRUCK, _TRUCKS),
    (EQUIPMENT, _MACHINES),
    (CAR, r"sedan|coupe|hatchback|wagon|convertible|suv|sport utility|crossover|mini ?van"),
    (CAR, r"car|auto|automobile|ppt|ppv?|private pass\w*|[24] ?dr"),
    (LIGHT_TRUCK, r"van"),
)
_BY_NAME = (
    (EQUIPMENT, r"^(bobcat|john deere|kubota|hyster|yale|jlg|genie|toro|tennant|case|new holland)"),
    (SEMITRAILER, r"^(great dane|wabash|fruehauf|stoughton|fontaine)"),
    (TRAILER, r"^(big tex|pj|load trail|wells cargo|carry[ -]on|sure[ -]trac)"),
    (TRACTOR, r"cascadia|columbia|vnl|t680|prostar|579|anthem"),
    (LIGHT_TRUCK, r"[fe][ -]?[12]50|[12]500\w*|ranger|maverick|tacoma|tundra|colorado|canyon"),
    (LIGHT_TRUCK, r"frontier|titan|ridgeline|transit|promaster|nv200"),
    (CAR, r"camry|corolla|prius|avalon|rav ?4|highlander|4runner|sienna|accord|civic|cr-?v|pilot"),
    (CAR, r"odyssey|altima|sentra|rogue|leaf|fusion|focus|taurus|escape|edge|explorer|expedition"),
    (CAR, r"malibu|impala|cruze|bolt|equinox|traverse|tahoe|suburban|yukon|charger|durango"),
    (CAR, r"caravan|pacifica|cherokee|wrangler|sonata|elantra|outback|forester|jetta|passat"),
    (CAR, r"^(acura|audi|bmw|buick|cadillac|infiniti|kia|lexus|lincoln|subaru|tesla model)"),
)
# So that a pickup or a van of a heavy series is not taken for a light truck.
_SERIES = {
    r"f[ -]?350|3500 ?(hd)?": Span(8_000, 14_000),
    r"[fe][ -]?[45]50|[45]500 ?(hd)?|npr|nqr|nrr": Span(10_001, 19_500),
    r"f[ -]?[67]50": Span(20_001, 45_000),
}
_ASSUMED = {
    "School bus, all other": "It is taken not to be publicly owned.",
    "Taxicab, all other": "It is taken not to be driven by its owner.",
    "Van pool, all other": "It is taken not to be furnished by an employer.",
    "Car service": "It is taken for a car service, not a limousine.",
    BUS: "Nothing says what kind of bus it is.",
}
_STATED_WEIGHT = re.compile(r"(\d[\d,]{3,6}) ?(?:lbs?\.? |# ?)?g[vc]w|g[vc]wr?:? ?(\d[\d,]{3,6})")
_STATED_SIZE = {
    r"extra[ -]heavy": Span(45_001, 10_000_000),
    r"heavy (truck|tractor)": Span(20_001, 45_000),
    r"medium truck": Span(10_001, 20_000),
    r"light truck": Span(1, 10_000),
}


def _kind(text: str, kinds: tuple[tuple[str, str], ...]) -> str:
    return next((kind for kind, words in kinds if re.search(rf"\b(?:{words})s?\b", text)), "")


def _weight(text: str) -> Span | None:
    if found := _STATED_WEIGHT.search(text):
        pounds = int((found[1] or found[2]).replace(",", ""))
        return Span(pounds, pounds)
    if found := re.search(r"\bclass+ ?([1-8])[ab]?\b", text):
        return federal_class(found[1])
    return next((span for words, span in _STATED_SIZE.items() if re.search(words, text)), None)


@lru_cache(maxsize=4096)
def described(text: str) -> Body:
    """From a body type or a description."""
    text = text[:200].lower()
    kind, seats = _kind(text, _KINDS), re.search(r"\b(\d\d?)[ -]?(pass|pax|seat)", text)
    return Body(kind, _weight(text), int(seats[1]) if seats else None, _ASSUMED.get(kind, ""))


@lru_cache(maxsize=4096)
def named(make: str, model: str) -> Body:
    """From a make and model, which is less sure."""
    name, said = f"{make} {model}".strip()[:200].lower(), described(model)
    kind = _kind(name, _BY_NAME)
    series = (span for words, span in _SERIES.items() if re.search(rf"\b(?:{words})\b", name))
    weight = said.weight or next(series, None)
    kind = kind or (TRUCK if weight else "")
    if said.kind and not (
        (kind == EQUIPMENT and said.kind == TRACTOR)
        or (kind == SEMITRAILER and said.kind in (TRAILER, TRUCK, LIGHT_TRUCK))
        or (kind == TRAILER and said.kind in (TRUCK, CAR))
    ):
        return Body(said.kind, weight, said.seats, said.guess)
    kind = kind or (TRAILER if "trailer" in name else "")
    return Body(kind, weight, said.seats, "Its type is told from its name." if kind else "")
