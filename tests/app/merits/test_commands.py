"""Experience and schedule rating on the command line: files, documents, terms and renewals."""

import json

import pytest
from msgspec.structs import replace

from app.company.current import current_library
from app.editing import merit_edits
from app.editing.history import Draft
from app.quote_files.quote_reader import read_quote
from app.quote_files.quote_writer import write_quote
from app.quote_files.saved_quote import save_quote
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Scenario
from engine.quotes.scenario import changes_between
from engine.what_ifs.comparison import Comparison
from tests.company import done, exported, refused, written
from tests.merits import FILES, FLEET, LOSSES, MERITS, import_plan, item, loss
from tests.pdfs import pdf_text
from tests.quotes import FORMATS, document, vehicle
from tests.spreadsheets import needs_libreoffice, recomputed


@pytest.fixture
def quote(saved):
    import_plan()
    return saved(document(*FLEET, **MERITS))


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.json"


def factors(path, *flags):
    said = done("rate", path, "--json", *flags)["experience"]
    return [each and each["factor"] for each in said.values()]


def rewrite(path, change):
    fields = json.loads(path.read_text())
    change(fields)
    path.write_text(json.dumps(fields))


def test_the_json_has_the_working_or_null(quote, saved):
    rewrite(quote, lambda q: q["experience"].update(liability_base=1e5, physical_damage_base=10))
    said = done("rate", quote, "--json")
    names = ("subject_loss_cost", "limited_losses", "unreported", "credibility", "factor")
    found = [said["experience"]["liability"][name] for name in names]
    assert found == [261_000, 106_500, 40_275, 0.6, 0.775]
    assert (said["experience"]["physical_damage"], said["schedule"]["liability"]) == (
        None,
        {"factor": 0.95},
    )
    assert factors(saved(document())) == [None, None]


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"experience": {"years": 4}}, "experience, years: must be from 1 to 3"),
        ({"experience": {"losses": [loss("2024-01-01", -5)]}}, "must not be negative"),
        ({"experience": {"losses": [loss("2024-01-01", 5, 0, "cargo")]}}, "must be one of"),
        ({"experience": {"losses": [{"date": "2024-01-01"}]}}, 'entry[0]: needs "coverage"'),
        ({"schedule": [item("Drivers", -500)]}, "from -100 to 100"),
        ({"schedule": [item("Drivers", 5, "both")]}, "applies_to"),
        ({"scenarios": [{"changes": [{"field": "loss.yesterday"}]}]}, "names no loss"),
    ],
)
def test_unusable_input_is_placed(fields, said, saved):
    assert said in refused("rate", saved(document(**fields)))


@pytest.mark.parametrize("name", FILES)
def test_a_table_reads_the_same_with_semicolons_and_decimal_commas(name, tmp_path):
    import_plan()
    rows = exported(tmp_path, "WY-2022", name)
    european = [[row[0].upper(), *(text.replace(".", ",") for text in row[1:])] for row in rows]
    done("tables", "import", "WY-2020", name, written(tmp_path, european, "utf-16", delimiter=";"))
    again = exported(tmp_path, "WY-2020", name)
    assert [row[1:] for row in again] == [row[1:] for row in rows]


@pytest.mark.parametrize(
    ("name", "rows", "said"),
    [
        ("schedule", [["Drivers", "10", "10"]], "Total, the cap, is missing"),
        ("schedule", [["A", "1", "1"], ["a", "2", "2"], ["Total", "5", "5"]], "repeats row 2"),
        ("experience-liability", [["1 or greater", "35", "0.9", "900"]], "holds shares"),
        ("experience-liability", [["1 or greater", "0.3", "0", "900"]], "must be above 0"),
        ("experience-liability", [["1 to 5", "0", "1", "9"], ["9+", "0", "1", "9"]], "a gap"),
    ],
)
def test_a_table_that_would_misprice_is_refused(name, rows, said, tmp_path):
    path = written(tmp_path, [exported(tmp_path, "WY-2022", name)[0], *rows])
    assert said in refused("tables", "import", "WY-2022", name, path)


def test_the_tables_go_to_another_laptop(quote, tmp_path, monkeypatch):
    before, set_up, book = factors(quote), tmp_path / "a.fleetrate", tmp_path / "all.xlsx"
    done("company", "export", set_up)
    done("tables", "export", "WY-2022", "all", book)
    for home, command in (
        ("b", ("company", "import")),
        ("c", ("tables", "import", "WY-2022", "all")),
    ):
        monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / home))
        assert factors(quote) == [None, None]
        done(*command, set_up if home == "b" else book)
        assert factors(quote) == before


def test_a_saved_quote_keeps_its_working_when_the_plan_changes(quote, tmp_path):
    save_quote(quote, rate_quote(read_quote(quote), library=current_library()))
    before, rows = factors(quote), exported(tmp_path, "WY-2022", "experience-years")
    rows[1][1] = "0.5"
    done("tables", "import", "WY-2022", "experience-years", written(tmp_path, rows))
    assert factors(quote) != before == factors(quote, "--as-quoted")
    assert json.loads(quote.read_text())["format"] == 2


