"""Quotes of several states."""

import json

from hypothesis import strategies as st
from msgspec.structs import asdict, replace

from app.quote_files.quote_reader import parse_quote
from engine.lines.choices import choices
from engine.manuals.library import shipped_library
from engine.quotes.quote import StateTerms
from engine.quotes.states import with_terms
from tests import strategies
from tests.quotes import document, vehicle

MICHIGAN = "MI-2020"
NOT_ON_HAND = {"medical_payments": None, "collision_deductible": None, "other_than_collision": None}
TERMS = {"territory": "113", "lcm": "1.4", "coverages": NOT_ON_HAND}


def two_states(terms=TERMS, **fields):
    """Two vehicles in Wyoming and three in Michigan, so a fleet only together."""
    vehicles = [
        vehicle(id="W1"),
        vehicle(id="M1", manual=MICHIGAN, garaging_state="MI"),
        vehicle("7391", id="W2"),
        vehicle("21199", id="M2", manual=MICHIGAN),
        vehicle("7391", id="M3", manual=MICHIGAN, territory="112"),
    ]
    return document(*vehicles, **{"lcm": "1.5", "states": {MICHIGAN: terms}} | fields)


def quote_of(fields):
    return parse_quote(json.dumps(fields), "test.json")


@st.composite
def several_state_quotes(draw):
    quote = draw(strategies.quotes())
    others = [m for m in shipped_library().manuals.values() if m.id != quote.manual]
    vehicles, extras = list(quote.vehicles), list(quote.extras)
    for manual in draw(st.lists(st.sampled_from(others), min_size=1, max_size=2, unique=True)):
        bought = asdict(draw(strategies.coverages(manual)))
        keys = draw(st.sets(st.sampled_from(list(bought))))
        terms = StateTerms(
            manual.id,
            draw(st.sampled_from([None, *choices(manual).territories[:3]])),
            draw(st.none() | st.decimals(1, 2, places=2)),
            tuple(pair for pair in bought.items() if pair[0] in keys),
        )
        quote = with_terms(quote, terms)
        more = draw(st.lists(strategies.vehicles(manual), min_size=1, max_size=3))
        vehicles += [replace(each, manual=manual.id) for each in more]
        if draw(st.booleans()):
            extras.append(replace(draw(strategies.extras(manual, manual.id)), manual=manual.id))
    size = quote.fleet_size and quote.fleet_size + 6
    vehicles = tuple(draw(st.permutations(vehicles)))
    return replace(quote, vehicles=vehicles, extras=tuple(extras), fleet_size=size)
