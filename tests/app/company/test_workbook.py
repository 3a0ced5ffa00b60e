"""A whole manual as one workbook."""

import json
import re

import openpyxl
import pytest

from app.company.current import company_path, current_library, history
from engine.set_up.wanted import wanted
from tests.company import done, exported, rated, refused, supply, with_cell
from tests.engine.extras.test_extras import extra
from tests.own_plan import YEARS
from tests.quotes import FORMATS, vehicle

FLEET = (vehicle(), vehicle("6153"), vehicle("7391"), vehicle("68199"))
WYOMINGS = "The loss costs of Wyoming's manual stand in for Colorado's."


def export(folder, manual="WY-2022", *flags):
    path = folder / f"{manual}.xlsx"
    done("tables", "export", manual, "all", path, *flags)
    return path


def colorado(like="WY-2022", name="CO-2027", state="co"):
    done("company", "add-manual", name, "--state", state, "--like", like)


def typed(path, **sheets):
    """Each sheet's cells by address. `LC_liability` stands for LC-liability."""
    book = openpyxl.load_workbook(path)
    for name, cells in sheets.items():
        for address, value in cells.items():
            book[name.replace("_", "-")][address] = value
    book.save(path)
    return path


def premiums(manual, *vehicles, **terms):
    result = rated(*vehicles or FLEET, manual=manual, **terms)
    return [line.premium for line in result.lines]


def statuses(manual):
    return [line.status for line in rated(manual=manual).lines]


def test_the_contents_give_each_tables_status_and_lead_to_its_sheet(tmp_path):
    book = openpyxl.load_workbook(export(tmp_path))
    listed = {row[0].value: row for row in book["Contents"].iter_rows(min_row=8)}
    assert book.sheetnames == ["Contents", *listed]
    assert [listed[t][1].value for t in ("LC-liability", "300.B", "ZIP")] == [
        "Stand-in",
        "Filed",
        "Absent",
    ]
    assert listed["300.B"][0].hyperlink.location == "'300.B'!A1"
    assert book["LC-liability"]["C5"].value == 160


@pytest.mark.parametrize("manual", ["WY-2022", "WY-2020", "MI-2020", "WA-2010"])
def test_a_workbook_comes_home_unchanged_and_starts_a_state_with_its_premiums(tmp_path, manual):
    path = export(tmp_path, manual)
    said = done("tables", "import", manual, "all", path)
    assert (said, company_path().exists()) == (f"{manual}: the workbook changes nothing\n", False)
    colorado(manual)
    assert "passed over" not in done("tables", "import", "CO-2027", "all", path)
    done("tables", "confirm", "CO-2027")
    old, new = (current_library().manual(name) for name in (manual, "CO-2027"))
    assert (new.entry.state, new.entry.no_fault) == ("Colorado", old.entry.no_fault)
    terms = {"extras": [extra("tapes", {"autos": 3})]}
    fleet = FLEET if old.entry.rates_vehicles else ()
    before, after = (rated(*fleet, manual=m, **terms) for m in (manual, "CO-2027"))
    if fleet:
        assert [x.premium for x in before.lines] == [x.premium for x in after.lines]
    assert before.extras[0].line.premium == after.extras[0].line.premium > 0
    for table_id in old.sources:
        theirs, ours = old.table(table_id), new.table(table_id)
        assert [r.labels for r in theirs.rows] == [r.labels for r in ours.rows], table_id


def test_another_states_loss_costs_stand_in_until_edited_or_named(tmp_path):
    path = typed(export(tmp_path), LC_medical_payments={"C5": 2})
    colorado()
    assert "still Wyoming's" in done("tables", "import", "CO-2027", "all", path)
    assert "still stand in: 24.B" in done("tables", "confirm", "CO-2027")
    assert statuses("CO-2027") == ["indicative", "rated", "indicative", "indicative"]
    assert rated(manual="CO-2027").stand_ins == [WYOMINGS]
    done("tables", "confirm", "CO-2027", "lc-liability", "LC-physical-damage")
    assert statuses("CO-2027") == ["rated"] * 4
    assert "changes nothing" in done("tables", "import", "CO-2027", "all", path)


def test_borrowed_loss_costs_stay_borrowed_wherever_they_go(tmp_path, monkeypatch):
    colorado()
    done("tables", "import", "CO-2027", "all", export(tmp_path))
    path, shared = export(tmp_path, "CO-2027"), tmp_path / "ours.fleetrate"
    assert "changes nothing" in done("tables", "import", "CO-2027", "all", path)
    colorado("CO-2027", "CO-2028")
    done("tables", "import", "CO-2028", "all", path)
    done("company", "export", shared)
    assert json.loads(shared.read_bytes())["company_format"] == 2
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "colleague"))
    done("company", "import", shared)
    assert rated(manual="CO-2027").stand_ins == rated(manual="CO-2028").stand_ins == [WYOMINGS]


def test_a_stored_set_up_with_borrowed_loss_costs_opens_whole():
    done("company", "import", FORMATS / "company-2-borrowed.fleetrate")
    assert WYOMINGS in rated(manual="CO-2027").stand_ins
    assert premiums("CO-2027", vehicle())[0] == premiums("WY-2022", vehicle())[0]


def test_without_its_contents_the_figures_tell_whose_they_are(tmp_path):
    path = export(tmp_path)
    book = openpyxl.load_workbook(path)
    del book["Contents"]
    book["LC-liability"].title = "Our liability"
    book.save(path)
    assert "changes nothing" in done("tables", "import", "WY-2022", "all", path)
    colorado()
    done("tables", "import", "CO-2027", "all", path)
    assert WYOMINGS in rated(manual="CO-2027").stand_ins
    assert premiums("CO-2027") == premiums("WY-2022")


