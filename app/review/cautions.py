"""What the reader of a review must know before trusting its result."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from app.review.assumption_fields import signed_percent
from app.review.newer_data import NEWER
from app.review.study import Study, filed_study
from app.words.wording import dollars
from engine.review.derived import COLUMNS, Place
from engine.review.development import latest_diagonal
from engine.review.rounding import half_up, total
from engine.review.segment_review import SegmentReview
from engine.review.segments import Segment, spoken

_TOTAL_MARGIN = Decimal("1.1")
_RATIO_MARGIN = Decimal(5)
_MOST_NAMED = 6


def listed(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _money(amount: Decimal) -> str:
    return dollars(half_up(amount))


def _apart(one: Decimal, other: Decimal, margin: Decimal) -> bool:
    return max(one, other) > min(one, other) * margin


def held_selections(study: Study) -> list[SegmentReview]:
    """The coverages that are kept at no change, though their indication is not the filing's."""
    filed = filed_study().review.segments
    return [
        own
        for segment, own in study.review.segments.items()
        if own.selected is None
        and own.indication.change
        and f"{segment.key}.change" not in study.changes
        and (study.experience or own.indication.change != filed[segment].indication.change)
    ]


def held_words(study: Study) -> list[str]:
    return [
        f"{own.segment.title} indicates {signed_percent(own.indication.change)}, but its loss "
        "costs stay as they are: the selected change is still the filing's “No change”."
        for own in held_selections(study)
    ]


def _is_off_triangle(reported: Decimal, amount: Decimal, aggregate: Decimal) -> bool:
    """The filing's own small years are up to 4.4 times their triangle's, so size counts too."""
    is_large = abs(reported - amount) > aggregate / 3
    return _apart(reported, amount, Decimal(2) if is_large else _RATIO_MARGIN)


def _against_triangles(study: Study, own: SegmentReview) -> Iterator[str]:
    for part, losses in own.losses.items():
        name = f"state-{own.segment.vehicle}_{part}"
        if found := study.review.support.developments.get(name):
            for year, _, amount in latest_diagonal(found.triangle):
                reported = losses.reported.get(year)
                if reported is not None and _is_off_triangle(reported, amount, own.aggregate[year]):
                    yield (
                        f"{year} has {_money(reported)} of {spoken(part)} losses, and its "
                        f"triangle has {_money(amount)}"
                    )


def _disagreements(study: Study, own: SegmentReview) -> Iterator[str]:
    yield from _against_triangles(study, own)
    years = study.review.inputs.rows(own.segment.coverage, own.segment.vehicle)
    for year, claims in zip(years.index, years["claims"], strict=True):
        losses = total(each.reported[year] for each in own.losses.values())
        ratio = own.indication.years["ratio"].get(year)
        if bool(claims) != bool(losses):
            yield f"{year} has {claims:,} claims and {_money(losses)} of losses"
        elif losses and ratio is not None and _apart(ratio, Decimal(1), _RATIO_MARGIN):
            yield f"{year}'s losses are {ratio:,} times its aggregate loss cost"
    rows = own.relativities.rows
    claims, spread = total(years["claims"]), total(rows["claims"])
    if _apart(claims, spread, _TOTAL_MARGIN):
        yield f"the accident years have {claims:,} claims, and the territories {spread:,}"
    aggregate, spread = years["aggregate"].iloc[-1], total(rows["car_years"] * rows["underlying"])
    if _apart(aggregate, spread, _TOTAL_MARGIN):
        yield (
            f"the latest aggregate loss cost is {_money(aggregate)}, and the territories' car "
            f"years come to {_money(spread)}"
        )


def _supporting_tables(segment: Segment) -> Iterator[str]:
    yield from (f"multistate-{segment.vehicle}_{part}" for part in segment.parts)
    if segment.is_liability:
        yield from ("claim-costs-state", "claim-costs-multistate")
        yield from (f"expense-{part}" for part in segment.parts)
    else:
        yield from (f"severity-{segment.key}", f"cost-new-{segment.vehicle}")
        yield "expense-physical_damage"


def _old_data(study: Study) -> Iterator[str]:
    inputs, filed = study.review.inputs, filed_study().review
    latest, filed_latest = (
        next(iter(each.segments.values())).periods.index[-1] for each in (study.review, filed)
    )
    used = study.review.segments
    series = {"your own claim costs": (["claim-costs-state"], 0)}
    series |= {f"multistate {n.subject}": (list(n.tables.values()), n.lag) for n in NEWER}
    old, read = [], {name for each in used for name in _supporting_tables(each.model)}
    for subject, (tables, lag) in series.items():
        ends = [int(inputs.grids[n][-1][0][:4]) for n in tables if n in read and inputs.has(n)]
        if ends and min(ends) + lag < latest:
            old.append(f"{subject} ({min(ends)})")
    if old:
        yield (
            f"The experience runs to {latest}, but trends, development and expense rest on data "
            f"that ends earlier: {', '.join(old)}. The template has sheets for newer data."
        )
    selected = {f"{part}.expense" for s in used if s.is_liability for part in s.parts}
    for each in (s.model for s in used if not s.is_liability):
        selected |= {"physical_damage.expense", f"{each.key}.loss_trend"}
        selected.add(f"{each.key}.cost_new_trend")
    if latest > filed_latest and (kept := selected - study.changes.keys()):
        yield (
            f"{len(kept)} of the expense factors and physical damage trends are still the filing's "
            f"selections, made on data to {filed_latest}. Select your own beside their exhibits."
        )
    injury = [f"multistate-{s.model.vehicle}_bodily_injury" for s in used if s.is_liability]
    if inputs.no_fault and any(inputs.grids[n] == filed.inputs.grids[n] for n in injury):
        yield (
            "Bodily injury takes the no-fault constants for the credibility of development, but "
            "the multistate triangles are still the filing's, which are of tort states."
        )


def _against_manual(study: Study, name: str) -> Iterator[str]:
    pages = study.review.inputs.pages or {}
    for segment, own in study.review.segments.items():
        present, column = own.relativities.rows["present"], COLUMNS[segment.coverage]
        costs = {
            place.territory: half_up(cost)
            for place, cost in pages.items()
            if (place.vehicle, place.column) == (segment.vehicle, column)
        }
        other = [
            f"{t} ({_money(present[t])} against {_money(costs[t])})"
            for t in present.index
            if Place(t, segment.vehicle, column) in pages and costs[t] != present[t]
        ]
        if other:
            yield f"{segment.title}: the present loss cost is not {name}'s in {listed(other)}."
        if unknown := [t for t in present.index if t not in costs]:
            yield f"{segment.title}: {name} has no loss cost in territory {listed(unknown)}."
        if bare := [t for t in costs if t not in present.index]:
            yield (
                f"{segment.title}: the statewide change applies where there is no experience, in "
                f"territory {listed(bare)}."
            )


def cautions(study: Study) -> list[str]:
    """Sentences. The filed review has none."""
    said = held_words(study)
    if experience := study.experience:
        for own in study.review.segments.values():
            if found := list(_disagreements(study, own)):
                said.append(f"{own.segment.title} does not reconcile: {'; '.join(found)}.")
        said += [*_old_data(study), *experience.remarks]
        said += _against_manual(study, experience.manual.id) if experience.manual else ()
    return said


def false_pretense_cautions(study: Study) -> list[str]:
    return [
        f"The loss cost at ${high:,} is below that at ${low:,}."
        for (low, less), (high, more) in pairwise(study.false_pretense.loss_costs.items())
        if more < less
    ]
