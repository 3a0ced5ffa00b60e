"""What a judgment entry on an additional coverage is made for."""

from contextlib import suppress
from typing import Any, cast

from msgspec.structs import replace

from engine.extras.catalog import described_in
from engine.extras.company_coverages import counted_vehicles
from engine.extras.description import Description
from engine.extras.exposure import Exposure, MissingError, Premiums
from engine.extras.inputs import Fields
from engine.lines.line_terms import Said, bought_terms, term_length
from engine.lines.notices import counted
from engine.manuals.own_plan import CompanyCoverage
from engine.plans.policy import Policy
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Coverages, Extra, Terms
from engine.working.expression import Figure, Gap, given, leaves

_READ_BY = {
    "liability_limit": Coverage.LIABILITY,
    "medical_payments": Coverage.MEDICAL_PAYMENTS,
    "uninsured_motorists": Coverage.UNINSURED_MOTORISTS,
}


class _Watched(dict[str, Any]):
    """Fields, or the policy's coverages, that note which of them a formula reads."""

    def __init__(self, values: Fields) -> None:
        super().__init__(values)
        self.read: set[str] = set()

    def __getitem__(self, name: str) -> Any:  # noqa: ANN401
        self.read.add(name)
        return super().__getitem__(name)

    def get(self, name: str, default: Any = None) -> Any:  # noqa: ANN401
        self.read.add(name)
        return super().get(name, default)

    def __getattr__(self, name: str) -> Any:  # noqa: ANN401
        return self[name]


def is_on_a_base(extra: Extra, policy: Policy) -> bool:
    """Whether it has an entered premium in place of a percentage of other lines."""
    described = described_in(policy, extra.kind) if "premium" in extra.judgment else None
    return bool(described and described.own and described.own.basis == "percent")


def _base(own: CompanyCoverage, policy: Policy, premiums: Premiums | None) -> Said:
    """While one of its lines is referred, the count of vehicles is all that tells of it."""
    amounts = [premiums(kind).value if premiums else None for kind in own.of]
    if None in amounts:
        return {"base_premium": f"not known, on {counted(policy.vehicle_counts[0], 'vehicle')}"}
    return {"base_premium": f"${sum(filter(None, amounts)):,}"}


def extra_terms(extra: Extra, policy: Policy, premiums: Premiums | None = None) -> Terms:
    """`premiums` are those of the other lines, as for an `Exposure`."""
    said, described = {"state": policy.manual.entry.state}, described_in(policy, extra.kind)
    if "premium" in extra.judgment:
        said["term"] = term_length(policy)
    if described:
        fields = described.read(extra)[0]
        bought = _Watched({n: getattr(policy.coverages, n) for n in Coverages.__struct_fields__})
        watched = _Watched(fields)
        x = Exposure(replace(policy, coverages=cast(Coverages, bought)), described.inputs, watched)
        cell = _cell(described, x)
        if "premium" in extra.judgment:
            with suppress(MissingError):
                described.formula(x, given("", 1))
            if described.own and described.own.basis == "vehicle":
                said["vehicles"] = f"{counted_vehicles(described.own, policy).value:,}"
            if described.own and described.own.basis == "percent":
                said |= _base(described.own, policy, premiums)
            if described.rated_with in (Coverage.MEDICAL_PAYMENTS, Coverage.UNINSURED_MOTORISTS):
                # Unless the manual fixes its limit, it has the policy's.
                bought.read |= set() if described.remark else {str(described.rated_with)}
            said |= _spelled(described, fields, set(fields)) | _limits(policy, bought.read)
        elif cell:
            said |= _spelled(described, fields, {"peril"}) | {"cell": cell}
        else:
            said |= _spelled(described, fields, {"peril", *watched.read})
            said |= _limits(policy, bought.read)
    return tuple(said.items())


def _cell(described: Description, x: Exposure) -> str:
    """Where the loss cost comes from. Empty if no table on hand has a place for it."""
    try:
        parts = list(leaves(described.cost(x)))
    except MissingError:
        return ""
    if any(isinstance(part, Gap) and not part.citation for part in parts):
        return ""
    return " and ".join(
        f"{part.citation.row} ({part.citation.column})" if part.citation else f"{part.value}"
        for part in parts
        if part.citation or isinstance(part, Figure)
    )


def _spelled(described: Description, fields: Fields, names: set[str]) -> Said:
    return {
        each.name: "yes" if value is True else each.spelled(_trimmed(value))
        for each in described.inputs
        if each.name in names and (value := fields.get(each.name))
    }


def _trimmed(value: Any) -> object:  # noqa: ANN401
    return value if isinstance(value, str) or value != int(value) else int(value)


def _limits(policy: Policy, read: set[str]) -> Said:
    return {
        f"policy_{name}": value
        for field, coverage in _READ_BY.items()
        if field in read
        for name, value in bought_terms(coverage, policy.coverages).items()
    }
