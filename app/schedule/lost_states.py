"""Says when a schedule that names no states takes the place of vehicles in other states."""

from collections.abc import Sequence

from app.words.unmoved_wording import state_called
from engine.lines.notices import counted, named_few
from engine.quotes.quote import Quote, Vehicle


def lost_states(quote: Quote, vehicles: Sequence[Vehicle], name: str) -> list[str]:
    away = [each for each in quote.vehicles if each.manual not in (None, quote.manual)]
    if not away:
        return []
    vins = {each.vin for each in vehicles if not (each.manual or each.garaging_state)}
    if any(each.manual or each.garaging_state for each in vehicles):
        away = [each for each in away if each.vin and each.vin in vins]
    states = named_few(list(dict.fromkeys(state_called(each.manual or "") for each in away)))
    said = (
        f"{name}: a vehicle with no garaging state is rated in {state_called(quote.manual)}, "
        f"though the quote has {counted(len(away), 'such vehicle')} in {states}. "
        "Give each its state in a Garaging state column."
    )
    return [said] if away else []
