"""A manual as it stands on one day, with all that the company adds to it."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from msgspec import Struct, field

from engine.manuals.company import Company
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import Manual
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnStep, in_force
from engine.quotes.coverage import Coverage
from engine.set_up.company_tables import CompanyLibrary

Multipliers = dict[Coverage, Decimal]


class Edition(Struct, frozen=True):
    manual: Manual
    library: Library = field(default_factory=shipped_library)
    day: date | None = None

    @classmethod
    def of(cls, library: Library, manual_id: str, day: date | None) -> "Edition":
        return cls(library.manual_on(manual_id, day), library, day)

    @property
    def company(self) -> Company:
        return self.library.company

    @property
    def state(self) -> str:
        return self.manual.entry.state

    @property
    def steps(self) -> tuple[OwnStep, ...]:
        return in_force(self.company.steps, self.state, self.day)

    @property
    def coverages(self) -> tuple[CompanyCoverage, ...]:
        return in_force(self.company.coverages, self.state, self.day)

    @property
    def forms(self) -> tuple[CompanyForm, ...]:
        return in_force(self.company.forms, self.state, self.day)

    @property
    def multipliers(self) -> Multipliers:
        """Of the coverages that have one."""
        found = {each: self.company.multiplier(self.state, each, self.day) for each in Coverage}
        return {coverage: figure.value for coverage, figure in found.items() if figure}

    @property
    def starts(self) -> list[date]:
        """Each day from which the manual has something new, whether or not it has come."""
        company = self.company
        dated = (company.multipliers, company.steps, company.coverages, company.forms)
        days = {x.start for kind in dated for x in kind if x.state in ("", self.state)}
        return sorted(filter(None, {*days, *self._table_starts(), self.manual.entry.starts}))

    @property
    def effective(self) -> date | None:
        """The edition date: the last of `starts` that has come. It may be before them all."""
        come = [start for start in self.starts if self.day and start <= self.day]
        return max(come, default=self.manual.entry.starts)

    def _table_starts(self) -> Iterator[date | None]:
        if isinstance(library := self.library, CompanyLibrary):
            names = [self.manual.id]
            while (own := library.own_manuals.get(names[-1])) and own.based_on not in names:
                names.append(own.based_on)
            yield from (change.start for change in library.changes if change.manual in names)
