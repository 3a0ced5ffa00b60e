"""A company's own steps as sheets of a manual's workbook."""

import re
from collections.abc import Iterable
from datetime import date

from msgspec.structs import replace

from app.company.checks import check_setting
from app.company.step_import import sheet_step
from app.company.table_faults import TableFaultsError
from app.sheets import Sheet
from app.words.values import BadValueError
from app.words.wording import us_date
from engine.manuals.company import Company
from engine.manuals.own_plan import OWN, OwnStep, in_force
from engine.manuals.table import Table, TableLayout
from engine.quotes.quote import folded

_LONGEST_SHEET_NAME = 31  # Excel's


def step_table(step: OwnStep) -> Table:
    name = f"Step: {step.name}"
    columns = [kind.removeprefix(OWN) for kind in step.coverages]
    return Table(TableLayout(name, name, "", step.keys, step.keys), columns, step.rows)


def step_sheet_name(step: OwnStep, number: int) -> str:
    """The number keeps long names apart. The sheet's title has the name whole."""
    words = " ".join(re.findall(r"\w+", step.name))
    return f"Step {number} {words}"[:_LONGEST_SHEET_NAME].strip()


def step_named(sheet: Sheet) -> str:
    """The step that the sheet's title, or else its name, names."""
    title = next((text for row in sheet.rows[:20] for text in row if text.strip()), "")
    titled = re.fullmatch(r"step ?: ?(.+)", " ".join(title.split()), re.I)
    found = titled or re.fullmatch(r"step[ _-]+(?:\d+ )?(.+)", sheet.name.strip(), re.I)
    return found[1] if found else ""


def step_now(steps: Iterable[OwnStep], name: str, state: str, day: date) -> OwnStep | None:
    return next((s for s in in_force(steps, state, day) if folded(s.name) == folded(name)), None)


def read_step_sheet(sheet: Sheet, company: Company, state: str, start: date | None) -> OwnStep:
    """For this state alone, since the workbook is one manual's."""
    step = sheet_step(sheet, step_named(sheet), company.coverages)
    versions = (s for s in company.steps if (folded(s.name), s.state) == (folded(step.name), state))
    begun = [each.start for each in versions if each.start and each.start <= date.today()]
    # An undated step would lie behind the dated one that is in force, and change nothing.
    step = replace(step, state=state, start=start or max(begun, default=None))
    try:
        check_setting(step)
    except BadValueError as error:
        raise TableFaultsError([str(error)]) from error
    return step


def step_warnings(step: OwnStep, company: Company) -> list[str]:
    """A state's own step comes before one for all states, even a later one."""
    day = step.start or date.today()
    later = [each for each in company.steps if each.start and each.start > day]
    return [
        f"The step “{step.name}” for all states changes on {us_date(each.start)}. "
        f"That change will no longer reach {step.state}."
        for each in later
        if each.start and not each.state and folded(each.name) == folded(step.name)
    ]
