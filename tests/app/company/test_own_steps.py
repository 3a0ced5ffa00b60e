"""A company's own steps, from the command line."""

import json
import re
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from msgspec.structs import replace

from app.company.current import current_library, drafting
from app.company.publishing import drafted, publish, undatable
from app.company.setting_changes import drop_setting, put_setting
from app.quote_files.quote_reader import parse_quote
from app.quote_files.quote_writer import quote_bytes
from engine.working.expression import whole_dollars
from tests.company import done, rated, refused
from tests.own_plan import INDUSTRY, YEARS
from tests.pdfs import pdf_text
from tests.quotes import document, rate, step, vehicle

FACTS = {"naics": "238220", "years_in_business": 2}


@pytest.fixture
def add(tmp_path):
    def add(text, *flags, name="Own", run=done):
        path = tmp_path / "step.csv"
        path.write_text(text.replace("|", "\n"), encoding="utf-8")
        return run("company", "add-step", name, path, *flags)

    return add


@pytest.fixture
def quote_file(tmp_path):
    def write(*vehicles, **fields):
        path = tmp_path / "quote.json"
        path.write_text(json.dumps(document(*vehicles, **fields)))
        return path

    return write


def factor(*vehicles, coverage="liability", **fields):
    """The step called Own, or else why the line is referred."""
    line = rated(*vehicles, **fields).vehicles[0].line(coverage)
    own = [str(each.value) for each in line.figures if each.name == "Own factor"]
    return line.reason or next(iter(own), None)


def test_steps_multiply_in_before_the_multiplier_and_are_cited(quote_file):
    done("company", "add-step", "Industry", INDUSTRY)
    done("company", "add-step", "Years in business", YEARS)
    plain, now = rate(lcm="1.5").vehicles[0], rated(lcm="1.5", facts=FACTS).vehicles[0]
    factors = {"liability": Decimal("1.04") * Decimal("1.15"), "collision": Decimal("0.98")}
    for old, new in zip(plain.lines, now.lines, strict=True):
        assert new.premium == whole_dollars(old.expression.value * factors.get(old.coverage, 1))
    assert now.line("medical_payments") == plain.line("medical_payments")
    report = done("rate", quote_file(facts=FACTS), "--json")
    *_, industry, years, multiplier = report["vehicles"][0]["lines"][0]["steps"]
    assert (industry["value"], industry["filing"]) == ("1.04", "Company")
    assert (years["row"], years["column"]) == ("Years in business: 0 to 2", "Liability")
    assert multiplier["name"] == "Loss cost multiplier"


def test_a_missing_fact_refers_only_the_lines_that_it_reaches():
    done("company", "add-step", "Years", YEARS)
    found = rated().vehicles[0]
    assert [line.coverage for line in found.lines if line.premium is None] == ["liability"]
    assert "needs the years in business" in found.line("liability").reason


def test_a_vehicles_fact_comes_first_and_all_other_is_no_excuse_for_none():
    done("company", "add-step", "Own", INDUSTRY)
    assert factor(vehicle(facts={"NAICS code": 484110}), facts=FACTS) == "1.21"
    assert factor(facts={"naics": "111110"}) == "1.00"
    assert "needs the NAICS code" in factor()


@pytest.mark.parametrize(
    ("value", "wanted"),
    [(0, "1.10"), (2.5, "1.10"), ("3", "1.20"), (9, "1.20"), (9.5, "1.30"), ("new", None)],
)
def test_bands(add, value, wanted):
    add("score,liability|0-2,1.1|3 to 9,1.2|Over 9,1.3")
    assert factor(facts={"score": value}).startswith(wanted or "The company's Own factor has no")


@pytest.mark.parametrize(
    ("table", "fields"),
    [
        ("Vehicle age,liability|0 to 2,2|3,1.5|4+,2", {}),
        ("fleet_size,liability|1,1.5|2 or more,2", {}),
        ("class_code,liability|1483,1.5|All other,2", {}),
        ("territory,liability|111,1.5|112,2", {}),
        ('gvw,liability|"Up to 10,000",2|"Over 10,000",1.5', {"gvw": 10_001}),
        ("make,liability|FORD,1.5|All other,2", {"make": "Ford"}),
        ("interstate,liability|Yes,2|No,1.5", {}),
        ("cost_new,liability|Under 20000,1.5|20000+,2", {"stated_amount": 19_999}),
        ("age,naics,liability|0 to 5,1,2|0 to 5,All other,1.5|All other,238220,2", {}),
        ("Title||naics;Liability;Notes|238220;1,5;Plumbers", {}),
    ],
)
def test_keys(add, table, fields):
    add(table)
    assert factor(vehicle(**fields), facts=FACTS) == "1.50"


def test_no_fault_and_additional_coverages_take_their_own_columns(add):
    add("naics,PIP,non_ownership|238220,1.5,2")
    fields = {"manual": "MI-2020", "facts": FACTS}
    assert factor(coverage="personal_injury_protection", **fields) == "1.50"
    assert factor(**fields) is None
    extras = [{"coverage": "non_ownership", "employees": 10}]
    assert step(rated(extras=extras, **fields).extras[0].line, "Own factor").value == 2


