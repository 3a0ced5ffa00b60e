"""What importing a colleague's set-up would take from the one here."""

from collections import Counter

from app.company.changes import Drop, Lock, Part, SetUp, set_up
from app.company.current import history
from app.company.lists import setting_words
from app.company.setting_changes import setting_title
from app.words.wording import us_date
from engine.lines.notices import counted
from engine.set_up.company_tables import CellEdit, OwnManual, TableImport

_MOST_LISTED = 15


def import_warnings(theirs: SetUp) -> list[str]:
    """Lines for the user. There are none where nothing would go."""
    ours = set_up(history())
    going = Counter(_name(part) for part in ours.parts if part not in theirs.parts)
    lines = []
    if ours.updated and theirs.updated and theirs.updated < ours.updated:
        dates = f"of {us_date(theirs.updated)}, and is older than the one here"
        lines.append(f"The imported set-up is {dates}, of {us_date(ours.updated)}.")
    elif ours.updated and theirs.updated == ours.updated and _differ(ours, theirs):
        had = [change for record in history() for change in record.changes]
        lines.append(
            f"The imported set-up is of the same day as the one here, {us_date(ours.updated)}, and "
            + (
                "seems to be older: it has nothing that the one here has not had."
                if all(part in had for part in theirs.parts)
                else "may be older."
            )
        )
    if going:
        names = [name if count == 1 else f"{name} ({count:,})" for name, count in going.items()]
        lines.append("These go from the set-up here:")
        lines += [f"  - {name}" for name in names[:_MOST_LISTED]]
        if more := len(names[_MOST_LISTED:]):
            lines.append(f"  - and {counted(more, 'other')}, which the history lists")
    return lines


def _differ(ours: SetUp, theirs: SetUp) -> bool:
    """Not where theirs only adds what was never here: that one is the newer."""
    if any(part not in theirs.parts for part in ours.parts):
        return True
    dropped = [c.setting for record in history() for c in record.changes if isinstance(c, Drop)]
    return any(part in dropped and part not in ours.parts for part in theirs.parts)


def _name(part: Part) -> str:
    if isinstance(part, Lock):
        return "The lock against accidental edits"
    if isinstance(part, OwnManual):
        return f"Manual {part.id}: {part.title}"
    if isinstance(part, (TableImport, CellEdit)):
        how = "edited cells" if isinstance(part, CellEdit) else "the imported table"
        since = f", from {us_date(part.start)}" if part.start else ""
        return f"{part.manual}, Table {part.table_id}{since}: {how}"
    return f"{setting_title(part)}: {' · '.join(setting_words(part))}"
