"""Each assumption's title and group, and how it is typed and shown."""

import re
from collections.abc import Callable, Iterator, Mapping
from datetime import date
from decimal import Decimal
from functools import cache

from msgspec import Struct

from app.review.study import Study, filed_assumptions
from app.words import typed
from app.words.values import BadValueError, shown
from app.words.wording import us_date
from engine.review.assumptions import AS_INDICATED, NO_CHANGE, Value
from engine.review.segments import (
    CLASSES,
    EVERY_SEGMENT,
    LIABILITY_PARTS,
    SEGMENTS,
    VEHICLES,
    spoken,
)

WORDS = {AS_INDICATED: "Indicated", NO_CHANGE: "No change"}
_SPELLINGS = {AS_INDICATED: "(as )?indicated", NO_CHANGE: r"none|no[ _-]change|n\.?c\.?"}
_FIGURE = re.compile(r"[+-]?(?:(?:\d{1,3}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+)", re.A)
_SHORT = {"other_than_collision": "OTC", "bodily_injury": "BI", "property_damage": "PD"}


def signed_percent(fraction: Decimal) -> str:
    percent = fraction.scaleb(2).normalize()
    places = max(-int(percent.as_tuple().exponent), 1)
    return f"{percent:+,.{places}f}%".replace("-", "−") if percent else "0.0%"


class Kind(Struct, frozen=True):
    """A number from `low` to `high`, as typed, or one of `words`."""

    low: str
    high: str
    places: int
    is_percent: bool = False
    words: tuple[str, ...] = ()

    def read(self, entry: str) -> Value:
        for word in self.words:
            if re.fullmatch(_SPELLINGS[word], entry, re.I):
                return word
        unit = "%" if self.is_percent else ""
        figure = entry.replace("−", "-").removesuffix(unit).removeprefix("" if unit else "$")
        number = Decimal(figure.replace(",", "")) if _FIGURE.fullmatch(figure.strip()) else None
        if number is None or not Decimal(self.low) <= number <= Decimal(self.high):
            span = f"{Decimal(self.low):,}{unit} to {Decimal(self.high):,}{unit}"
            others = "".join(f" or “{WORDS[word].lower()}”" for word in self.words)
            raise BadValueError(f"must be from {span}{others}, not {shown(entry)}")
        if number != round(number, self.places):
            most = f"have at most {self.places} decimal places" if self.places else "be whole"
            raise BadValueError(f"must {most}, not {shown(entry)}")
        number = number or abs(number)
        return number.scaleb(-2) if self.is_percent else number


_TREND = Kind("-50", "50", 2, is_percent=True)
_WORKED_TREND = Kind("-50", "50", 2, True, (AS_INDICATED,))
_SELECTION = Kind("-95", "500", 2, True, (AS_INDICATED, NO_CHANGE))
_COUNT = Kind("1", "10000000000", 0)
_EXPENSE, _RELATIVITY = Kind("1", "3", 4), Kind("0.01", "100", 4)
_SHARE = Kind("0.01", "1", 4)
_CENTS, _DOLLARS = Kind("0.01", "100", 2), Kind("0", "10000", 0)


class AssumptionField(Struct, frozen=True):
    """With no `kind`, it is a date."""

    name: str
    group: str
    title: str
    kind: Kind | None

    @property
    def full_title(self) -> str:
        return f"{self.group}: {self.title}"

    @property
    def filed(self) -> Value:
        return filed_assumptions().values[self.name]

    def read(self, entry: str) -> Value:
        """An empty entry is the filed value."""
        if not entry.strip():
            return self.filed
        return self.kind.read(entry.strip()) if self.kind else typed.us_date(entry) or self.filed

    def spell(self, value: Value) -> str:
        if isinstance(value, str):
            return WORDS[value]
        if isinstance(value, date):
            return us_date(value)
        return signed_percent(value) if self.kind and self.kind.is_percent else f"{value:,f}"


def _short(name: str) -> str:
    return _SHORT.get(name, spoken(name))


