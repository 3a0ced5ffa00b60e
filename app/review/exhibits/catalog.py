"""Every exhibit in the filing's order, and the document that any of them make."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, partial

from msgspec import Struct

from app.documents.blocks import Block, Document, Section, Text
from app.review.assumption_fields import described, described_changes, names_in_use
from app.review.cautions import cautions, held_words
from app.review.exhibits import (
    development,
    history,
    indications,
    multistate,
    summary,
    support,
    trends,
)
from app.review.exhibits import numbers as n
from app.review.exhibits.beside_filed import beside_filed
from app.review.exhibits.derivation import FIRST_PLACE, derivation, shown_place
from app.review.links import DERIVATION, MULTISTATE_FILING, WYOMING_FILING
from app.review.study import Study, filed_study
from engine.review.derived import Place
from engine.review.segments import EVERY_SEGMENT, LIABILITY_PARTS, SEGMENTS, VEHICLES, Segment

_FEW_EXHIBITS = 5  # which need no contents page
_DATES = "effective|last_revision"
_WYOMING = r"(?!false_pretense|equipment)"


class Exhibit(Struct, frozen=True):
    """`assumptions` is a pattern for the names of those that bear on it.

    With `segments`, it is shown only if one of those coverages is reviewed.
    """

    key: str
    title: str
    build: Callable[[Study], Iterable[Block]]
    assumptions: str = "$^"
    filing: str = WYOMING_FILING
    segments: Sequence[Segment] = ()

    @property
    def is_numbered(self) -> bool:
        return self.key[0].isupper()

    @property
    def name(self) -> str:
        return f"{self.key}  {self.title}" if self.is_numbered else self.title

    def is_in(self, study: Study) -> bool:
        return not self.segments or bool(study.review.like(self.segments))

    def is_what_if(self, study: Study) -> bool:
        if self.filing == WYOMING_FILING:
            return study.is_what_if
        return any(re.match(self.assumptions, name) for name in study.changes)


def _bearing_on(segments: Sequence[Segment]) -> str:
    names = [_DATES]
    for each in segments:
        names += [rf"({each.vehicle}_)?{part}\." for part in each.parts]
        names += [rf"{other.key}\." for other in EVERY_SEGMENT if other.model == each]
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
            yield Exhibit(
                key, f"{title}, {name}: indication", build, _bearing_on(own), segments=own
            )
            build, key = partial(development.development, own), n.development_number(own[0])
            pattern = rf"{vehicle}_.*constant_" if own[0].is_liability else "$^"
            yield Exhibit(key, f"{title}, {name}: development", build, pattern, segments=own)
        key, build = "C4" if vehicle == "truck" else "C5", partial(trends.frequency, liability)
        yield Exhibit(
            key, f"{liability.title}: frequency", build, ".*frequency", segments=[liability]
        )
        build = partial(trends.cost_new_trend, vehicle)
        yield Exhibit(
            n.COST_NEW[vehicle],
            f"{title}: cost new trend",
            build,
            f"{vehicle}.*cost_new",
            segments=damage,
        )
    for each in SEGMENTS:
        build = partial(indications.territories, each)
        title = f"{each.title}: territories"
        yield Exhibit(n.territory_number(each), title, build, _bearing_on([each]), segments=[each])
        if not each.is_liability:
            build, pattern = partial(trends.damage_trend, each), f"{each.key}.loss_trend"
            yield Exhibit(
                n.trend_number(each), f"{each.title}: trend", build, pattern, segments=[each]
            )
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
    yield Exhibit("history", "Past trends and prior factors", history.history)
    yield Exhibit("assumptions", "Assumptions", summary.assumptions, "")
    for key, title, build in (
        ("false-pretense", "False pretense", multistate.false_pretense),
        ("equipment", "Electronic equipment", multistate.equipment),
    ):
        yield Exhibit(key, title, build, key.replace("-", "_"), MULTISTATE_FILING)


EXHIBITS = {exhibit.key: exhibit for exhibit in _exhibits()}


def assumptions_of(
    exhibit: Exhibit, place: Place = FIRST_PLACE, study: Study | None = None
) -> list[str]:
    study = study or filed_study()
    pattern, place = exhibit.assumptions, shown_place(study, place)
    if exhibit.key == DERIVATION:
        is_derived = study.review.loss_costs[place].source is not None
        pattern = _bearing_on([place.segment]) + ("|.*relativity" if is_derived else "")
    return [name for name in names_in_use(study) if re.match(pattern, name)]


def _built(key: str, study: Study, place: Place) -> list[Block]:
    return list(derivation(study, place) if key == DERIVATION else EXHIBITS[key].build(study))


@lru_cache(maxsize=64)
def _filed(key: str, place: Place) -> list[Block]:
    return _built(key, filed_study(), place)


def exhibit_blocks(exhibit: Exhibit, study: Study, place: Place = FIRST_PLACE) -> list[Block]:
    """`place` is the loss cost that the derivation is of."""
    if not exhibit.is_in(study):
        return [Text("The experience has none of this class and coverage, so it is not reviewed.")]
    place = shown_place(study, place) if exhibit.key == DERIVATION else FIRST_PLACE
    if not study.experience and not study.changes:
        return _filed(exhibit.key, place)
    own = _built(exhibit.key, study, place)
    is_alike = study.is_like_filed and place in filed_study().review.loss_costs
    if is_alike or exhibit.filing != WYOMING_FILING:
        return beside_filed(own, _filed(exhibit.key, place))
    return own


def standing(exhibit: Exhibit, study: Study) -> str:
    """Whether the exhibit is the filing's, in words."""
    if study.experience and exhibit.filing == WYOMING_FILING:
        return f"What-if on your own experience, by the method of ISO filing {exhibit.filing}"
    if exhibit.is_what_if(study):
        return f"What-if on ISO filing {exhibit.filing}: not the filed figures"
    return f"Worked from the data of ISO filing {exhibit.filing}, as filed"


def _preamble(exhibit: Exhibit, study: Study, said: set[str]) -> list[Block]:
    """What is changed, and the cautions, for pages that go without Exhibit A1."""
    if exhibit.filing != WYOMING_FILING:
        own = {n: value for n, value in study.changes.items() if re.match(exhibit.assumptions, n)}
        return list(summary.preamble(list(described(study, own)), []))
    if "A1" in said:
        return []
    said.add("A1")
    held = held_words(study) if exhibit.key == "A2" else []  # which has them already
    warned = [each for each in cautions(study) if each not in held]
    return list(summary.preamble(described_changes(study), warned))


def review_document(
    study: Study, exhibits: Iterable[Exhibit], place: Place = FIRST_PLACE, legend: str = ""
) -> Document:
    chosen = list(exhibits)
    chosen = [each for each in chosen if each.is_in(study)] or chosen
    sections, said = [], {each.key for each in chosen}
    has_contents = len(chosen) > _FEW_EXHIBITS
    for each in chosen:
        state = study.subject if each.filing == WYOMING_FILING else "Multistate"
        head = (
            f"{state} loss cost review",
            f"Exhibit {each.key}" if each.is_numbered else each.title,
        )
        blocks = [
            Text(each.title, "title", entry=each.name if has_contents else ""),
            Text(f"{standing(each, study)}.", "note", "muted"),
            *_preamble(each, study, said),
            *exhibit_blocks(each, study, place),
        ]
        sections.append(Section(blocks, head, standing(each, study)))
    contents = None
    if has_contents:
        name = sections[0].head[0]
        contents = Section([Text(name, "title")], (name, "Contents"), sections[0].foot)
    return Document("Loss cost review", sections, legend, contents)
