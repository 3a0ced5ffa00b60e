"""A company's own steps across a book: each distinct row is found once."""

from collections.abc import Sequence
from math import nan
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from engine.book.numbering import Places, numbered, paired
from engine.lines.own_steps import fields_read, rests_on_estimate, step_cell, step_row
from engine.manuals.own_plan import OwnStep
from engine.plans.policy import Policy
from engine.quotes.quote import Vehicle
from engine.working.expression import Gap

_REFERRED, _NOT_IN_FORCE = -1, -2


def _row(step: OwnStep, vehicle: Vehicle, policy: Policy) -> tuple[int, bool]:
    """Its row, and whether strict mode refuses its figures."""
    if step not in policy.steps:
        return _NOT_IN_FORCE, False
    row = step_row(step, vehicle, policy)
    if isinstance(row, Gap):
        return _REFERRED, False
    return row, policy.strict and rests_on_estimate(step, vehicle)


def _estimate(step: OwnStep, row: int, is_refused: bool, coverage: str) -> float:
    if row == _NOT_IN_FORCE:
        return 1
    value = None if row == _REFERRED or is_refused else step_cell(step, row, coverage).value
    return nan if value is None else float(value)


class StepParts:
    def __init__(
        self, vehicles: Sequence[Vehicle], policies: Sequence[Policy], policy_of: Places
    ) -> None:
        self._count = len(vehicles)
        self._steps: list[tuple[OwnStep, list[tuple[int, bool]], Places]] = []
        places = policy_of.tolist()
        for step in dict.fromkeys(step for policy in policies for step in policy.steps):
            fields = fields_read(step)
            own = numbered(map(attrgetter(*fields), vehicles))[1] if fields else policy_of
            samples, sample_of = paired(policy_of, own)
            rows, row_of = numbered(
                _row(step, vehicles[at], policies[places[at]]) for at in samples
            )
            self._steps.append((step, rows, row_of[sample_of]))

    def estimates(self, coverage: str) -> NDArray[np.float64]:
        """The product of each vehicle's factors. NaN is a referral."""
        product = np.ones(self._count)
        for step, rows, row_of in self._steps:
            if coverage in step.coverages:
                factors = [_estimate(step, *row, coverage) for row in rows]
                product *= np.array(factors, dtype=np.float64)[row_of]
        return product

    @property
    def places(self) -> list[Places]:
        """Vehicles that are alike in all of these have the same factors."""
        return [row_of for _, _, row_of in self._steps]
