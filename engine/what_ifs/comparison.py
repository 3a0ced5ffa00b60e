"""A scenario beside its base quote, and why the two differ."""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct

from engine.lines.result import ExtraResult, Line, QuoteResult, VehicleResult
from engine.premiums.judgments import carried
from engine.premiums.rating import rate_like
from engine.progress import Progress, unwatched
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Change, Scenario
from engine.quotes.scenario import after, applied, unchanged
from engine.what_ifs.difference import Difference, Premiums, difference
from engine.working.expression import Figure, Gap, leaves
from engine.working.ledger import LineKey as LineKey

EXTRAS = -1  # in a line's key, in place of a vehicle's origin


def extras_by_key(extras: Sequence[ExtraResult]) -> dict[str, ExtraResult]:
    keyed: dict[str, ExtraResult] = {}
    for found in extras:
        key = f"{found.extra.kind} {found.extra.id}"
        keyed[f"{key} {len(keyed)}" if key in keyed else key] = found
    return keyed


def extra_premiums(extras: Sequence[ExtraResult]) -> dict[LineKey, int | None]:
    return {(EXTRAS, key): found.line.premium for key, found in extras_by_key(extras).items()}


def premiums_of(
    result: QuoteResult, origins: Sequence[int] | None = None
) -> dict[LineKey, int | None]:
    numbered = zip(origins or range(len(result.vehicles)), result.vehicles, strict=True)
    lines = {(at, line.coverage): line.premium for at, found in numbered for line in found.lines}
    return lines | extra_premiums(result.extras)


def line_name(holder: VehicleResult | ExtraResult, key: LineKey) -> str:
    if isinstance(holder, ExtraResult):
        return holder.name
    return f"Unit {holder.vehicle.id}, {Coverage(key[1]).label.lower()}"


def named_lines(
    result: QuoteResult, origins: Sequence[int] | None = None
) -> dict[LineKey, tuple[str, Line, ExtraResult | None]]:
    lines: dict[LineKey, tuple[str, Line, ExtraResult | None]] = {}
    for at, found in zip(origins or range(len(result.vehicles)), result.vehicles, strict=True):
        for line in found.lines:
            lines[at, line.coverage] = line_name(found, (at, line.coverage)), line, None
    for key, extra in extras_by_key(result.extras).items():
        lines[EXTRAS, key] = extra.name, extra.line, extra
    return lines


class Bar(Struct, frozen=True):
    change: Change
    amount: int


class Pairing:
    """Two ratings, line by line. `origins` is as a `Variant` has it."""

    def __init__(
        self,
        base: QuoteResult,
        result: QuoteResult,
        origins: Sequence[int],
        premiums: tuple[Premiums[LineKey], Premiums[LineKey]] | None = None,
    ) -> None:
        """`premiums` are the two sides', where they are not just those of their lines."""
        self.base, self.result = base, result
        self.vehicles = dict(zip(origins, result.vehicles, strict=True))
        self._before, self._after = premiums or (premiums_of(base), premiums_of(result, origins))
        self.overall = difference(self._before, self._after)

    def base_vehicle(self, origin: int) -> VehicleResult | None:
        return self.base.vehicles[origin] if origin < len(self.base.vehicles) else None

    @cached_property
    def by_coverage(self) -> dict[str, Difference]:
        lines = self._before.keys() | self._after.keys()
        return {
            coverage: difference(
                self._before, self._after, (key for key in lines if key[1] == coverage)
            )
            for coverage in Coverage
        }

    @cached_property
    def by_vehicle(self) -> dict[int, Difference]:
        lines: dict[int, list[LineKey]] = {
            at: [] for at in (*range(len(self.base.vehicles)), *self.vehicles)
        }
        for key in self._before.keys() | self._after.keys():
            if key[0] != EXTRAS:
                lines[key[0]].append(key)
        return {at: difference(self._before, self._after, keys) for at, keys in lines.items()}

    @cached_property
    def extras(self) -> dict[str, tuple[ExtraResult | None, ExtraResult | None]]:
        """Each additional coverage, on the quote and in the scenario."""
        before, now = extras_by_key(self.base.extras), extras_by_key(self.result.extras)
        return {key: (before.get(key), now.get(key)) for key in before | now}

    def of_extra(self, key: str) -> Difference:
        return difference(self._before, self._after, [(EXTRAS, key)])


class Comparison(Pairing):
    def __init__(
        self,
        base: QuoteResult,
        scenario: Scenario,
        progress: Progress = unwatched,
    ) -> None:
        self.scenario, variant = scenario, applied(base.quote, scenario.changes)
        super().__init__(base, rate_like(base, variant.quote, progress), variant.origins)

    def waterfall(self, progress: Progress = unwatched) -> list[Bar]:
        """Each change's effect after those before it. The bars add up to `overall.change`.

        A line that is referred only part of the way keeps its last premium until it has another.
        """
        ends = (self._before, self._after)
        unmatched = {key for end in ends for key, premium in end.items() if premium is None}
        standing = {
            key: p for key, p in self._before.items() if p is not None and key not in unmatched
        }
        variant, result, bars = unchanged(self.base.quote), self.base, []
        for change in self.scenario.changes:
            variant = after(variant, change)
            quote = carried(self.base.quote, variant.quote, self.base.policy.library)
            result = rate_like(result, quote, progress)
            now = {
                key: standing.get(key, 0) if premium is None else premium
                for key, premium in premiums_of(result, variant.origins).items()
                if key not in unmatched
            }
            bars.append(Bar(change, sum(now.values()) - sum(standing.values())))
            standing = now
        return bars


Step = Figure | Gap


def paired_steps(first: Line | None, second: Line | None) -> list[tuple[Step | None, Step | None]]:
    """Two worksheets side by side, with the steps of one name on one row."""
    from difflib import SequenceMatcher

    old, new = (list(leaves(line.expression)) if line else [] for line in (first, second))
    names = ([step.name for step in old], [step.name for step in new])
    pairs: list[tuple[Step | None, Step | None]] = []
    for tag, start, end, new_start, new_end in SequenceMatcher(None, *names).get_opcodes():
        if tag == "equal":
            pairs += zip(old[start:end], new[new_start:new_end], strict=True)
        else:
            pairs += [(step, None) for step in old[start:end]]
            pairs += [(None, step) for step in new[new_start:new_end]]
    return pairs