def test_a_scenario_follows_the_quote_and_its_waterfall_adds_up(quote):
    base = read_quote(quote)
    edited = merit_edits.remove_loss(Draft(base), 0)
    edited = merit_edits.set_on_item("Drivers", "liability", "percent", edited, -8).quote
    scenario = Scenario("Kinder", changes_between(base, edited))
    later = merit_edits.set_on_item("Equipment", "physical_damage", "percent", Draft(base), 2).quote
    write_quote(quote, replace(later, scenarios=(scenario,)))
    result = rate_quote(read_quote(quote), library=current_library())
    found = Comparison(result, result.quote.scenarios[0])
    assert [each.percent for each in found.result.quote.schedule] == [-8, 2]
    assert len(found.result.quote.experience.losses) == len(LOSSES) - 1
    bars = [bar.amount for bar in found.waterfall()]
    assert (max(bars) < 0, sum(bars)) == (True, found.result.total - result.total)


def test_in_mid_term_the_factors_stay_as_bound(quote, out, tmp_path):
    before = done("rate", quote, "--json")
    other = tmp_path / "other.json"
    other.write_text(json.dumps(document(*FLEET, vehicle(id="13", cost_new=37_000), **MERITS)))
    assert factors(other) != factors(quote)
    done("change", quote, "--on", "2026-01-15", "--to", other, "--save", out)
    entry = read_quote(out).ledger.entries[0]
    assert entry.amount == before["vehicles"][0]["total"]
    rewrite(other, lambda q: q.update(schedule=[]))
    assert "stay as bound" in refused("change", out, "--on", "2026-03-01", "--to", other)


def test_a_renewal_keeps_the_expiring_factor_until_its_losses_are_updated(quote, out):
    said = done("renew", quote, "--json", "--save", out)
    assert (said["steps"]["modifications"], said["rate_change"]) == (0, 0)
    assert factors(out) == factors(quote)
    rated = done("rate", out, "--json")
    assert "expiring experience factor" in " ".join(c["message"] for c in rated["checks"])
    assert "expiring policy's" in " ".join(rated["vehicles"][0]["lines"][0]["stand_ins"])
    rewrite(out, lambda q: q["experience"]["losses"].append(loss("2025-09-01", 20_000)))
    updated = done("renew", out, "--show", "--json")
    assert factors(out)[0] > factors(quote)[0]
    assert updated["steps"] == said["steps"] | {
        "modifications": updated["renewal"] - said["renewal"]
    }


def test_the_worksheet_has_the_working_and_the_proposal_none(quote, tmp_path):
    working = ("Telematics in every cab", "Old trucks", "Credibility", "A-17", "outside the period")
    for part, is_shown in (("worksheet", True), ("proposal", False)):
        done("rate", quote, "--pdf", tmp_path / f"{part}.pdf", "--document", part)
        text = " ".join(pdf_text(tmp_path / f"{part}.pdf").split())
        assert [each in text for each in working] == [is_shown] * len(working)
    assert all(each in done("rate", quote) for each in working)


def test_the_stored_sample_opens_with_its_factors():
    said = done("rate", FORMATS / "quote-2-merits.json", "--as-quoted", "--json")
    assert said["experience"]["liability"]["factor"] == 1.318


@needs_libreoffice
def test_the_workbooks_lines_follow_a_loss_and_a_percent(quote, tmp_path):
    def edit(book):
        for row in book["Modifications"].iter_rows():
            if figure := {"02/10/2023": 9_000, "Drivers": -9}.get(row[0].value):
                row[1].value = figure

    done("rate", quote, "--xlsx", tmp_path / "quote.xlsx")
    (book,) = recomputed([tmp_path / "quote.xlsx"], tmp_path, edit)
    before = done("rate", quote, "--json")["total"]
    rewrite(quote, lambda q: q["experience"]["losses"][1].update(indemnity=9_000))
    rewrite(quote, lambda q: q["schedule"][0].update(percent=-9))
    totals = [row[1] for row in book["Quote"].values if row[0] == "Total premium"]
    assert totals == [done("rate", quote, "--json")["total"]] != [before]


def test_book_impact_measures_a_new_plan(quote, tmp_path):
    rows = exported(tmp_path, "WY-2022", "experience-years")
    rows[1][2] = "0.9"
    path, before = written(tmp_path, rows), done("rate", quote, "--json")["total"]
    done("tables", "import", "WY-2022", "experience-years", path, "--from", "2027-01-01")
    said = done("impact", quote, "--after-date", "2027-01-01", "--json")["overall"]
    done("tables", "import", "WY-2022", "experience-years", path)
    assert (said["before"], said["after"]) == (before, done("rate", quote, "--json")["total"])
    assert said["after"] > before
