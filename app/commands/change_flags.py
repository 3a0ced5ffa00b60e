"""The policy as the flags of `fleetrate change` leave it."""

from argparse import Namespace

from msgspec.structs import replace

from app.commands import arguments as shared
from app.commands.compare import as_json_value
from app.commands.import_schedule import schedule_as_read
from app.commands.warning import warn
from app.company.current import current_library
from app.editing.history import Draft
from app.quote_files.json_fields import PlacedError
from app.quote_files.scenario_fields import field_among, quote_setting
from app.system.errors import InputError
from app.words import values
from engine.premiums.judgments import stamped
from engine.quotes.audit_terms import ENTERED_PREMIUMS, MADE_FOR
from engine.quotes.own_coverages import following_policy
from engine.quotes.quote import Quote
from engine.quotes.scenario import COVERAGE_KEYS, with_quote_value

_SETTABLE = ("territory", "fleet_size", "individual_named_insured", *COVERAGE_KEYS)


def as_changed(now: Quote, arguments: Namespace) -> Quote:
    quote, is_entered = now, False
    if arguments.to:
        from app.schedule.same_vehicles import with_keys_of

        other = with_keys_of(shared.checked_quote(arguments.to).quote, now, arguments.to)
        quote = stamped(other, current_library())
    for setting in arguments.set:
        key, _, value = setting.partition("=")
        field = shared.checked("--set: the key", field_among(_SETTABLE, current_library()), key)
        try:
            found = quote_setting(current_library(), field, as_json_value(field, value, "--set"))
        except PlacedError as error:
            raise InputError(f"--set {field}: {error.cause}") from error
        quote = with_quote_value(quote, field, found)
        quote = following_policy(quote, [field]) if arguments.all_vehicles else quote
        is_entered |= field in ENTERED_PREMIUMS
    if is_entered:  # for the terms as this whole change leaves them
        entered = stamped(with_quote_value(quote, MADE_FOR, ()), current_library())
        quote = replace(quote, audit=entered.audit)
    for name in arguments.remove:
        vehicles = tuple(vehicle for vehicle in quote.vehicles if vehicle.id != name)
        extras = tuple(extra for extra in quote.extras if extra.id != name)
        count = len(quote.vehicles) + len(quote.extras) - len(vehicles) - len(extras)
        if count != 1:
            raise InputError(
                f"--remove: the policy has {count} items with the id {values.shown(name)}"
            )
        quote = replace(quote, vehicles=vehicles, extras=extras)
    return _with_schedule(quote, arguments) if arguments.add else quote


def _with_schedule(quote: Quote, arguments: Namespace) -> Quote:
    """Its rows that are marked as removed take their vehicles off the policy."""
    from app.schedule.edits import import_vehicles, without_removed
    from app.schedule.matching import match_vehicles
    from app.schedule.replies import is_reply
    from app.schedule.report import warnings
    from app.schedule.updates import updated

    reading = schedule_as_read(arguments.add, quote, arguments, may_only_remove=True)
    warn(*warnings(reading, arguments.add.name))
    if any(map(is_reply, reading.layouts)):
        return updated(Draft(quote), reading).draft.quote
    quote, unmatched = without_removed(quote, reading)
    for row in unmatched:
        warn(f"Row {row.row} is marked as removed, but matches no vehicle of the policy.")
    twice = match_vehicles(quote.vehicles, reading.vehicles, new_numbered=reading.numbered)
    for at, held in twice.items():
        warn(f"Row {reading.rows[at]} is added, though it is unit {quote.vehicles[held].id} too.")
    return import_vehicles(Draft(quote), reading, replacing=False).quote
