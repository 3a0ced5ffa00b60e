"""Adds, changes and adopts a quote's scenarios, and suggests the usual ones."""

import os
from collections.abc import Collection, Mapping, Sequence

from msgspec.structs import replace

from app.company.current import current_library
from app.editing.edits import change_quote, manual_of, with_vehicles
from app.editing.history import Draft
from app.words.field_names import coverage_choices
from app.words.scenario_names import default_name as default_name
from app.words.values import MOST_MULTIPLIER
from engine.lines.choices import choices
from engine.lines.result import QuoteResult
from engine.plans.policy import SMALLEST_FLEET
from engine.premiums.judgments import carried
from engine.quotes.own_coverages import for_all_vehicles
from engine.quotes.quote import Extra, Quote, RemoveVehicles, Scenario, SetField
from engine.quotes.scenario import applied, quote_value
from engine.quotes.states import state_field
from engine.what_ifs.what_if import multipliers_around

_FLEET_SIZES = (SMALLEST_FLEET, 10, 15, 20, 30, 50, 100, 200)
_ROUND_LIMIT = 1_000_000


def keyed(quote: Quote) -> Quote:
    """Gives each vehicle the key, and each additional coverage the id, that a change can name."""
    extras: dict[str, Extra] = {}
    for extra in quote.extras:
        name = f"{extra.id}-{os.urandom(2).hex()}" if extra.id in extras else extra.id
        extras[name] = replace(extra, id=name)
    vehicles = (v if v.key else replace(v, key=os.urandom(5).hex()) for v in quote.vehicles)
    return replace(quote, vehicles=tuple(vehicles), extras=tuple(extras.values()))


def put_scenario(draft: Draft, scenario: Scenario, at: int | None = None) -> Draft:
    """Replaces the scenario at a place, or adds one."""
    scenarios = list(draft.quote.scenarios)
    scenarios[slice(len(scenarios), None) if at is None else slice(at, at + 1)] = [scenario]
    return _with_scenarios(draft, tuple(scenarios), None if at is None else scenario.name)


def _with_scenarios(draft: Draft, scenarios: tuple[Scenario, ...], renamed: str | None) -> Draft:
    """An option of the proposal whose scenario has gone is now the one `renamed`, if any."""
    account, names = draft.quote.account, {each.name for each in scenarios}
    gone = {each.name for each in draft.quote.scenarios} - names
    options = (renamed if name in gone else name for name in account.options)
    account = replace(account, options=tuple(name for name in options if name is not None))
    return change_quote(draft, scenarios=scenarios, account=account)


def add_settings(draft: Draft, settings: Mapping[str, object], all_vehicles: bool = False) -> Draft:
    quote = keyed(draft.quote) if all_vehicles else draft.quote
    sets = [SetField(field, value) for field, value in settings.items()]
    idle = [each for each in sets if each.value == quote_value(quote, each.field)]
    changes = tuple(
        c for c in (for_all_vehicles(quote, sets) if all_vehicles else sets) if c not in idle
    )
    return put_scenario(Draft(quote, draft.rows), Scenario(default_name(changes, quote), changes))


def reach_all_vehicles(draft: Draft, at: int) -> Draft:
    """The scenario's policy-wide coverages replace the vehicles' own too."""
    quote = keyed(draft.quote)
    old = quote.scenarios[at]
    changes = for_all_vehicles(quote, old.changes)
    is_named = old.name != default_name(old.changes, quote)
    scenario = Scenario(old.name if is_named else default_name(changes, quote), changes)
    return put_scenario(Draft(quote, draft.rows), scenario, at)


def add_without(draft: Draft, rows: Collection[int]) -> Draft:
    quote = keyed(draft.quote)
    changes = (RemoveVehicles(tuple(quote.vehicles[row].key for row in sorted(rows))),)
    return put_scenario(Draft(quote, draft.rows), Scenario(default_name(changes, quote), changes))


def remove_scenario(draft: Draft, at: int) -> Draft:
    scenarios = draft.quote.scenarios
    return _with_scenarios(draft, scenarios[:at] + scenarios[at + 1 :], None)


def scenario_quote(base: Quote, scenario: Scenario) -> Quote:
    """The scenario as a quote that can be saved, whatever has since happened to the base."""
    quote = carried(base, applied(base, scenario.changes).quote, current_library())
    if quote.effective and quote.expiration and quote.expiration <= quote.effective:
        quote = replace(quote, expiration=None)
    return with_vehicles(Draft(quote), list(quote.vehicles), ()).quote


def adopt_scenario(draft: Draft, at: int) -> Draft:
    """The other scenarios stay, as changes to the new quote."""
    quote = scenario_quote(draft.quote, draft.quote.scenarios[at])
    rest = remove_scenario(draft, at).quote
    return Draft(
        replace(quote, scenarios=rest.scenarios, ledger=rest.ledger, account=rest.account),
        (0,) if quote.vehicles else (),
    )


def grid_inputs(result: QuoteResult) -> dict[str, Sequence[object]]:
    """What can be set against what, each with the values that it can take."""
    manual, multiplier = result.policy.manual, result.policy.multiplier
    lcm = multiplier.value if multiplier else None
    manuals = result.policy.library.on_hand
    inputs: dict[str, Sequence[object]] = {
        field: [value for value in offered if value is not None]
        for field, offered in coverage_choices(manual).items()
    }
    sizes = {result.self_propelled, result.policy.fleet_size, *_FLEET_SIZES}
    inputs |= {
        "territory": choices(manual).territories,
        "manual": [each.id for each in manuals if each.entry.state == manual.entry.state],
        "fleet_size": sorted(size for size in sizes if size >= result.self_propelled),
        "lcm": [step for step in multipliers_around(lcm) if step <= MOST_MULTIPLIER],
    }
    for own in result.policy.each[1:]:
        steps = multipliers_around(own.multiplier.value if own.multiplier else None)
        inputs[state_field(own.manual.id, "territory")] = choices(own.manual).territories
        inputs[state_field(own.manual.id, "lcm")] = [s for s in steps if s <= MOST_MULTIPLIER]
    return inputs


def usual_what_ifs(quote: Quote) -> list[dict[str, object]]:
    """A higher limit, higher deductibles, and the state's other manuals."""
    manual, bought = manual_of(quote), quote.coverages
    offered = choices(manual)

    def next_up(field: str, amounts: Sequence[int]) -> dict[str, object]:
        now = quote_value(quote, field)
        higher = [amount for amount in amounts if isinstance(now, int) and amount > now]
        return {field: higher[0]} if higher else {}

    deductibles = next_up("collision_deductible", offered.collision_deductibles)
    if bought.other_than_collision:
        key = "other_than_collision_deductible"
        deductibles |= next_up(key, offered.other_than_collision_deductibles)
    round_limits = [limit for limit in offered.liability_limits if not limit % _ROUND_LIMIT]
    suggested = [next_up("liability_limit", round_limits), deductibles]
    for other in current_library().on_hand:
        if other.entry.state == manual.entry.state and other.id != manual.id:
            suggested.append({"manual": other.id})
    return [settings for settings in suggested if settings]
