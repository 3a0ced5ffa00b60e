"""A small book of quote files."""

import json

from tests.quotes import document, vehicle

QUOTES = {
    "plumber.json": document(vehicle(), vehicle("7391"), insured="=Plumber", manual="WY-2020"),
    "east/hauler.JSON": document(
        vehicle("33199", territory="113", cost_new=120_000),
        vehicle("67199", cost_new=30_000),
        insured="<b>Hauler</b>",
        manual="WY-2020",
        extras=[{"id": "x1", "coverage": "non_ownership", "employees": 30}],
    ),
}


def write_book(folder, quotes=QUOTES):
    for name, content in quotes.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(content if isinstance(content, str) else json.dumps(content))
    return folder
