"""A line: one premium, with the expression that it was read from."""

from enum import StrEnum

from msgspec import Struct

from engine.working.expression import Expression, Figure, Gap, Operation, Origin, leaves

INCLUDED = "Included in the advance premium"


class Status(StrEnum):
    """In order of precedence."""

    REFERRED = "referred"
    JUDGMENT = "judgment"
    INDICATIVE = "indicative"
    RATED = "rated"


def _figures(expression: Expression, found: list[Figure]) -> list[Figure]:
    """As `leaves`, in a third of the time."""
    for term in expression.terms if isinstance(expression, Operation) else (expression,):
        if type(term) is Figure:
            found.append(term)
        elif type(term) is Operation:
            _figures(term, found)
    return found


class Line(Struct, frozen=True, gc=False):
    """One coverage on one vehicle, or one additional coverage. Referred, it has no premium."""

    coverage: str
    status: Status
    premium: int | None
    expression: Expression

    @property
    def is_unfinished(self) -> bool:
        """Whether it lacks a figure, or has one that stands in or is inferred."""
        return self.premium is None or self.expression.indicative

    @property
    def is_included(self) -> bool:
        return self.premium == 0 and getattr(self.expression, "name", "") == INCLUDED

    @property
    def figures(self) -> list[Figure]:
        return _figures(self.expression, [])

    @property
    def gaps(self) -> list[Gap]:
        """What is missing, each cause once."""
        if self.expression.value is not None:
            return []
        found = {leaf.reason: leaf for leaf in leaves(self.expression) if isinstance(leaf, Gap)}
        return list(found.values())

    @property
    def reason(self) -> str | None:
        """Why the line is referred and what would resolve it, or the underwriter's reason."""
        if self.status is Status.JUDGMENT:
            return next(" ".join(f.notes) for f in self.figures if f.origin is Origin.JUDGMENT)
        return " ".join(f"{gap.reason} {gap.remedy}" for gap in self.gaps) or None

    @property
    def stand_ins(self) -> list[str]:
        """Names each stand-in or inferred figure that the line uses."""
        figures = self.figures if self.expression.indicative else ()
        notes = (note for figure in figures if figure.indicative for note in figure.notes)
        return list(dict.fromkeys(notes))
