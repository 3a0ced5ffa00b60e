"""The reviews' results as JSON, for other programs."""

from decimal import Decimal

from app.review.assumption_fields import described_changes
from app.review.cautions import cautions, false_pretense_cautions
from app.review.study import Study
from engine.review.development import Development, ultimates
from engine.review.segments import CLASSES


def _number(value: Decimal | None) -> float | None:
    return None if value is None else float(value)


def wyoming_json(study: Study) -> dict[str, object]:
    review = study.review
    return {
        "indications": {s.key: float(own.indication.change) for s, own in review.segments.items()},
        "selections": {s.key: _number(own.selected) for s, own in review.segments.items()},
        "overall": {
            "indicated": float(review.overall.indicated),
            "selected": float(review.overall.selected),
        },
        "what_if": study.is_what_if,
        "changes": described_changes(study),
        "warnings": cautions(study),
        "loss_costs": [
            {
                "territory": place.territory,
                "class": CLASSES[place.vehicle],
                "column": place.column,
                "present": int(review.present[place].value),
                "revised": int(cost.value),
            }
            for place, cost in review.loss_costs.items()
        ],
    }


def multistate_json(study: Study) -> dict[str, object]:
    found = study.false_pretense
    costs = {"false_pretense": found.loss_costs, "electronic_equipment": study.equipment.loss_costs}
    return {
        "indications": {"false_pretense": float(found.change)},
        "selections": {"false_pretense": _number(found.selected)},
        "warnings": false_pretense_cautions(study),
        "loss_costs": {
            name: {str(limit): float(cost) for limit, cost in by_limit.items()}
            for name, by_limit in costs.items()
        },
    }


def development_json(found: Development) -> dict[str, object]:
    return {
        "link_ratios": list(map(float, found.links)),
        "to_ultimate": list(map(float, found.to_ultimate)),
        "ages": list(map(int, found.triangle.columns)),
        "ratios": {name: list(map(_number, row)) for name, *row in found.ratios.itertuples()},
        "ultimates": {each.origin: float(each.amount) for each in ultimates(found)},
    }
