"""A whole manual as one workbook: its contents, and then a sheet a table."""

from datetime import date

from app.company.lists import table_list
from app.company.sample import refuse_under_sample
from app.company.table_files import add_table, table_or_blank
from app.company.workbook_contents import CONTENTS, HEADINGS, MANUAL, PLAN, check_code
from app.company.workbook_steps import step_sheet_name, step_table
from app.documents.table_page import table_title
from app.exports.book import Book, Link, Sheet
from app.words.wording import us_date
from engine.manuals.library import Library
from engine.manuals.own_plan import in_force
from engine.manuals.table import holds_loss_costs
from engine.progress import Progress, unwatched
from engine.set_up.company_tables import CompanyLibrary, loss_cost_state
from engine.set_up.wanted import blank, wanted

_HOW = (
    "Type your figures into the tables' sheets, and import the workbook whole. A sheet that is "
    "left blank is passed over. Type N/A where there is no figure. Leave this sheet as it is: it "
    "tells which tables you have changed."
)
_BLANK = "A blank template. Fill in every cell, or none."
_TONES = {"Absent": "referred", "Lost rows": "referred", "Stand-in": "indicative"}


def workbook_bytes(
    library: Library,
    manual_id: str,
    day: date,
    is_blank: bool = False,
    progress: Progress = unwatched,
) -> bytes:
    """The tables in force on `day`."""
    if library.company.is_sample:
        refuse_under_sample("A manual cannot be exported")
    manual, book = library.manual_on(manual_id, day), Book()
    lacking = wanted(manual)
    reasons = {each.table_id: each.why for each in lacking}
    contents = Sheet(book, CONTENTS, [26, 12, 80, 16, 16])
    contents.add(manual.entry.title, style="title")
    contents.add_paragraph(_HOW, len(HEADINGS))
    for fact in ((MANUAL, manual.id), (PLAN, manual.entry.plan), ("In force on", us_date(day))):
        contents.add(*fact)
    contents.add()
    contents.add(*HEADINGS, style="head")
    listed = table_list(manual, lacking, True, "").rows
    for done, line in enumerate(listed):
        progress(done, len(listed))
        table_id, status, title = (cell.text for cell in line.cells)
        table, is_held = table_or_blank(manual, table_id), table_id in manual.sources
        said = f"{status}. {reasons.get(table_id, '')}".strip()
        if is_blank or not is_held:
            table, status, said = blank(table), "Blank" if is_held else status, _BLANK
        later = _later_version(library, manual.id, table_id, day)
        since = f" (changes on {us_date(later)})" if later else ""
        has_costs = is_held and not is_blank and holds_loss_costs(table_id)
        contents.add(
            Link(table_id, table_id),
            (status, _TONES.get(status, "")),
            title + since,
            loss_cost_state(manual, table_id) if has_costs else "",
            (check_code(table), "muted"),
        )
        add_table(book, table_id, table, [(table_title(table), "heading"), (said, "muted"), None])
    steps = in_force(library.company.steps, manual.entry.state, day)
    for number, step in enumerate(() if is_blank else steps, start=1):
        table, sheet = step_table(step), step_sheet_name(step, number)
        holds = f"The company's own step, for {step.state or 'all states'}"
        contents.add(
            Link(table.layout.id, sheet), "Company's", holds, "", (check_code(table), "muted")
        )
        said = f"{holds}. A change here holds only for the state that it is imported into."
        add_table(book, sheet, table, [(table.layout.id, "heading"), (said, "muted"), None])
    return book.finish()


def _later_version(library: Library, manual_id: str, table_id: str, day: date) -> date | None:
    """A workbook holds one day's tables, so it says which of them are to change."""
    changes = library.changes if isinstance(library, CompanyLibrary) else ()
    ours = (c.start for c in changes if (c.manual, c.table_id) == (manual_id, table_id))
    return min((start for start in ours if start and start > day), default=None)