def test_a_states_own_comes_first_and_then_the_latest(add):
    add("age,liability|0+,1.1")
    add("age,liability|0+,1.2", "--from", "2026-07-01")
    add("age,liability|0+,1.3", "--state", "mi")
    assert [factor(effective=day) for day in ("2026-06-30", "2026-07-01")] == ["1.10", "1.20"]
    assert factor(manual="MI-2020", effective="2026-07-01") == "1.30"
    done("company", "remove-step", "own", "--from", "2027-01-01")
    assert [factor(effective=day) for day in ("2026-12-31", "2027-01-01")] == ["1.20", None]
    assert "Withdrawn" in done("company", "plan")
    assert "--state" in add("age,liability|0+,1.3", "--state", "Wyomin", run=refused)
    assert "no step called" in refused("company", "remove-step", "Other")


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ("naics,liabilty,collision|1,1.1,1.2", 'B1 is "liabilty", which is not a coverage'),
        ("naics,towing,collision|1,1.1,1.2", "not a coverage"),
        ("naics,liability|1,|2,x|3,0|4,-1", "B2 is empty"),
        ("naics,liability|1,1|01,2", "row 3 repeats row 2"),
        ("years,liability|0 to 3,1|3 to 9,2", "overlap"),
        ("years,liability|9 to 3,1", "backwards"),
        ("years,liability|9-Mar,1", "made a date"),
        ("age,liability|old,1", "not a number or a band"),
        ("liability,collision|1,1", "must name the fact"),
        ("naics,liability", "no rows"),
        ("naics,factor|1,1", "no row of headings"),
    ],
)
def test_a_faulty_table_changes_nothing(add, table, said):
    error = add(table, run=refused)
    assert "step.csv" in error
    assert said in error
    assert "no changes" in done("company", "history")


def test_a_shared_set_up_has_its_steps(tmp_path, monkeypatch):
    done("company", "add-step", "Own", INDUSTRY, "--state", "Wyoming")
    done("company", "export", shared := tmp_path / "ours.fleetrate")
    assert json.loads(shared.read_text())["company_format"] == 2
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "other"))
    done("company", "import", shared)
    assert factor(facts=FACTS) == "1.04"
    shared.write_text(shared.read_text().replace('"1.04"', '"much"'))
    assert "not a figure" in refused("company", "import", shared)


def test_facts_are_saved_in_format_2_and_may_be_varied(quote_file):
    done("company", "add-step", "Own", YEARS)
    path = quote_file(vehicle(facts={"score": 1.5}), facts=FACTS)
    quote = parse_quote(path.read_text(), path)
    assert parse_quote(quote_bytes(quote).decode(), path) == quote
    assert json.loads(quote_bytes(quote))["format"] == 2
    report = done("compare", path, "--vary", "facts.years_in_business=1,12", "--json")
    wanted = [rated(facts={"years_in_business": years}).total for years in (1, 12)]
    assert [each["total"] for each in report["scenarios"]] == wanted
    for facts in ({"naics": [1]}, {"age": 3}, {"years": -1}, "238220"):
        assert "facts" in refused("rate", quote_file(facts=facts))


def test_a_step_that_is_renamed_or_removed_from_a_date_stays_until_then(add):
    add("age,liability|0+,1.1")
    add("age,collision|0+,1.2", name="Gone")
    own, gone = current_library().company.steps
    with drafting():
        put_setting(replace(own, name="New"), own)
        drop_setting(gone)
    assert not undatable(drafted())
    publish(date(2026, 7, 1))
    names = [[s.name for s in rated(effective=f"2026-0{m}-01").policy.steps] for m in (6, 7)]
    assert names == [["Gone", "Own"], ["New"]]


def test_a_bound_policy_is_changed_on_the_steps_that_it_was_written_on(add, quote_file):
    add("gvw,score,liability|0 to 9999,0+,2|10000+,0 to 4,3|10000+,5+,4")
    fleet = (vehicle(gvw=8_000), vehicle(id="2", gvw=12_000))
    path = quote_file(*fleet, facts={"score": 1})
    before, after = (rated(*fleet, facts={"score": score}).total for score in (1, 5))
    done("bind", path, "--save", path)
    add("gvw,liability|0+,9")
    changed = done("change", path, "--on", "2026-03-29", "--set", "facts.score=5", "--json")
    assert changed["written"] == before + round((after - before) * 292 / 365)
    path.write_text(path.read_text().replace('"gvw": 8000', '"gvw": 12000'))
    assert "edited outside FleetRate" in refused("cancel", path, "--on", "2026-06-01")


def test_a_step_is_in_the_workbooks_formulas_and_the_worksheet(quote_file, tmp_path):
    done("company", "add-step", "Industry", INDUSTRY)
    book, pdf = tmp_path / "out.xlsx", tmp_path / "out.pdf"
    done("rate", quote_file(facts=FACTS), "--xlsx", book, "--pdf", pdf)
    cells = [c for sheet in openpyxl.load_workbook(book) for row in sheet.rows for c in row]
    named = next(cell for cell in cells if "Industry factor" in str(cell.value))
    row = named.parent[named.row]
    (figure,) = (cell for cell in row if cell.value == 1.04)
    assert "Step: Industry" in [cell.value for cell in row]
    assert any(re.search(rf"^=.*\b{figure.coordinate}\b", str(cell.value)) for cell in cells)
    assert "NAICS code: 238220" in pdf_text(pdf)
