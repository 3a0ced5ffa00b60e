"""What the quote will make of a preview's vehicles that their rows do not show."""

from collections import Counter
from collections.abc import Iterator, Sequence

from app.editing.edits import manual_of
from app.schedule.preview import Preview
from engine.classes.class_catalog import whole_catalog
from engine.lines.notices import counted
from engine.plans.policy import SMALLEST_FLEET
from engine.quotes.quote import Quote, Vehicle


def once_added(preview: Preview) -> str:
    quote, added = preview.start.quote, preview.reading.vehicles
    whole: Sequence[Vehicle] = (*quote.vehicles, *added)
    if update := preview.update:
        whole = update.draft.quote.vehicles
        added = whole[len(whole) - update.added :]
    return " ".join([*_territories(quote, added), _fleet_codes(quote, added, whole)]).strip()


def _territories(quote: Quote, added: Sequence[Vehicle]) -> Iterator[str]:
    lacking = Counter(each.manual or quote.manual for each in added if not each.territory)
    for manual, count in lacking.items():
        is_own = manual == quote.manual
        if territory := quote.territory if is_own else quote.terms_in(manual).territory:
            yield (
                f"No territory is given for {counted(count, 'vehicle')}, which will take "
                f"{'the policy' if is_own else manual}'s: territory {territory}. Check it."
            )


def _fleet_codes(quote: Quote, added: Sequence[Vehicle], whole: Sequence[Vehicle]) -> str:
    catalog = whole_catalog(manual_of(quote))
    size = quote.written_fleet_size or max(quote.fleet_size or 0, catalog.self_propelled(whole))
    if size >= SMALLEST_FLEET:
        for code in dict.fromkeys(each.class_code for each in added):
            found = catalog.find(code)
            if found and (in_fleet := catalog.as_rated(found, True, False).code(True)) != code:
                return f"A fleet takes fleet codes, so the quote will show {code} as {in_fleet}."
    return ""
