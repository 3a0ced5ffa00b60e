"""Works out a class from what a row says. What it cannot tell, it leaves empty and explains."""

from msgspec import Struct

from app.schedule import bodies
from app.schedule.bodies import Body
from app.schedule.cells import Span
from app.schedule.class_cells import FARM, FOR_HIRE, NO_LIMIT, PLEASURE
from app.schedule.reading import Answers
from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import ANY_INDUSTRY, class_picker
from engine.plans.vehicle_class import BUSINESS_AUTO, FLEET_FARM_AUTO, VehicleClass, VehicleType

NOT_AN_AUTO = "This looks like equipment, not an auto"
_PERSONAL_AUTO = "7381"
_MOST_SEATS_IN_A_CAR = 8
_ANY_WEIGHT = Span(1, NO_LIMIT)
# ACORD's other uses, as a truck's use and the industry that each suggests.
_AS_TRUCK = {
    PLEASURE: ("Service", None),
    FARM: ("Commercial", "69"),
    FOR_HIRE: ("Commercial", "29"),
}
_TRAILERS = (bodies.TRAILER, bodies.SEMITRAILER, bodies.UTILITY_TRAILER)


class Facts(Struct, frozen=True):
    """`primary` is a truck's code without its industry. `unreadable` names fields."""

    body: Body = Body()
    use: str | None = None
    radius: str | None = None
    industry: str | None = None
    primary: str | None = None
    unreadable: frozenset[str] = frozenset()


class Verdict(Struct, frozen=True):
    code: str | None = None
    problem: str = ""
    guess: str = ""
    questions: frozenset[str] = frozenset()
    guesses_size: bool = False
    settled: str = ""  # what the user's answers gave


def classify(catalog: ClassCatalog, facts: Facts, answers: Answers) -> Verdict:
    if facts.body.kind == bodies.EQUIPMENT and not facts.primary:
        problem = f"{NOT_AN_AUTO}, so it has no class. Remove it, or choose one."
        return Verdict(problem=problem, questions=frozenset({"skip_equipment"}))
    if facts.body.kind == bodies.SPECIAL and not facts.primary:
        kinds = "an emergency vehicle, motorcycle or other special type"
        return Verdict(problem=f"This looks like {kinds}, which the manual has no class for.")
    case = _Case(catalog, facts, answers)
    found, questions = case.find(), frozenset(case.questions)
    if found is None or case.lacking:
        *first, last = case.lacking or ["class code"]
        lacking = f"{', '.join(first)} and {last}" if first else last
        return Verdict(problem=f"No class: it needs its {lacking}.", questions=questions)
    guess = " ".join(case.guesses)
    return Verdict(found.own_code, "", guess, questions, case.guesses_size, " ".join(case.settled))


