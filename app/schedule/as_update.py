"""A reading as it bears on an update: a row lacks nothing that its vehicle already has."""

from collections.abc import Iterator

from msgspec.structs import replace

from app.schedule.amounts import is_information
from app.schedule.finishing import no_column_note
from app.schedule.headings import LABELS
from app.schedule.reading import Reading, Remark
from app.schedule.updates import Update
from engine.lines.notices import counted
from engine.quotes.quote import Vehicle

_NO_CLASS = "No class"
_LACKS = {
    "class_code": (f"{_NO_CLASS}.", f"{_NO_CLASS}: it needs"),
    "model_year": ("No model year.",),
    "cost_new": ("No cost new.",),
}


def _has(vehicle: Vehicle | None, field: str) -> bool:
    if vehicle is None or field not in _LACKS:
        return False
    return bool(getattr(vehicle, field) or (field == "cost_new" and vehicle.stated_amount))


def as_update(reading: Reading, update: Update) -> Reading:
    matched = {reading.key(at): vehicle for at, vehicle in update.standing.items()}

    def standing(problem: Remark) -> Iterator[Remark]:
        if not _has(matched.get((problem.table, problem.row)), problem.field):
            yield problem
        elif not problem.message.startswith(_LACKS[problem.field]):
            message, cause = (
                text.replace(f"{_NO_CLASS}:", "It keeps its class, though", 1)
                for text in (problem.message, problem.cause)
            )
            yield replace(problem, message=message, cause=cause)

    problems = [each for problem in reading.problems for each in standing(problem)]
    return replace(reading, problems=problems, notes=list(_notes(reading, update)))


def _notes(reading: Reading, update: Update) -> Iterator[str]:
    read, standing = reading.vehicles, update.standing
    answered = {
        no_column_note(field)
        for field in _LACKS
        if all(_has(standing.get(at, each), field) for at, each in enumerate(read))
    }
    yield from (note for note in reading.notes if note not in answered)
    kept = [
        LABELS[field].lower()
        for field in _LACKS
        if any(_has(each, field) and not _has(read[at], field) for at, each in standing.items())
    ]
    if kept:
        yield f"In an update, a vehicle of the quote keeps what its row lacks: {', '.join(kept)}."
    if unrated := sum(
        bool(read[at].stated_amount and not each.stated_amount)
        for at, each in standing.items()
        if is_information(reading.origin(at))
    ):
        yield (
            f"The quote has a cost new for {counted(unrated, 'vehicle')} with a value here, "
            "so that value is information, and is not rated."
        )
