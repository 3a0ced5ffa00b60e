"""Every exhibit in the filing's order, and the document that any of them make."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial

from msgspec import Struct

from app.documents.blocks import Block, Document, Section, Text
from app.review.exhibits import development, indications, multistate, summary, support, trends
from app.review.exhibits import numbers as n
from app.review.exhibits.beside_filed import beside_filed
from app.review.exhibits.derivation import FIRST_PLACE, derivation
from app.review.links import DERIVATION, MULTISTATE_FILING, WYOMING_FILING
from app.review.study import Study, filed_assumptions, filed_study
from engine.review.derived import Place
from engine.review.segments import LIABILITY_PARTS, SEGMENTS, VEHICLES, Segment

_DATES = "effective|last_revision"
_WYOMING = r"(?!false_pretense|equipment)"


class Exhibit(Struct, frozen=True):
    """`assumptions` is a pattern for the names of those that bear on it."""

    key: str
    title: str
    build: Callable[[Study], Iterable[Block]]
    assumptions: str = "$^"
    filing: str = WYOMING_FILING

    @property
    def is_numbered(self) -> bool:
        return self.key[0].isupper()

    @property
    def name(self) -> str:
        return f"{self.key}  {self.title}" if self.is_numbered else self.title

    def is_what_if(self, study: Study) -> bool:
        if self.filing == WYOMING_FILING:
            return study.is_what_if
        return any(re.match(self.assumptions, name) for name in study.changes)


def _bearing_on(segments: Sequence[Segment]) -> str:
    names = [_DATES]
    for each in segments:
        names += [rf"{each.key}\.", *(rf"({each.vehicle}_)?{part}\." for part in each.parts)]
        names += [] if each.is_liability else ["physical_damage"]
    return "|".join(names)


def _numbered() -> Iterator[Exhibit]:
    yield Exhibit(
        "A1", "Statewide changes", summary.statewide_changes, f"{_WYOMING}(?!.*relativity)"
    )
    yield Exhibit("A2", "Revised loss costs", summary.revised_loss_costs, _WYOMING)
    for vehicle, title in VEHICLES.items():
        liability, *damage = (each for each in SEGMENTS if each.vehicle == vehicle)
        for name, own in (("liability", [liability]), ("physical damage", damage)):
            build = partial(indications.statewide, own)
            key = n.statewide_number(own[0])
            yield Exhibit(key, f"{title}, {name}: indication", build, _bearing_on(own))
            build, key = partial(development.development, own), n.development_number(own[0])
            pattern = rf"{vehicle}_.*\.constant" if own[0].is_liability else "$^"
            yield Exhibit(key, f"{title}, {name}: development", build, pattern)
        key, build = "C4" if vehicle == "truck" else "C5", partial(trends.frequency, liability)
        yield Exhibit(key, f"{liability.title}: frequency", build, ".*frequency")
        build = partial(trends.cost_new_trend, vehicle)
        yield Exhibit(
            n.COST_NEW[vehicle], f"{title}: cost new trend", build, f"{vehicle}.*cost_new"
        )
    for each in SEGMENTS:
        build = partial(indications.territories, each)
        title = f"{each.title}: territories"
        yield Exhibit(n.territory_number(each), title, build, _bearing_on([each]))
        if not each.is_liability:
            build, pattern = partial(trends.damage_trend, each), f"{each.key}.loss_trend"
            yield Exhibit(n.trend_number(each), f"{each.title}: trend", build, pattern)
    parts = f"({'|'.join(LIABILITY_PARTS)})"
    build = partial(support.expense, LIABILITY_PARTS)
    yield Exhibit("C1", "Liability: loss adjustment expense", build, f"{parts}.expense")
    build = partial(support.expense, ["physical_damage"])
    yield Exhibit("C2", "Physical damage: loss adjustment expense", build, "physical_damage")
    yield Exhibit("C3", "Liability: trend", trends.liability_trend, f"{parts}.*trend")
    yield Exhibit("C16", "Public auto and other relativities", support.relativities, ".*relativity")
    yield Exhibit("C17", "Medical payments relativities", support.medical_payments)


def _exhibits() -> Iterator[Exhibit]:
    first, second, *rest = sorted(_numbered(), key=lambda each: (each.key[0], int(each.key[1:])))
    yield from (
        first,
        second,
        Exhibit(DERIVATION, "Derivation of one loss cost", derivation),
        *rest,
    )
    yield Exhibit("wind", "Wind and water", support.wind)
    yield Exhibit("credibility", "Credibility and year weights", support.credibility, ".*standard")
    yield Exhibit("bodywork", "Bodywork prices", trends.bodywork_prices)
    yield Exhibit("assumptions", "Assumptions", summary.assumptions, "")
    for key, title, build in (
        ("false-pretense", "False pretense", multistate.false_pretense),
        ("equipment", "Electronic equipment", multistate.equipment),
    ):
        yield Exhibit(key, title, build, key.replace("-", "_"), MULTISTATE_FILING)


EXHIBITS = {exhibit.key: exhibit for exhibit in _exhibits()}


def assumptions_of(exhibit: Exhibit, place: Place = FIRST_PLACE) -> list[str]:
    pattern = exhibit.assumptions
    if exhibit.key == DERIVATION:
        is_derived = filed_study().review.loss_costs[place].source is not None
        pattern = _bearing_on([place.segment]) + ("|.*relativity" if is_derived else "")
    return [name for name in filed_assumptions().values if re.match(pattern, name)]


def _built(key: str, study: Study, place: Place) -> list[Block]:
    return list(derivation(study, place) if key == DERIVATION else EXHIBITS[key].build(study))


@lru_cache(maxsize=64)
def _filed(key: str, place: Place) -> list[Block]:
    return _built(key, filed_study(), place)


def exhibit_blocks(exhibit: Exhibit, study: Study, place: Place = FIRST_PLACE) -> list[Block]:
    """`place` is the loss cost that the derivation is of."""
    filed = _filed(exhibit.key, place)
    if not study.experience and not study.changes:
        return filed
    return beside_filed(_built(exhibit.key, study, place), filed)


def standing(exhibit: Exhibit, study: Study) -> str:
    """Whether the exhibit is the filing's, in words."""
    if exhibit.is_what_if(study):
        return f"What-if on ISO filing {exhibit.filing}: not the filed figures"
    return f"Worked from the data of ISO filing {exhibit.filing}, as filed"


def review_document(
    study: Study, exhibits: Iterable[Exhibit], place: Place = FIRST_PLACE, legend: str = ""
) -> Document:
    sections = []
    for each in exhibits:
        state = "Wyoming" if each.filing == WYOMING_FILING else "Multistate"
        head = (
            f"{state} loss cost review",
            f"Exhibit {each.key}" if each.is_numbered else each.title,
        )
        blocks = [Text(each.title, "title"), Text(f"{standing(each, study)}.", "note", "muted")]
        sections.append(
            Section([*blocks, *exhibit_blocks(each, study, place)], head, standing(each, study))
        )
    return Document("Loss cost review", sections, legend)