def test_an_edition_of_the_same_state_takes_every_sheet_as_the_companys(tmp_path):
    colorado(name="WY-2027", state="wyoming")
    done("tables", "import", "WY-2027", "all", export(tmp_path))
    assert statuses("WY-2027") == ["rated"] * 4


def test_at_home_only_what_was_touched_changes_and_one_revert_takes_it_back(tmp_path):
    before = {each.table_id for each in wanted(current_library().manual("WY-2022"))}
    path = typed(export(tmp_path), LC_liability={"C5": 176}, ZIP={"A5": 82001, "B5": 111})
    assert "Nothing was changed" in done("tables", "import", "WY-2022", "all", path, "--dry-run")
    assert not company_path().exists()
    said = done("tables", "import", "WY-2022", "all", path)
    assert re.search(r"LC-liability .*160 +176 +\+10.0%", said)
    assert "2 tables, 2 cells changed" in said
    after = {each.table_id for each in wanted(current_library().manual("WY-2022"))}
    assert before - after == {"LC-liability", "ZIP"}
    done("company", "revert", 1)
    assert statuses("WY-2022") == ["indicative"] * 4


def test_an_old_workbook_neither_adopts_a_stand_in_nor_erases_next_july(tmp_path):
    path = export(tmp_path)
    rows = with_cell(exported(tmp_path, "WY-2022", "LC-liability"), "111", 2, "300")
    supply(tmp_path, "WY-2022", "LC-liability", rows=rows)
    rows = with_cell(exported(tmp_path, "WY-2022", "300.B"), "1,000", 1, "2.5")
    supply(tmp_path, "WY-2022", "300.B", None, "--from", "2099-07-01", rows=rows)
    said = done("tables", "import", "WY-2022", "all", path)
    assert ("stand-in sheet is passed over" in said, len(history())) == (True, 2)
    typed(path, **{"300.B": {"B5": 0.6}})
    assert "from 07/01/2099, which goes" in done("tables", "import", "WY-2022", "all", path)


def test_every_problem_is_listed_by_sheet_and_cell_and_nothing_is_applied(tmp_path):
    faults = {f"B{row}": "x" for row in range(5, 17)}
    sheets = {"300.B": faults, "222.B.1.c": {"B5": -1, "A8": "4"}, "231.C": {"C5": 1.5}}
    path = typed(export(tmp_path), LC_liability={"C6": None}, **sheets)
    said = refused("tables", "import", "WY-2022", "all", path)
    assert all(f"Sheet 300.B: cell {address} " in said for address in faults)
    assert "Sheet LC-liability: cell C6 " in said
    assert re.search("Sheet 222.B.1.c: cell B5 .*\nSheet 222.B.1.c: .*gap", said)
    assert "WY-2022.xlsx: has 15 problems. Nothing was imported" in said
    assert not company_path().exists()


def test_a_workbook_of_another_plan_or_with_no_tables_is_refused(tmp_path):
    assert '"legacy" plan' in refused(
        "tables", "import", "WY-2022", "all", export(tmp_path, "WY-2020")
    )
    (tmp_path / "list.csv").write_text("Unit,VIN\n1,2\n", encoding="utf-8")
    assert "no sheet of a table" in refused(
        "tables", "import", "WY-2022", "all", tmp_path / "list.csv"
    )
    assert "must end in .xlsx" in refused("tables", "export", "WY-2022", "all", tmp_path / "a.csv")


def test_a_blank_workbook_changes_nothing_and_a_filled_one_is_not_written_over(tmp_path):
    path = export(tmp_path, "WY-2022", "--blank")
    assert "changes nothing" in done("tables", "import", "WY-2022", "all", path)
    typed(export(tmp_path), LC_liability={"C5": 176})
    assert "figures typed in" in refused("tables", "export", "WY-2022", "all", path)
    assert "figures typed in" in refused("tables", "export", "WY-2022", "300.B", path)
    done("tables", "import", "WY-2022", "all", path)
    export(tmp_path)


def test_a_change_to_the_limited_form_factors_outlives_the_workbook(tmp_path):
    terms = {"coverages": {"other_than_collision": "fire"}}
    filed = premiums("WY-2022", vehicle(), **terms)
    rows = with_cell(exported(tmp_path, "WY-2022", "308.A"), "Fire only", 1, "0.7")
    supply(tmp_path, "WY-2022", "308.A", rows=rows)
    colorado()
    done("tables", "import", "CO-2027", "all", export(tmp_path))
    assert (
        premiums("CO-2027", vehicle(), **terms) == premiums("WY-2022", vehicle(), **terms) != filed
    )


def test_a_states_own_step_goes_with_its_workbook(tmp_path):
    done("company", "add-step", "Years: in business?", YEARS, "--state", "Wyoming")
    path, terms = export(tmp_path), {"facts": {"years_in_business": 1}}
    assert "changes nothing" in done("tables", "import", "WY-2022", "all", path)
    colorado()
    done("tables", "import", "CO-2027", "all", path)
    wyoming = premiums("WY-2022", **terms)
    assert premiums("CO-2027", **terms) == wyoming
    typed(path, **{"Step 1 Years in business": {"B5": 2}})
    done("tables", "import", "CO-2027", "all", path)
    assert premiums("CO-2027", **terms) > premiums("WY-2022", **terms) == wyoming


def test_a_new_manual_is_refused_a_name_that_is_taken_or_a_model_that_is_not():
    adding = ("company", "add-manual")
    assert "already a manual" in refused(*adding, "wy-2020", "--state", "Utah", "--like", "WY-2022")
    assert "WY-2022" in refused(*adding, "UT-1", "--state", "Utah", "--like", "Ohio")
    assert "ID: must be" in refused(*adding, "U T", "--state", "Utah", "--like", "WY-2022")
