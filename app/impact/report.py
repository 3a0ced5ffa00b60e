"""`fleetrate impact --json`"""

from msgspec.structs import asdict

from app.documents.difference_cells import percent_cell
from app.impact.blocks import notes
from engine.book.impact import Impact, Part, Side
from engine.quotes.quote import folded


def _side(side: Side) -> dict[str, object]:
    return {"manual": side.manual, "date": side.day and side.day.isoformat()}


def _part(part: Part) -> dict[str, object]:
    difference, percent = part.difference, percent_cell(part.difference).amount
    return {
        "name": part.name,
        **({"detail": part.detail} if part.detail else {}),
        "before": difference.before,
        "after": difference.after,
        "change": difference.change,
        "percent": None if percent is None else float(percent),
        "lines_compared": difference.compared,
        "lines_referred": part.referred,
    }


def impact_report(impact: Impact) -> dict[str, object]:
    whole = impact.overall.difference
    one_sided = {
        "referred_only_before": {"lines": whole.was_referred, "premium_after": whole.gained},
        "referred_only_after": {"lines": whole.now_referred, "premium_before": whole.lost},
    }
    return {
        "before": _side(impact.before),
        "after": _side(impact.after),
        "unit": impact.unit,
        "vehicles": impact.vehicles,
        "complete": not (impact.overall.referred or impact.left_out),
        "overall": _part(impact.overall) | one_sided,
        "histogram": [asdict(each) for each in impact.histogram],
        "movers_in_dollars": [_part(part) for part in impact.by_dollars],
        "movers_in_percent": [_part(part) for part in impact.by_percent],
        **{f"by_{folded(cut)}": list(map(_part, parts)) for cut, parts in impact.cuts.items()},
        "units": [_part(part) for part in impact.units],
        "left_out": [asdict(each) for each in impact.left_out],
        "notices": notes(impact),
    }
