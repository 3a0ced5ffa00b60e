"""The result of `fleetrate rate --json`. Other programs depend on these names."""

from collections.abc import Callable, Iterable, Iterator, Mapping

from msgspec.structs import asdict, astuple

from app.exports.json_pieces import Encoded, encoded, pieces
from app.words.wording import rates_of
from engine.checks.catalog import checks_of
from engine.lines.by_state import subtotals_by_manual
from engine.lines.notices import notices, required_forms
from engine.lines.result import ExtraResult, Line, QuoteResult
from engine.progress import Progress, tracked, unwatched
from engine.quotes.merits import SIDES
from engine.working.expression import Figure, formula
from engine.working.modifications import Modification
from engine.working.once import once_a_figure

_DEPTH_OF_A_STEP = 6
_NO_CITATION = dict.fromkeys(("filing", "table", "row", "column"))


def _step(figure: Figure) -> dict[str, object]:
    return {
        "name": figure.name,
        "value": format(figure.value, "f"),
        **(asdict(figure.citation) if figure.citation else _NO_CITATION),
        "origin": figure.origin.value,
        "note": " ".join(figure.notes) or None,
    }


def line_report(line: Line, step: Callable[[Figure], object] = _step) -> dict[str, object]:
    return {
        "coverage": str(line.coverage),
        "status": line.status.value,
        "premium": line.premium,
        **({"included": True} if line.is_included else {}),
        "reason": line.reason,
        "stand_ins": line.stand_ins,
        "formula": formula(line.expression),
        "steps": list(map(step, line.figures)),
    }


def _extra_report(found: ExtraResult, result: QuoteResult) -> dict[str, object]:
    from engine.extras.catalog import class_code_of

    manual = result.policy.of(found.extra.manual).manual
    return {
        "id": found.extra.id,
        "name": found.name,
        "class_code": class_code_of(found.extra, manual) or None,
        "manual": manual.id,
        **line_report(found.line),
        "note": found.note or None,
    }


def _factor(found: Modification) -> dict[str, float | None]:
    return {"factor": float(found.figure.value) if found.figure else None}


def _experience(found: Modification) -> dict[str, float | None]:
    """A renewal that keeps the expiring factor has no working."""
    figures = dict.fromkeys(("base", "subject_loss_cost", "limited_losses", "unreported"))
    figures |= dict.fromkeys(("credibility", "expected_ratio", "maximum_single_loss"))
    if (working := found.working) and working.band:
        amounts = [working.base.value, working.subject, working.limited, working.unreported]
        amounts += [figure.value for figure in astuple(working.band)]
        figures = dict(zip(figures, map(float, amounts), strict=True))
    return figures | _factor(found)


def _by_side(
    report: Callable[[Modification], object], found: tuple[Modification, ...]
) -> dict[str, object]:
    """Null for a side that takes no factor."""
    return dict.fromkeys(SIDES) | {each.side: report(each) for each in found if each.figure}


def _vehicles(
    result: QuoteResult, step: Callable[[Figure], object], progress: Progress
) -> Iterator[dict[str, object]]:
    for found in tracked(result.vehicles, progress):
        yield {
            "id": found.vehicle.id,
            "manual": found.vehicle.manual or result.quote.manual,
            "class_code": found.class_code,
            "total": found.total,
            "complete": not found.referred,
            "lines": [line_report(line, step) for line in found.lines],
        }


def json_report(result: QuoteResult) -> dict[str, object]:
    return _report(result, list(_vehicles(result, _step, unwatched)))


def json_pieces(
    result: QuoteResult, more: Mapping[str, object], progress: Progress = unwatched
) -> Iterator[str]:
    """The text of `json_report(result) | more`, a vehicle at a time."""
    step = once_a_figure(lambda figure: Encoded(encoded(_step(figure), _DEPTH_OF_A_STEP)))
    return pieces({**_report(result, _vehicles(result, step, progress)), **more})


def _report(result: QuoteResult, vehicles: Iterable[object]) -> dict[str, object]:
    return {
        "total": result.total,
        "complete": result.complete,
        "basis": result.basis,
        "insured": result.quote.insured,
        "manual": result.quote.manual,
        "rates": rates_of(result) or None,
        "fleet_size": result.policy.fleet_size,
        "notices": notices(result),
        "checks": [
            {"code": check.code, "message": check.message, "vehicles": list(check.vehicles)}
            for check in checks_of(result)
        ],
        "experience": _by_side(_experience, result.policy.modifications.experience),
        "schedule": _by_side(_factor, result.policy.modifications.schedule),
        "forms": required_forms(result),
        "by_coverage": {name.value: asdict(total) for name, total in result.by_coverage.items()},
        "by_manual": {name: asdict(total) for name, total in subtotals_by_manual(result).items()},
        "vehicles": vehicles,
        "extras": [_extra_report(found, result) for found in result.extras],
    }
