"""What a class search shows: each class with its premium, and the questions that remain."""

from collections.abc import Sequence

from msgspec import Struct
from msgspec.structs import replace

from app.editing.class_edits import choose_class
from app.editing.edits import change_vehicles
from app.editing.history import Draft
from app.schedule.cell_entries import class_entry
from app.schedule.worded_classes import in_words, leaves_type_open
from app.words.values import BadValueError, shown
from app.words.wording import subtotal_amount
from engine.classes.class_catalog import class_catalog
from engine.classes.class_questions import GROUPS, Question
from engine.classes.class_search import Findings, employee_cases, find_classes
from engine.lines.result import QuoteResult, Subtotal
from engine.plans.policy import Policy, policy_of
from engine.plans.vehicle_class import VehicleClass
from engine.premiums.vehicle_rating import rate_vehicle
from engine.quotes.quote import Vehicle

_FIRST_SHOWN = 6
_MOST_PRICED = 25  # selected vehicles: each is rated once for every choice, at every key


class Offer(Struct, frozen=True):
    """A row of the list. It has a class, a question or more to search for, or is only a remark.

    With `keeps_type`, the class is the first vehicle's, and each other takes its own.
    """

    text: str
    aside: str = ""
    chosen: VehicleClass | None = None
    question: Question | None = None
    query: str = ""
    shows_all: bool = False
    keeps_type: bool = False

    @property
    def is_remark(self) -> bool:
        return not (self.chosen or self.question or self.query or self.shows_all)


def class_offers(
    result: QuoteResult, rows: Sequence[int], query: str, show_all: bool = False
) -> list[Offer]:
    """For the vehicles in `rows`. The first row is a remark only where no class fits."""
    first = result.vehicles[rows[0]].vehicle if rows else None
    catalog = class_catalog(result.policy.of(first.manual if first else None).manual)
    near, seats = (catalog.find(first.class_code), first.seats) if first else (None, None)
    found = find_classes(catalog, query, near, seats=seats if len(rows) == 1 else None)
    if found.no_class:
        return [Offer(sentence.rstrip(".") + ".") for sentence in found.no_class.split(". ")]
    if not found.classes:
        return (
            answers_to(GROUPS, "") if catalog.primaries else [Offer("This manual has no classes.")]
        )
    cases = employee_cases(catalog, query)
    kept = first and not cases and in_words(catalog, first, query[:100])
    own = catalog.find(kept.class_code) if kept else None
    every = list(dict.fromkeys([own, *found.classes] if own else found.classes))
    listed = every if show_all else every[: max(_FIRST_SHOWN, len(cases))]
    by_words = every[0] if leaves_type_open(query[:100]) and not cases else None
    offers = [
        Offer(
            f"{_code(each, result.policy.is_fleet)}   "
            f"{f'{cases[each]}: ' if each in cases else ''}{each.description}",
            _premium(result, rows, each, query * (each == by_words)),
            each,
            keeps_type=each == by_words,
        )
        for each in listed
    ]
    if len(listed) < len(every):
        offers.append(Offer("More classes…", shows_all=True))
    offers += [Offer(asked.text, "Answer…", question=asked) for asked in found.questions]
    return offers + _remarks(found)


def with_offer(draft: Draft, offer: Offer, words: str, policy: Policy) -> Draft:
    """The selected vehicles, in the class that was chosen for those words."""
    if offer.keeps_type:
        return change_vehicles(draft, lambda vehicle: _worded(vehicle, words, policy))
    return choose_class(draft, offer.chosen) if offer.chosen else draft


def _worded(vehicle: Vehicle, words: str, policy: Policy) -> Vehicle:
    try:
        return class_entry(vehicle, words.strip(), policy.of(vehicle.manual), is_chosen=True)
    except BadValueError:  # its own manual has no such class
        return vehicle


def answers_to(question: Question, query: str) -> list[Offer]:
    start = f"{query.strip()}, " if query.strip() else ""
    answers = (Offer(label, query=start + words) for label, words in question.answers)
    return [Offer(question.text), *answers]


def _remarks(found: Findings) -> list[Offer]:
    said = [
        f"{meant}." if meant.startswith("NAICS") else f"Read {shown(typed)} as {shown(meant)}."
        for typed, meant in found.mended
    ]
    if found.unknown:
        said.append(f"Passed over {shown(' '.join(found.unknown))}.")
    return [Offer(each) for each in said]


def _code(found: VehicleClass, is_fleet: bool) -> str:
    """In a fleet nearly every private passenger class is 7398, which would not tell them apart."""
    return found.code(is_fleet) if found.radius else found.own_code


def _premium(result: QuoteResult, rows: Sequence[int], chosen: VehicleClass, words: str) -> str:
    """What those vehicles would cost in that class, or each in its own for the `words`."""
    if not 0 < len(rows) <= _MOST_PRICED:
        return ""
    policy, before = result.policy, [result.vehicles[row].vehicle for row in rows]
    after = [
        _worded(v, words, policy) if words else replace(v, class_code=chosen.own_code)
        for v in before
    ]
    count = class_catalog(policy.manual).self_propelled
    if gained := count(after) - count(before):  # a trailer does not count toward the fleet
        in_all = result.self_propelled + gained
        sized = policy_of(result.quote, policy.manual, in_all, policy.strict, policy.library)
        policy = replace(policy, fleet_size=sized.fleet_size)
    total = sum((rate_vehicle(vehicle, policy).subtotal for vehicle in after), Subtotal())
    if not (total.priced or total.referred):
        return ""
    left_out = f" + {total.referred} referred" if total.priced and total.referred else ""
    return subtotal_amount(total) + left_out
