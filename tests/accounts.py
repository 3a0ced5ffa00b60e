"""A folder with an account of every status, dated from today."""

import json
from datetime import date, timedelta

from tests.company import done
from tests.quotes import document, vehicle

VIN = "1FTFW1E50PFA12345"


def expiring_in(days):
    end = date.today() + timedelta(days)
    return {"effective": str(end - timedelta(200)), "expiration": str(end)}


def fill(folder):
    (folder / "old").mkdir(parents=True)
    ended = {"valid_until": str(date.today() - timedelta(1))}
    files = {
        "acme": document(vehicle(vin=VIN), account={"number": "Q-7", "broker": "Hub"}),
        "birch": document(vehicle(), vehicle(id="2")) | expiring_in(45),
        "cedar": document(coverages={"uninsured_motorists": "100000"}) | expiring_in(80),
        "dune": document(account={"status": "declined"}),
        "elm": document(account={"status": "lost"}),
        "fir": document(cancellation={"on": str(date.today())}),
        "old/gum": document() | expiring_in(0),
        "old/hazel": document(account=ended),
    }
    for name, fields in files.items():
        term = {} if "expiration" in fields else expiring_in(20)
        insured = name.removeprefix("old/").capitalize()
        (folder / f"{name}.json").write_text(json.dumps(fields | term | {"insured": insured}))
    for name in ("acme", "old/gum"):
        done("bind", folder / f"{name}.json", "--save", folder / f"{name}.json")
    (folder / "torn.json").write_text('{"format": 1, "insured": "Torn", "vehi')
    (folder / "package.json").write_text('{"name": "another program"}')
    return folder
