"""Re-rates a folder of quotes, or one schedule. pandas is loaded only when there is work."""

import os
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from msgspec.structs import replace

from app.company.current import current_library, sound_library
from app.exports.text_report import printable
from app.quote_files.saved_quote import read_saved
from app.sheets.sheet import collector_paused
from app.system.errors import FileError, InputError, os_cause
from app.system.file_kinds import HEAD_BYTES, Kind, kind_of
from app.words.wording import us_date
from engine.book.impact import Impact, LeftOut, Side
from engine.lines.notices import counted
from engine.manuals.library import Library
from engine.progress import Progress, stretch, tracked, unwatched
from engine.quotes.quote import Quote

if TYPE_CHECKING:
    from app.review.drafting import LossCostDraft
    from engine.book.impact_rating import Study

MOST_QUOTES = 100_000
_MOST_NAMED = 5
_UNENDED = "It is a quote, but its name does not end in .json: rename it."


def check_sides(before: Side, after: Side) -> None:
    if before == after:
        raise InputError("Before and after are the same: choose another manual or another date")
    library = sound_library()
    entries = [library.manual(side.manual).entry for side in (before, after) if side.manual]
    if len({entry.state for entry in entries}) > 1:
        states = " and ".join(f"{entry.id} is for {entry.state}" for entry in entries)
        raise InputError(f"{states}: choose two manuals of one state")


def company_rates() -> object:
    """Equal for as long as the company's set-up is, though reading a quote may reload it."""
    library = current_library()
    return (
        library.company,
        list(getattr(library, "changes", ())),
        getattr(library, "own_manuals", {}),
    )


def _study(before: Side, after: Side, strict: bool) -> "Study":
    check_sides(before, after)
    from engine.book.impact_rating import Study

    return Study(before, after, sound_library(), strict)


def folder_impact(
    folder: Path, before: Side, after: Side, strict: bool = False, progress: Progress = unwatched
) -> Impact:
    """Every .json file in the folder and those under it. One that cannot be used is listed."""
    return _folder_impact(folder, lambda: _study(before, after, strict), progress)


def draft_impact(
    folder: Path, draft: Library, progress: Progress = unwatched, starts: Sequence[date] = ()
) -> Impact:
    """The folder's quotes on the published rates, and then on a draft's.

    Both are as on the last of the draft's `starts`: a book in force is too early to feel them.
    """
    from engine.book.impact_rating import Study

    day = max(starts, default=None)
    study = Study(Side(day=day), Side(day=day), sound_library(), draft=draft)
    impact = _folder_impact(folder, lambda: study, progress)
    if day is None:
        return impact
    which = "the last of the draft's dates" if starts[1:] else "the draft's date"
    said = f"Every quote is rated on the rates of {us_date(day)}, {which}, whatever its own date."
    return replace(impact, cautions=[said, *impact.cautions])


def review_impact(folder: Path, draft: "LossCostDraft", progress: Progress = unwatched) -> Impact:
    """The folder's quotes on the rates of the draft's date, before its loss costs and after."""
    from app.review.drafting import library_with
    from engine.book.impact_rating import Study

    side = Side(day=draft.start)
    study = Study(side, side, sound_library(), draft=library_with(draft))
    impact = _folder_impact(folder, lambda: study, progress)
    said = f"“After” has {draft.manual}'s loss costs {draft.source}. No other manual's move."
    return replace(impact, cautions=[said, *impact.cautions])


