"""The result of `fleetrate rate --json`. Other programs depend on these names."""

from msgspec.structs import asdict

from app.words.wording import rates_of
from engine.checks.catalog import checks_of
from engine.lines.by_state import subtotals_by_manual
from engine.lines.notices import notices, required_forms
from engine.lines.result import ExtraResult, Line, QuoteResult
from engine.working.expression import Figure, formula

_NO_CITATION = dict.fromkeys(("filing", "table", "row", "column"))


def _step(figure: Figure) -> dict[str, object]:
    return {
        "name": figure.name,
        "value": format(figure.value, "f"),
        **(asdict(figure.citation) if figure.citation else _NO_CITATION),
        "origin": figure.origin.value,
        "note": " ".join(figure.notes) or None,
    }


def line_report(line: Line) -> dict[str, object]:
    return {
        "coverage": str(line.coverage),
        "status": line.status.value,
        "premium": line.premium,
        "reason": line.reason,
        "stand_ins": line.stand_ins,
        "formula": formula(line.expression),
        "steps": [_step(figure) for figure in line.figures],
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


def json_report(result: QuoteResult) -> dict[str, object]:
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
        "forms": required_forms(result),
        "by_coverage": {name.value: asdict(total) for name, total in result.by_coverage.items()},
        "by_manual": {name: asdict(total) for name, total in subtotals_by_manual(result).items()},
        "vehicles": [
            {
                "id": found.vehicle.id,
                "manual": found.vehicle.manual or result.quote.manual,
                "class_code": found.class_code,
                "total": found.total,
                "complete": not found.referred,
                "lines": [line_report(line) for line in found.lines],
            }
            for found in result.vehicles
        ],
        "extras": [_extra_report(found, result) for found in result.extras],
    }
