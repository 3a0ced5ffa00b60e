"""Both filings' reviews, on one body of data and one set of assumptions. It is immutable."""

from collections.abc import Mapping
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from engine.manuals.manual import Manual
from engine.review.assumptions import AS_INDICATED, Assumptions, Value
from engine.review.inputs import MULTISTATE, WYOMING, Inputs, shipped_inputs
from engine.review.multistate import Equipment, FalsePretense, equipment, false_pretense
from engine.review.review import Review, run_review
from engine.review.segments import SEGMENTS

FILED_STATE = "Wyoming"


class Experience(Struct, frozen=True):
    """A company's data, from the file called `name`. `unchanged` sheets are still the filing's."""

    name: str
    inputs: Inputs
    dates: dict[str, Value]
    unchanged: list[str]
    manual: Manual | None = None  # whose loss costs it revises
    remarks: tuple[str, ...] = ()  # on how it was read


class Study(Struct, frozen=True):
    assumptions: Assumptions
    experience: Experience | None
    review: Review
    false_pretense: FalsePretense
    equipment: Equipment

    @property
    def changes(self) -> dict[str, Value]:
        return self.assumptions.differences(filed_assumptions())

    @property
    def wyoming_changes(self) -> dict[str, Value]:
        known = self.review.inputs.filed.values
        return {name: value for name, value in self.changes.items() if name in known}

    @property
    def is_what_if(self) -> bool:
        """Whether Wyoming's review has left the filed one."""
        return bool(self.experience or self.wyoming_changes)

    @property
    def subject(self) -> str:
        if self.experience is None:
            return FILED_STATE
        return self.experience.manual.entry.state if self.experience.manual else "Company"

    @property
    def is_like_filed(self) -> bool:
        """Whether the filed figures mean anything beside its own."""
        is_elsewhere = self.experience and self.experience.manual and self.subject != FILED_STATE
        return not is_elsewhere and self.review.inputs.segments == SEGMENTS

    def changed(self, changes: Mapping[str, Value]) -> "Study":
        assumptions = self.assumptions.changed(changes)
        if changes.keys() <= self.review.inputs.filed.values.keys():
            review = run_review(self.review.inputs, assumptions)
            return replace(self, assumptions=assumptions, review=review)
        return _study(assumptions, self.experience)

    def with_prior_trends(self) -> "Study":
        return self.changed(self.review.inputs.prior)

    def as_indicated(self) -> "Study":
        return self.changed({f"{each.key}.change": AS_INDICATED for each in self.review.segments})

    def on_experience(self, experience: Experience | None) -> "Study":
        """The dates go with the data, and the other assumptions stay."""
        filed = filed_assumptions().values
        dates = {name: filed[name] for name in self.experience.dates} if self.experience else {}
        dates |= experience.dates if experience else {}
        return _study(self.assumptions.changed(dates), experience)

    def reset(self) -> "Study":
        """The filed assumptions, on the same data."""
        return filed_study().on_experience(self.experience)


def _study(assumptions: Assumptions, experience: Experience | None) -> Study:
    multistate = shipped_inputs(MULTISTATE)
    review = run_review(experience.inputs if experience else shipped_inputs(WYOMING), assumptions)
    others = false_pretense(multistate, assumptions), equipment(multistate, assumptions)
    return Study(assumptions, experience, review, *others)


@cache
def filed_assumptions() -> Assumptions:
    state, multistate = (shipped_inputs(name).filed.values for name in (WYOMING, MULTISTATE))
    return Assumptions({**state, **multistate})


@cache
def filed_study() -> Study:
    return _study(filed_assumptions(), None)