def _folder_impact(folder: Path, start: "Callable[[], Study]", progress: Progress) -> Impact:
    paths, others, closed = _quote_files(folder)
    unended = {path for path in others if _is_quote(path)}
    if not paths:
        hint = f"; {_name(min(unended), folder)} lacks that ending" if unended else ""
        raise FileError(folder, f"has no quote files (.json){hint}")
    study = start()
    study.left_out += [*closed, *(LeftOut(_name(path, folder), _UNENDED) for path in unended)]
    known = current_library().by_id
    for path in tracked(paths, stretch(progress, 0, 35)):
        name = _name(path, folder)
        try:
            if os.path.exists(path) and not path.is_file():  # noqa: PTH110 - this never raises
                raise FileError(path, "is not an ordinary file")  # a pipe would never end
            saved = read_saved(path, with_premiums=False)
        except FileError as error:
            subject = f"{error.place}:" if error.place else "The file"
            stop = "" if error.cause.endswith((".", "?")) else "."
            study.left_out.append(LeftOut(name, f"{subject} {error.cause}{stop}"))
        else:
            # Reading it may have admitted another laptop's manual.
            own = known.get(saved.quote.manual) or current_library().manual(saved.quote.manual)
            study.add(name, saved.quote, own.entry, saved.total)
    with collector_paused():
        impact = study.impact(progress=stretch(progress, 35, 100))
    passed_over = [_name(path, folder) for path in others if path not in unended]
    return replace(impact, notes=[*impact.notes, *_passed_over_words(passed_over)])


def _is_quote(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                return kind_of(file.read(HEAD_BYTES), path) is Kind.QUOTE
    return False


def _passed_over_words(names: Sequence[str]) -> list[str]:
    listed = ", ".join(names[:_MOST_NAMED]) + (", …" if len(names) > _MOST_NAMED else "")
    words = f"Passed over {counted(len(names), 'file')} without the ending .json: {listed}"
    return [words] if names else []


def schedule_impact(
    quote: Quote,
    before: Side,
    after: Side,
    strict: bool = False,
    progress: Progress = unwatched,
    remarks: Sequence[str] = (),
) -> Impact:
    """One quote, vehicle by vehicle. `remarks` are on how its schedule was read."""
    study = _study(before, after, strict)
    study.add("", quote, current_library().manual(quote.manual).entry)
    with collector_paused():
        impact = study.impact(by_vehicle=True, progress=progress)
    if impact.left_out:
        raise InputError(f"The quote cannot be compared. {impact.left_out[0].reason}")
    return replace(impact, cautions=[*remarks, *impact.cautions])


def schedule_file_impact(
    path: Path, quote: Quote, before: Side, after: Side, strict: bool, progress: Progress
) -> Impact:
    """The file's vehicles on the quote's terms, with no answers for the rows that do not say."""
    from app.schedule.reader import read_schedule
    from app.schedule.report import summary

    reading = read_schedule(path, quote, progress=stretch(progress, 0, 40))
    remarks = []
    if reading.problems or reading.guesses or reading.skipped:
        remarks = [f"As read: {summary(reading)}. Importing the schedule shows each."]
    quote = replace(quote, vehicles=tuple(reading.vehicles))
    rating = stretch(progress, 40, 100)
    return schedule_impact(quote, before, after, strict, rating, [*remarks, *reading.notes])


def _name(path: Path, folder: Path) -> str:
    return printable(path.relative_to(folder).as_posix())


def _quote_files(folder: Path) -> tuple[list[Path], list[Path], list[LeftOut]]:
    """The .json files, the other files, and the folders within that cannot be opened."""
    paths: list[Path] = []
    others: list[Path] = []
    closed: list[LeftOut] = []

    def note(error: OSError) -> None:
        cause, path = f"cannot be read ({os_cause(error)})", Path(error.filename)
        if path == folder:
            raise FileError(folder, cause) from error
        closed.append(LeftOut(_name(path, folder), f"The folder {cause}."))

    for place, folders, files in os.walk(folder, onerror=note):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in (name for name in files if not name.startswith(".")):
            (paths if name.lower().endswith(".json") else others).append(Path(place, name))
        if len(paths) > MOST_QUOTES:
            raise FileError(folder, f"has more than the limit of {MOST_QUOTES:,} quote files")
    return sorted(paths), sorted(others), closed