class _Case:
    """One classification, which gathers what it lacked and what it guessed as it goes."""

    def __init__(self, catalog: ClassCatalog, facts: Facts, answers: Answers) -> None:
        self._catalog, self._picker = catalog, class_picker(catalog)
        self._facts, self._body, self._answers = facts, facts.body, answers
        self.lacking: list[str] = []
        self.guesses = [facts.body.guess] if facts.body.guess and not facts.primary else []
        self.questions: set[str] = set()
        self.guesses_size = False
        self.settled: list[str] = []

    def find(self) -> VehicleClass | None:
        kind, seats = self._body.kind, self._body.seats or 0
        if self._facts.primary:
            return self._catalog.find(self._facts.primary + self._industry(None))
        if not kind and seats > _MOST_SEATS_IN_A_CAR:
            self.guesses.append("By its seats it is taken for a bus, of no known kind.")
            return self._public(bodies.BUS)
        if not kind and not self._body.weight:
            self.lacking.append("class code, or its body type and weight")
            return None
        if self._facts.unreadable & {"body", "description"} and not kind:
            self.lacking.append("body type")
        elif "seats" in self._facts.unreadable and not kind:
            self.lacking.append("seats")
        elif not kind and not self._body.guess:
            self.guesses.append("It is taken for a truck, as no body type is given.")
        if kind == bodies.CAR:
            return self._car()
        if kind in _TRAILERS:
            return self._truck(VehicleType.TRAILER, self._trailer_size())
        if kind in ("", bodies.TRUCK, bodies.LIGHT_TRUCK, bodies.TRACTOR):
            truck = VehicleType.TRACTOR if kind == bodies.TRACTOR else VehicleType.TRUCK
            return self._truck(truck, self._truck_size(truck))
        return self._public(kind)

    def _guess_size(self, guess: str) -> None:
        self.guesses.append(guess)
        self.guesses_size = True

    def _given(self, field: str) -> str | None:
        """The row's own, or else the answer for the whole file."""
        own: str | None = getattr(self._facts, field)
        if own is None and field not in self._facts.unreadable:
            self.questions.add(field)
            if own := getattr(self._answers, field):
                self._note_answer(field, own)
        if own is None and (field != "industry" or field in self._facts.unreadable):
            self.lacking.append(field)
        return own

    def _note_answer(self, field: str, answer: str) -> None:
        if field == "industry" and self._answers.industry_guess:
            self.guesses.append(self._answers.industry_guess)
            return
        name = self._catalog.industries.get(answer) if field == "industry" else None
        words = f"{answer}, {name}" if name else answer.lower()
        said = self.settled if self._answers.are_settled else self.guesses
        said.append(f"Its {field} is your answer for the file ({words}).")

    def _industry(self, suggested: str | None) -> str:
        if code := self._given("industry"):
            return code
        code = suggested or ANY_INDUSTRY
        self.guesses.append(f"Its industry is taken as {code}, as none is given.")
        return code

    def _car(self) -> VehicleClass | None:
        if "use" in self._facts.unreadable:
            self.lacking.append("use")
        if self._facts.use == FOR_HIRE:
            self.guesses.append("A car for hire is taken for a car service.")
            return self._public("Car service")
        if self._facts.use == PLEASURE:
            self.guesses.append("Its drivers are taken as licensed 5+ years, with no commute.")
            return self._catalog.find(_PERSONAL_AUTO)
        if self._facts.use is None:
            self.guesses.append("It is taken to be for business use only.")
        return self._catalog.find(FLEET_FARM_AUTO if self._facts.use == FARM else BUSINESS_AUTO)

    def _sizes(self, kind: VehicleType, weight: Span) -> list[str]:
        plainest = self._picker.nearest({"type": kind})
        ends = (self._picker.for_weight(plainest, end).name for end in (weight.low, weight.high))
        return list(dict.fromkeys(ends))

    def _truck_size(self, kind: VehicleType) -> str | None:
        weight = self._body.weight
        if "gvw" in self._facts.unreadable:
            weight = None
        elif weight is None and self._body.kind == bodies.LIGHT_TRUCK:
            self._guess_size("It is taken for a light truck, as no weight is given.")
            weight = Span(1, 1)
        elif weight is None and kind is VehicleType.TRACTOR:
            weight = _ANY_WEIGHT
        sizes = self._sizes(kind, weight) if weight else []
        if len(sizes) == 1:
            return sizes[0]
        if sizes:
            self.questions.add("borderline")
        if sizes and (side := self._answers.borderline):
            self._guess_size(f"Its weight fits two sizes, and you chose the {side}.")
            return sizes[side == "heavier"]
        if self._body.usual_weight and "gvw" not in self._facts.unreadable:
            usual = Span(self._body.usual_weight, self._body.usual_weight)
            self._guess_size("Its size is the usual one for such a vehicle: check its weight.")
            return self._sizes(kind, usual)[0]
        either = " or ".join(size.lower() for size in sizes)
        self.lacking.append(f"exact weight ({either})" if sizes else "weight")
        return None

    def _trailer_size(self) -> str | None:
        semitrailers, trailers, utility = self._picker.choices(
            "name", self._picker.nearest({"type": VehicleType.TRAILER})
        )
        kind, weight = self._body.kind, self._body.weight
        if kind == bodies.SEMITRAILER:
            return semitrailers
        if "gvw" in self._facts.unreadable:
            self.lacking.append("weight")
            return None
        band = self._picker.nearest({"type": VehicleType.TRAILER, "name": utility}).weight
        if weight and band and band.holds(weight.high):
            return utility
        if not weight and kind == bodies.UTILITY_TRAILER:
            self._guess_size("It is taken to be light enough for a utility trailer.")
            return utility
        if not self._body.is_plain_trailer:
            self._guess_size("It is taken for a trailer, not a semitrailer or a utility trailer.")
        return trailers

    def _truck(self, kind: VehicleType, size: str | None) -> VehicleClass | None:
        facets = {"type": str(kind), "name": size or ""}
        use, suggested = self._facts.use, None
        if len(self._picker.choices("use", self._picker.nearest(facets))) > 1:
            use = self._given("use")
            if use in _AS_TRUCK:
                self.guesses.append(f"{use} is taken as {_AS_TRUCK[use][0].lower()} use.")
        if use in _AS_TRUCK:
            use, suggested = _AS_TRUCK[use]
        facets |= {"use": use or "", "radius": self._given("radius") or ""}
        primary = self._picker.nearest(facets).primary_row
        return self._catalog.find(primary + self._industry(suggested))

    def _public(self, name: str) -> VehicleClass | None:
        usual = None if "seats" in self._facts.unreadable else self._body.usual_seats
        seats = self._body.seats or usual
        if name == bodies.LIMOUSINE:
            is_small = (seats or 0) <= _MOST_SEATS_IN_A_CAR
            name = f"Limousine, {'up to' if is_small else 'over'} {_MOST_SEATS_IN_A_CAR} seats"
        facets = {"type": str(VehicleType.PUBLIC), "name": name}
        found = self._picker.nearest(facets)
        if found.name != name:
            return None
        if not self._body.seats and (found.seats or self._body.kind == bodies.LIMOUSINE):
            if seats:
                self._guess_size(
                    "Its seating is the usual one for such a vehicle: check its seats."
                )
            else:
                self.lacking.append("seats")
        if found.radius:
            found = self._picker.nearest(facets | {"radius": self._given("radius") or ""})
        return self._picker.for_seats(found, seats) if seats else found
