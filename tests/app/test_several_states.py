"""Several states through the command line: import, documents, a policy's term and its renewal."""

import csv
import json
from decimal import Decimal

import openpyxl
import pytest

from app.cli import main
from app.company.current import current_library
from app.company.new_manual import start_manual
from app.company.setting_changes import put_setting
from app.editing.history import Draft
from app.quote_files.quote_reader import read_quote
from app.schedule.export import schedule_bytes
from app.schedule.range_edits import enter_cells
from app.schedule.reader import read_schedule
from app.schedule.updates import updated
from engine.book.impact import TERRITORY, Side
from engine.book.impact_rating import Study
from engine.manuals.company import Multiplier, VehicleCharge
from engine.premiums.rating import rate_quote
from tests.pdfs import pdf_text
from tests.quotes import FORMATS, document, vehicle
from tests.spreadsheets import needs_libreoffice, recomputed
from tests.states import MICHIGAN, NOT_ON_HAND, TERMS, quote_of, two_states

SCHEDULE = """Unit,Class code,Year,Cost new,Garaging state,Territory
A,01183,2023,48000,WY,
B,01183,2023,48000,Michigan,
C,01183,2023,48000,MI,135
D,01183,2023,48000,CO,
"""


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """A dictionary among the arguments becomes a file. Gives what is printed, or the error."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "fleet.csv").write_text(SCHEDULE)
    (tmp_path / "one.csv").write_text("\n".join(SCHEDULE.splitlines()[:3:2]))

    def command(*arguments, status=0):
        for given in (each for each in arguments if isinstance(each, dict)):
            (tmp_path / "quote.json").write_text(json.dumps(given))
        words = ["quote.json" if isinstance(each, dict) else each for each in arguments]
        code, said = main(words), capsys.readouterr()
        assert code == status, said.err
        return said.err if status else json.loads(said.out) if "--json" in words else said.out

    return command


def test_every_import_takes_the_manual_from_the_garaging_state(run, tmp_path):
    read = run("import", "fleet.csv", "--json")["vehicles"]
    assert [each.get("manual") for each in read] == [None, MICHIGAN, MICHIGAN, None]
    rated = run("rate", two_states(), "--schedule", "fleet.csv", "--json")["vehicles"]
    assert [each["complete"] for each in rated] == [True, True, True, False]
    assert "Add a manual for Colorado" in rated[3]["lines"][0]["reason"]
    run("rate", two_states(), "--schedule", "fleet.csv", "--csv", "out.csv")
    rows = csv.DictReader((tmp_path / "out.csv").read_text().splitlines())
    assert [int(row["total"]) for row in rows] == [each["total"] for each in rated]
    start_manual("CO-2026", "CO", "2022", "WY-2022")
    assert run("import", "fleet.csv", "--json")["vehicles"][3]["manual"] == "CO-2026"


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_exported_schedule_keeps_each_manual(tmp_path, kind):
    fields = two_states()
    fields["vehicles"][0] |= {"manual": "WY-2020", "garaging_state": "WY"}
    quote, path = quote_of(fields), tmp_path / f"fleet.{kind}"
    path.write_bytes(schedule_bytes(quote.vehicles, kind))
    assert tuple(read_schedule(path, quote).vehicles) == quote.vehicles


def test_a_rows_coverage_is_its_own_where_its_state_differs_from_the_policy(tmp_path):
    (tmp_path / "fleet.csv").write_text("Class code,State,Collision\n01183,MI,1000\n01183,WY,1000")
    quote = quote_of(two_states())
    read = read_schedule(tmp_path / "fleet.csv", quote).vehicles
    assert [quote.coverages_of(each).collision_deductible for each in read] == [1_000, 1_000]


def test_an_update_moves_a_vehicle_and_leaves_its_territory_behind(tmp_path):
    vins = ["1FTBF2B60GEB16288", "1FTBF2B62GEB16289"]
    fleet = [vehicle(territory="112"), vehicle(id="2", manual=MICHIGAN, territory="113")]
    quote = quote_of(document(*(v | {"vin": vin} for v, vin in zip(fleet, vins, strict=True))))
    (tmp_path / "new.csv").write_text(f"VIN,Year,State\n{vins[0]},2023,MI\n{vins[1]},2023,WY")
    moved = updated(Draft(quote), read_schedule(tmp_path / "new.csv", quote)).draft.quote
    assert [(each.manual, each.territory) for each in moved.vehicles] == [
        (MICHIGAN, None),
        (None, None),
    ]


def test_cells_are_read_by_the_state_that_the_row_gives():
    quote = quote_of(document(vehicle(territory="112"), vehicle(id="2", territory="112")))
    texts = {0: {"territory": "135", "garaging_state": "mi"}, 1: {"garaging_zip": "48201"}}
    draft = enter_cells(Draft(quote), texts, rate_quote(quote).policy)
    assert not draft.unread
    assert [(each.manual, each.territory) for each in draft.quote.vehicles] == [
        (MICHIGAN, "135"),
        (MICHIGAN, None),
    ]


def test_the_documents_have_each_states_subtotal_and_terms(run, tmp_path):
    terms = {**TERMS, "coverages": NOT_ON_HAND | {"liability_limit": 2_000_000}}
    quote = two_states(terms, extras=[{"coverage": "tapes", "autos": 2, "manual": MICHIGAN}])
    by_manual = run("rate", quote, "--json")["by_manual"]
    amounts = [f"${each['premium']:,}" for each in by_manual.values()]
    for part in ("proposal", "worksheet"):
        run("rate", quote, "--pdf", "out.pdf", "--document", part)
        text = pdf_text(tmp_path / "out.pdf")
        assert all(said in text for said in (*amounts, "(Michigan)", "$2,000,000 limit"))
        assert (MICHIGAN in text) == (part == "worksheet")
    assert all(said in run("rate", quote) for said in (*amounts, "Wyoming 1.5; Michigan 1.4"))


@needs_libreoffice
def test_the_workbooks_formulas_give_each_states_subtotal(run, tmp_path):
    put_setting(VehicleCharge("Assessment", Decimal(86), "Michigan"))
    quotes = {"both": two_states(), "same": two_states({**TERMS, "lcm": None})}
    quotes["mixed"] = two_states(lcm=None)
    reports = [run("rate", q, "--json", "--xlsx", f"{name}.xlsx") for name, q in quotes.items()]
    paths = [tmp_path / f"{name}.xlsx" for name in quotes]
    assert "SUMIF" in str([*openpyxl.load_workbook(paths[0])["Quote"].values])
    for report, book in zip(reports, recomputed(paths, tmp_path), strict=True):
        found = {row[0]: row[1] for row in book["Quote"].values}
        wanted = [each["premium"] for each in report["by_manual"].values()]
        assert [found["Wyoming"], found["Michigan"]] == wanted


def test_compare_names_a_state_that_keeps_its_own_and_varies_a_states_terms(run):
    said = run("compare", two_states(), "--vary", "collision_deductible=2000", "--vary", "lcm=2")
    assert "Michigan has no collision coverage" in " ".join(said.split())
    assert "Michigan keeps its own multiplier" in " ".join(said.split())
    grid = run("compare", two_states(), "--vary", "states.MI-2020.territory=113,135", "--json")
    moved = run("rate", two_states({**TERMS, "territory": "135"}), "--json")["total"]
    assert [each["total"] for each in grid["scenarios"]] == [grid["base"], moved]


LIABILITY_ONLY = {"coverages": NOT_ON_HAND, "lcm": None, "fleet_size": 9}
ENTERING = ("--on", "2026-07-16", "--add", "one.csv", "--set", "states.MI-2020.territory=113")


def test_a_state_that_is_entered_in_mid_term_keeps_the_rates_of_that_day(run, tmp_path):
    put_setting(Multiplier(Decimal("1.5")))
    put_setting(VehicleCharge("Assessment", Decimal(86), "Michigan"))
    alone = document(manual=MICHIGAN, territory="113", **LIABILITY_ONLY)
    a_year = run("rate", alone, "--json")["total"]
    run("change", document(**LIABILITY_ONLY), *ENTERING, "--save", "policy.json")
    assert read_quote(tmp_path / "policy.json").ledger.entries[0].amount == round(
        a_year * 183 / 365
    )
    raising = ("change", "policy.json", "--on", "2026-10-01", "--set", "liability_limit=2000000")
    before = run(*raising, "--json")
    put_setting(Multiplier(Decimal("3"), "Michigan"))
    assert run(*raising, "--json") == before
    repricing = (*raising[:4], "--set", "states.MI-2020.lcm=2")
    assert "keeps its manual, its dates and its multiplier" in run(*repricing, status=2)
    assert "stands in for Michigan's" in " ".join(run("cancel", *raising[1:4]).split())
    renewal = run("renew", "policy.json", "--json")
    assert sum(renewal["steps"].values()) == renewal["renewal"] - renewal["expiring"]
    assert abs(renewal["steps"]["rates"] - (a_year - 86)) <= 2  # Michigan's multiplier doubled


def test_a_change_never_charges_a_new_states_loss_costs(run):
    put_setting(Multiplier(Decimal("1.5"), "Wyoming"))
    change = ("change", document(**LIABILITY_ONLY), *ENTERING)
    assert "no multiplier for Michigan" in run(*change, status=2)
    run(*change, "--set", "states.MI-2020.lcm=1.4")


def test_a_new_edition_of_another_state_replaces_that_states_alone(run, tmp_path):
    fleet = [vehicle(coverages=NOT_ON_HAND), vehicle(id="2", manual="WY-2020")]
    states = {"WY-2020": {"territory": "112", "lcm": "1.2"}}
    quote = document(*fleet, manual=MICHIGAN, states=states)
    steps = run("renew", quote, "--manual", "WY-2022", "--save", "next.json", "--json")["steps"]
    renewal = read_quote(tmp_path / "next.json")
    assert (renewal.manual, renewal.vehicles[1].manual) == (MICHIGAN, "WY-2022")
    assert renewal.terms_in("WY-2022").territory == "112"
    assert [name for name, amount in steps.items() if amount and name != "age"] == ["rates"]

    library, start = current_library(), quote_of(quote)
    study = Study(Side(), Side("WY-2022"), library)
    study.add("", start, library.manual(MICHIGAN).entry)
    changes = {part.name: part.difference.change for part in study.impact().cuts[TERRITORY]}
    later = quote_of(json.loads(json.dumps(quote).replace("WY-2020", "WY-2022")))
    moved = rate_quote(later).total - rate_quote(start).total
    assert changes == {"Michigan 111": 0, "Wyoming 112": moved}


def test_a_stored_policy_of_several_states_opens_whole(run):
    said = run("change", str(FORMATS / "quote-2-states.json"))
    assert all(each in said for each in ("+$578", "$1,555", "MI-2020: Premiums are indications"))
