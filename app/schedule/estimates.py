"""Estimates missing costs new, when the underwriter asks. Each estimate names its source."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from statistics import median_low

from msgspec import Struct
from msgspec.structs import replace

from app.editing.edits import manual_of
from app.schedule.vins import base_price
from engine.classes.class_catalog import whole_catalog
from engine.lines.notices import counted, named_few, plural
from engine.progress import Progress, tracked, unwatched
from engine.quotes.quote import Amount, Quote, Vehicle
from engine.vocabulary import maker_of, tokens

NO_CLASS = "No class"
_MOST_YEARS_APART = 10  # prices drift too far beyond that


class Estimate(Struct, frozen=True):
    """`source` reads on from "from"."""

    amount: Amount
    source: str


# By a vehicle's row in the quote.
Estimates = dict[int, Estimate]
_Likeness = tuple[str, ...]


def lacks_cost(vehicle: Vehicle) -> bool:
    return vehicle.cost_new is None and vehicle.stated_amount is None


def _sizes(quote: Quote) -> Callable[[str | None], str]:
    catalog = whole_catalog(manual_of(quote))
    return cache(lambda code: str(found.short_name) if (found := catalog.find(code)) else NO_CLASS)


def sizes_of(quote: Quote) -> list[str]:
    """All that its manual has."""
    classes = whole_catalog(manual_of(quote)).primaries
    return [*dict.fromkeys(str(each.short_name) for each in classes), NO_CLASS]


def lacking_by_size(quote: Quote) -> dict[str, list[int]]:
    """The rows with no cost new, by their size class, such as "Light truck"."""
    size_of, rows = _sizes(quote), dict[str, list[int]]()
    for row, vehicle in enumerate(quote.vehicles):
        if lacks_cost(vehicle):
            rows.setdefault(size_of(vehicle.class_code), []).append(row)
    return dict(sorted(rows.items()))


def from_vins(quote: Quote, progress: Progress = unwatched) -> Estimates:
    found = {}
    for row, vehicle in enumerate(tracked(quote.vehicles, progress)):
        price = vehicle.vin and lacks_cost(vehicle) and base_price(vehicle.vin, vehicle.model_year)
        if price:
            found[row] = Estimate(price, "the VIN data's base price, which has no options")
    return found


def from_like_vehicles(quote: Quote) -> Estimates:
    """The median of those of the nearest model year: of the same model, or else the same size."""
    size_of = _sizes(quote)

    @cache
    def likenesses(code: str | None, make: str, model: str) -> tuple[_Likeness, ...]:
        size, maker = size_of(code), maker_of(make)
        named = (size, maker.name if maker else make.lower(), "".join(tokens(model)))
        return ((named,) if make and model else ()) + (((size,),) if size != NO_CLASS else ())

    def own(vehicle: Vehicle) -> tuple[_Likeness, ...]:
        return likenesses(vehicle.class_code, vehicle.make or "", vehicle.model or "")

    known: dict[_Likeness, dict[int, list[Vehicle]]] = {}
    for vehicle in quote.vehicles:
        is_guessed = any(guess.field == "cost_new" for guess in vehicle.guesses)
        if vehicle.cost_new and vehicle.model_year and not (vehicle.estimated_from or is_guessed):
            for likeness in own(vehicle):
                known.setdefault(likeness, {}).setdefault(vehicle.model_year, []).append(vehicle)

    @cache
    def nearest(kinds: tuple[_Likeness, ...], year: int) -> Estimate | None:
        for likeness in kinds:
            years = [y for y in known.get(likeness, ()) if abs(y - year) <= _MOST_YEARS_APART]
            if years:
                best = min(years, key=lambda other: (abs(other - year), -other))
                return _median(known[likeness][best], "model" if likeness[1:] else "size class")
        return None

    return {
        row: found
        for row, vehicle in enumerate(quote.vehicles)
        if lacks_cost(vehicle) and vehicle.model_year
        if (found := nearest(own(vehicle), vehicle.model_year))
    }


def _median(alike: Sequence[Vehicle], shared: str) -> Estimate:
    units = f"{plural('unit', len(alike))} {named_few([each.id[:40] for each in alike], 3)}"
    amount = median_low(each.cost_new or 0 for each in alike)
    return Estimate(amount, f"{units} ({alike[0].model_year}, the same {shared})")


def from_amounts(quote: Quote, amounts: Mapping[str, Amount]) -> Estimates:
    """`amounts` is by size class, as `lacking_by_size` names them."""
    return {
        row: Estimate(amounts[size], f"the amount entered for “{size}”")
        for size, rows in lacking_by_size(quote).items()
        if size in amounts
        for row in rows
    }


def with_estimates(quote: Quote, *sources: Estimates) -> Quote:
    """Of several for one vehicle, the first stands."""
    vehicles = list(quote.vehicles)
    for estimates in sources:
        for row, found in estimates.items():
            if lacks_cost(vehicles[row]):
                vehicles[row] = replace(
                    vehicles[row], cost_new=found.amount, estimated_from=found.source
                )
    return replace(quote, vehicles=tuple(vehicles))


def outcome(before: Quote, after: Quote) -> str:
    was, left = (sum(map(lacks_cost, each.vehicles)) for each in (before, after))
    done = f"{counted(was - left, 'vehicle')} estimated"
    return f"{done}, and {left:,} still with no cost new." if left else f"{done}."


def source_lines(quote: Quote) -> Iterator[str]:
    used = Counter((v.cost_new, v.estimated_from) for v in quote.vehicles if v.estimated_from)
    for (amount, source), count in used.items():
        yield f"{counted(count, 'vehicle')} at ${amount:,.0f}, from {source}."