def _fields() -> Iterator[AssumptionField]:
    def group(title: str, kind: Kind | None) -> Callable[[str, str], AssumptionField]:
        return lambda name, label: AssumptionField(name, title, label, kind)

    every = {each.key: f"{VEHICLES[each.vehicle]} {_short(each.coverage)}" for each in SEGMENTS}
    damage = {each.key: every[each.key] for each in SEGMENTS if not each.is_liability}
    public = {
        each.key: f"{spoken(each.vehicle).capitalize()} {_short(each.coverage)}"
        for each in EVERY_SEGMENT
        if each not in SEGMENTS
    }
    parts = {part: spoken(part).capitalize() for part in LIABILITY_PARTS}

    yield AssumptionField("effective", "Dates", "Effective", None)
    yield AssumptionField("last_revision", "Dates", "Last revision", None)
    for suffix, field, labels in (
        ("change", group("Selected change", _SELECTION), every | public),
        ("loss_trend", group("Loss trend", _WORKED_TREND), parts),
        ("loss_trend", group("Loss trend", _TREND), damage),
        ("frequency_trend", group("Frequency trend", _TREND), parts),
        ("cost_new_trend", group("Cost new trend", _TREND), damage),
        ("full_standard", group("Claims for full credibility", _COUNT), every),
        ("three_year_standard", group("Claims a year to use three years", _COUNT), every),
        ("trend_constant", group("Trend credibility constant", _COUNT), parts),
        ("expense", group("Expense factor", _EXPENSE), parts),
        ("expense", group("Expense factor", _EXPENSE), {"physical_damage": "Physical damage"}),
    ):
        yield from (field(f"{key}.{suffix}", label) for key, label in labels.items())

    field = group("Development credibility constant", _COUNT)
    for vehicle, title in VEHICLES.items():
        for part, age in (("bodily_injury", 15), ("bodily_injury", 27), ("property_damage", 15)):
            yield field(f"{vehicle}_{part}.constant_{age}", f"{title} {_short(part)} at {age}")
    field = group("No-fault development constant", _COUNT)
    for vehicle, title in VEHICLES.items():
        for age in (15, 27):
            yield field(f"{vehicle}_bodily_injury.no_fault_constant_{age}", f"{title} BI at {age}")
    field = group("Relativity", _RELATIVITY)
    for vehicle in (name for name in CLASSES if name not in VEHICLES):
        yield field(f"{vehicle}.liability_relativity", f"{spoken(vehicle).capitalize()} liability")
    for vehicles in ("taxi_and_van_pool", "bus"):
        for coverage in ("other_than_collision", "collision"):
            label = f"{spoken(vehicles).capitalize()} {_short(coverage)}"
            yield field(f"{vehicles}.{coverage}_relativity", label)
    yield group("Relativity", _SHARE)("specified_causes.relativity", "Specified causes")

    yield group("False pretense", _SELECTION)("false_pretense.change", "Selected change")
    yield group("False pretense", _EXPENSE)("false_pretense.expense", "Expense factor")
    for limit in (25_000, 100_000):
        name = f"false_pretense.loss_cost_{limit}"
        yield group("False pretense", _CENTS)(name, f"Loss cost at ${limit:,}")
    yield group("Electronic equipment", _DOLLARS)("equipment.loss_cost", "Selected loss cost")
    yield group("Electronic equipment", _DOLLARS)("equipment.step", "Step between limits")


@cache
def assumption_fields() -> dict[str, AssumptionField]:
    return {field.name: field for field in _fields()}


def names_in_use(study: Study) -> list[str]:
    """Without the assumptions for classes and coverages that the study lacks."""
    inputs = study.review.inputs
    heads = {f"{each.model.vehicle}_{part}" for each in inputs.segments for part in each.parts}
    for each in inputs.segments:
        heads |= {each.key, each.model.key, *(each.parts if each.is_liability else ())}
        heads |= set() if each.is_liability else {"physical_damage"}
    others = {each.key for each in EVERY_SEGMENT} | {*LIABILITY_PARTS, "physical_damage"}
    others |= {f"{vehicle}_{part}" for vehicle in VEHICLES for part in LIABILITY_PARTS}
    reviewed = {each.key for each in inputs.segments}

    def is_used(name: str) -> bool:
        head, _, tail = name.partition(".")
        if head not in others:
            return tail != "liability_relativity" or f"{head}_liability" not in reviewed
        if head.endswith("_bodily_injury") and tail.startswith("no_fault") != inputs.no_fault:
            return False
        return head in (reviewed if tail == "change" else heads)

    return list(filter(is_used, assumption_fields()))


def overridden(study: Study, name: str) -> str:
    """Why an assumption has no effect, or nothing."""
    head, _, tail = name.partition(".")
    values = study.assumptions.values
    if name not in names_in_use(study):
        return "this review does not use it"
    if (
        tail in ("frequency_trend", "trend_constant")
        and values[f"{head}.loss_trend"] != AS_INDICATED
    ):
        return "the selected loss trend overrides it"
    if tail.startswith("loss_cost_") and values[f"{head}.change"] == NO_CHANGE:
        return "no change is selected"
    return ""


def described(study: Study, changes: Mapping[str, Value]) -> Iterator[str]:
    for name, field in assumption_fields().items():
        if name in changes:
            now, filed = field.spell(changes[name]), field.spell(field.filed)
            why = overridden(study, name)
            idle = f" This has no effect, as {why}." if why else ""
            yield f"{field.full_title} is {now} (filed: {filed}).{idle}"


def described_changes(study: Study) -> list[str]:
    """What sets the state's review apart from the filed one, a sentence each."""
    lines = []
    if experience := study.experience:
        of = f", for {experience.manual.id}" if experience.manual else ""
        lines.append(f"The experience is from {experience.name}{of}.")
        if experience.unchanged:
            sheets = "; ".join(experience.unchanged)
            lines.append(f"These sheets still hold the filing's figures: {sheets}.")
    return [*lines, *described(study, study.wyoming_changes)]
