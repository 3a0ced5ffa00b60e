"""A company's own steps, coverages and forms: their checks, and their words in a list."""

from collections.abc import Iterable

from app.words import values
from app.words.own_plan_words import ALWAYS, charge_words, filed_lines, line_title, lines_words
from app.words.values import BadValueError
from app.words.wording import dollars, us_date
from engine.lines.notices import counted
from engine.manuals.company import Company
from engine.manuals.own_plan import OWN, CompanyCoverage, CompanyForm, OwnPart, OwnStep
from engine.quotes.coverage import Coverage
from engine.quotes.facts import fact_name, fact_title

_MOST_PERCENT = 1_000


def every_line(own: Iterable[CompanyCoverage]) -> dict[str, str]:
    """The company's come after the vehicles'."""
    vehicles = {each.value: each.label for each in Coverage}
    return vehicles | {each.line_kind: each.name for each in own} | filed_lines()


def own_words(part: OwnPart, all_states: str) -> tuple[str, ...]:
    """Its name, two columns of what it is, its state and its start."""
    if part.is_withdrawn:
        middle = ("Withdrawn", "")
    elif isinstance(part, OwnStep):
        keys = " and ".join(map(fact_title, part.keys))
        middle = (f"{keys}, {counted(len(part.rows), 'row')}", lines_words(part.coverages))
    elif isinstance(part, CompanyCoverage):
        middle = (charge_words(part), dollars(part.minimum) if part.minimum else "None")
    else:
        middle = (part.title, line_title(part.coverage) if part.coverage else ALWAYS)
    name = part.cited if isinstance(part, CompanyForm) else part.name
    return (
        name,
        *middle,
        part.state or all_states,
        us_date(part.start) if part.start else "Any date",
    )


def check_own(part: OwnPart) -> None:
    if not fact_name(part.name):
        raise BadValueError("The name must have a letter or a digit")
    if isinstance(part, OwnStep):
        from app.company.step_import import rechecked

        if rechecked(part) != part:
            raise BadValueError(f"The table of the step {values.shown(part.name)} is damaged")
    elif isinstance(part, CompanyCoverage):
        _check_coverage(part)
    elif part.coverage and part.coverage not in filed_lines() and not part.coverage.startswith(OWN):
        raise BadValueError(f"There is no coverage called {values.shown(part.coverage)}")


def check_renaming(old: CompanyCoverage, new: CompanyCoverage, company: Company) -> None:
    """A step or a form would lose the coverage unseen."""
    kind = old.line_kind
    users = [step.name for step in company.steps if kind in step.coverages]
    users += [form.number for form in company.forms if form.coverage == kind]
    if users and new.line_kind != kind:
        raise BadValueError(f"{users[0]} goes with {old.name}, so it must keep its name")


def _check_coverage(own: CompanyCoverage) -> None:
    from app.company.step_import import coverage_headings

    if fact_name(own.name) in coverage_headings(()):
        raise BadValueError(f"The manuals have a coverage called {own.name}: choose another name")
    if own.basis == "unit" and not own.unit.strip():
        raise BadValueError("Say what a unit is, such as driver or location")
    if own.basis != "percent":
        return
    if not own.of or set(own.of) - filed_lines().keys() or len(set(own.of)) < len(own.of):
        raise BadValueError("Choose the lines that the percentage is of")
    if own.rate > _MOST_PERCENT:
        raise BadValueError(f"The percentage must be at most {_MOST_PERCENT:,}")
    if own.rated_with:
        raise BadValueError("A percentage of premiums takes no multiplier: they have had it")
