"""Opens the files of a submission, and keeps which of their sheets are read, and how."""

from collections.abc import Callable, Sequence
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from app.schedule.acord import Application, combined, read_application
from app.schedule.layout import find_layouts, layout_of
from app.schedule.reading import Layout
from app.schedule.tables import is_aside
from app.sheets import Sheet, read_sheets
from app.sheets.acord_vehicles import SHEET_NAME as ACORD_SHEET
from app.system.errors import FileError
from engine.progress import Progress, stretch, unwatched


class Submission(Struct, frozen=True):
    """`layouts` has every sheet, and `read` the places of those that are read.

    `doubts` are problems of the files as a whole, and `application` is what their forms say.
    """

    layouts: tuple[Layout, ...]
    read: frozenset[int]
    doubts: tuple[str, ...] = ()
    application: Application | None = None

    @property
    def has_several(self) -> bool:
        """Whether more than one sheet lists vehicles, or may."""
        own = [self.layouts[at] for at in self.read]
        return len(own) > 1 or any(
            each.unread_sheets or any(map(_is_of_a_sheet, each.doubts)) for each in own
        )

    def with_layout(self, at: int, layout: Layout) -> "Submission":
        return replace(self, layouts=(*self.layouts[:at], layout, *self.layouts[at + 1 :]))

    def with_headings(self, at: int, header_row: int) -> "Submission":
        """What was said of the other sheets still holds."""
        old = self.layouts[at]
        new = layout_of(old.sheet, header_row)
        moved = replace(
            new,
            notes=(*filter(_is_of_a_sheet, old.notes), *new.notes),
            doubts=(*(d for d in old.doubts if not d.startswith("Column ")), *new.doubts),
            source=old.source,
            lists_removed=old.lists_removed,
            unread_sheets=old.unread_sheets,
        )
        return self.with_layout(at, moved)

    def to_read(self, questions: Sequence[str] = ()) -> list[Layout]:
        """The first carries all that is in doubt, with the forms' open `questions`."""
        first, *rest = (self._settled(self.layouts[at]) for at in sorted(self.read))
        left = [self._settled(e) for at, e in enumerate(self.layouts) if at not in self.read]
        others = [doubt for each in left for doubt in each.doubts if _is_of_a_sheet(doubt)]
        doubts = (*questions, *self.doubts, *first.doubts, *others)
        unread = (*first.unread_sheets, *(name for each in left for name in each.unread_sheets))
        return [replace(first, doubts=doubts, unread_sheets=unread), *rest]

    def _settled(self, layout: Layout) -> Layout:
        """Without its remarks on unread sheets that are now read."""
        own = (self.layouts[at] for at in self.read)
        names = [each.sheet.name for each in own if each.source == layout.source]
        starts = tuple(f'Sheet "{name}" ' for name in names)
        return replace(
            layout,
            notes=tuple(note for note in layout.notes if not note.startswith(starts)),
            doubts=tuple(doubt for doubt in layout.doubts if not doubt.startswith(starts)),
            unread_sheets=tuple(name for name in layout.unread_sheets if name not in names),
        )


def _is_of_a_sheet(remark: str) -> bool:
    return remark.startswith('Sheet "')


def submission_of(sheets: Sequence[Sheet], layouts: Sequence[Layout]) -> Submission:
    """Of one file, whose `layouts` are those to read."""
    spare = [sheet for sheet in sheets if all(sheet is not each.sheet for each in layouts)]
    return Submission((*layouts, *map(layout_of, spare)), frozenset(range(len(layouts))))


def open_submission(
    paths: Sequence[Path],
    sheets: Sequence[str] = (),
    progress: Progress = unwatched,
    sheets_of: Callable[[Path, Progress], list[Sheet]] = read_sheets,
) -> Submission:
    """Among several files, one that cannot be used is only a problem."""
    layouts: list[Layout] = []
    read: set[int] = set()
    errors: list[FileError] = []
    doubts: list[str] = []
    applications: list[Application] = []
    unfound = {name.casefold(): name for name in sheets}
    paths = list(dict.fromkeys(paths))
    for at, path in enumerate(paths):
        watch = stretch(progress, at * 100 // len(paths), (at + 1) * 100 // len(paths))
        try:
            found = sheets_of(path, watch)
            names = {sheet.name.casefold() for sheet in found}
            wanted = [name for name in sheets if len(paths) == 1 or name.casefold() in names]
            own = submission_of(found, find_layouts(found, path, wanted))
            if any(sheet.name == ACORD_SHEET for sheet in found):
                applications += filter(None, [read_application(path)])
        except FileError as error:
            errors.append(error)
            continue
        unfound = {key: name for key, name in unfound.items() if key not in names}
        is_namesake = sum(other.name == path.name for other in paths) > 1
        source = "" if len(paths) == 1 else str(path) if is_namesake else path.name
        read.update(len(layouts) + place for place in own.read)
        layouts += [replace(layout, source=source) for layout in own.layouts]
        if source and is_aside(path.stem):
            doubts.append(f"{source} may be out of date, by its name, but its vehicles are read.")
    if not layouts:
        raise errors[0]
    if unfound:
        missing = next(iter(unfound.values()))
        raise FileError(paths[0], f'has no sheet "{missing}", nor has any of the other files')
    doubts += [f"A file was not read: {error}." for error in errors]
    application = combined(applications) if applications else None
    return Submission(tuple(layouts), frozenset(read), tuple(doubts), application)
