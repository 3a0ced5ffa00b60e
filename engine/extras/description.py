"""An additional coverage, described once for rating, the quote file and its form."""

from collections.abc import Callable

from msgspec import Struct

from engine.extras.exposure import Exposure
from engine.extras.inputs import Fields, Input, InputFaultError
from engine.manuals.manual import Manual
from engine.manuals.own_plan import CompanyCoverage
from engine.plans.plan import Factors
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Extra
from engine.working.expression import Expression


class Minimum(Struct, frozen=True):
    """A minimum premium that a filing leaves to the company. `name` is the row of its table."""

    name: str
    table: str


class Description(Struct, frozen=True):
    """`cost` finds the loss cost, which an entered one replaces, and `formula` builds on it."""

    coverage: str
    title: str
    inputs: tuple[Input, ...]
    cost: Callable[[Exposure], Expression]
    formula: Callable[[Exposure, Expression], Factors]
    # Whose multiplier it takes. With none, its peril decides.
    rated_with: Coverage | None = Coverage.LIABILITY
    is_prorated: bool = True
    is_returnable: bool = True
    minimum: Minimum | None = None
    offered: Callable[[Manual], bool] | None = None
    remark: str = ""  # a term that the manual fixes
    class_code: str | Callable[[Manual, Fields], str] = ""  # where a filing gives one
    advice: str = ""  # how to fill its form in
    own: CompanyCoverage | None = None  # where the company defines it

    def is_offered(self, manual: Manual) -> bool:
        return self.offered is None or self.offered(manual)

    def multiplier_of(self, fields: Fields) -> Coverage:
        is_collision = fields.get("peril") == "collision"
        by_peril = Coverage.COLLISION if is_collision else Coverage.OTHER_THAN_COLLISION
        return self.rated_with or by_peril

    def read(self, extra: Extra) -> tuple[Fields, dict[str, str]]:
        """The usable fields, and what is wrong with each of the others."""
        inputs, fields, faults = {each.name: each for each in self.inputs}, {}, {}
        for name, value in extra.fields.items():
            if name in inputs:
                try:
                    fields[name] = inputs[name].read(value)
                except InputFaultError as error:
                    faults[name] = str(error)
            elif name != "judgment":
                taken = ", ".join(inputs) or "none"
                faults[name] = f"is not a field of {self.coverage}, which takes {taken}"
        return fields, faults

    def applying(self, manual: Manual, fields: Fields) -> list[Input]:
        return [each for each in self.inputs if not each.applies or each.applies(manual, fields)]

    def terms(self, manual: Manual, fields: Fields) -> str:
        """What was bought, in words."""
        said = []
        for each in self.applying(manual, fields):
            value, title = fields.get(each.name), each.title[0].lower() + each.title[1:]
            if each.kind == "flag":
                said += [title] if value else []
            elif each.name == "deductible" and value == 0:
                said.append("no deductible")
            elif each.kind in ("count", "number") and value is not None:
                said.append(f"{value:,} {title.removesuffix('s') if value == 1 else title}")
            elif value is not None:
                spelled = each.spelled(value)
                said.append(spelled.lower() if each.kind == "word" else f"{title} {spelled}")
        words = ", ".join(filter(None, [*said, self.remark]))
        return words[:1].upper() + words[1:]


def has_table(table_id: str) -> Callable[[Manual], bool]:
    return lambda manual: table_id in manual.sources
