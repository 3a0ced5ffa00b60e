import re
from datetime import date

import openpyxl
import pytest

from app.company.current import company_path, current_library
from app.company.setting_changes import add_manual
from app.company.table_changes import edit_cell, table_difference
from app.company.table_files import table_bytes
from app.company.table_import import read_table
from engine.lines.choices import choices, territory_of_zip
from engine.lines.notices import notices
from engine.manuals.library import shipped_library
from engine.set_up.company_tables import OwnManual
from engine.set_up.wanted import wanted
from tests.commands import fleetrate
from tests.company import done, exported, rated, refused, supply, with_cell, written
from tests.engine.extras.test_extras import extra
from tests.pdfs import pdf_text
from tests.quotes import ROOT, document, step, vehicle

LOSS_COSTS = ("LC-liability", "LC-medical-payments", "LC-physical-damage")


def limit_factor(effective="2026-01-15"):
    return step(rated(effective=effective).vehicles[0].lines[0], "Increased limit factor")


def import_limit(folder, factor, *flags):
    rows = with_cell(exported(folder, "WY-2022", "300.B"), "1,000", 1, factor)
    return supply(folder, "WY-2022", "300.B", None, *flags, rows=rows)


def edit(table_id, row, column, text, start=None, manual_id="WY-2022"):
    manual = current_library().manual_on(manual_id, start)
    table = manual.table(table_id)
    edit_cell(manual, table, table.row_axis.find(row), column, text, start)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_every_table_imports_back_as_it_was_exported(tmp_path, kind):
    library, path = shipped_library(), tmp_path / f"table.{kind}"
    for table in (library.table(name, t) for name, ids in library.table_ids.items() for t in ids):
        path.write_bytes(table_bytes(table, kind))
        assert table_difference(table, read_table(path, table)).rows == [], table.layout.id


def test_an_import_changes_the_premium_for_this_user_and_manual_only(tmp_path, saved):
    shipped = (ROOT / "tables.db").read_bytes()
    said = import_limit(tmp_path, "2")
    assert "1.90" in said
    assert "for every effective date: 1 cell changed" in said
    figure = limit_factor()
    assert (str(figure.value), figure.origin, figure.citation.filing) == (
        "2.00",
        "company",
        "Company",
    )
    assert (
        rated(manual="WY-2020").total
        == done("rate", saved(document(manual="WY-2020")), "--json")["total"]
    )
    path = saved(document())
    ours, theirs = (
        fleetrate("rate", path, **e).stdout for e in ({}, {"FLEETRATE_HOME": str(tmp_path)})
    )
    assert ("2.00  Increased" in ours, "1.90  Increased" in theirs) == (True, True)
    assert (ROOT / "tables.db").read_bytes() == shipped


def test_the_effective_date_picks_the_tables(tmp_path):
    import_limit(tmp_path, "3.00", "--from", "2028-01-01")
    import_limit(tmp_path, "2.00", "--from", "2027-01-01")
    days = ("2026-12-31", "2027-01-01", "2027-12-31", "2028-01-01")
    assert [str(limit_factor(day).value) for day in days] == ["1.90", "2.00", "2.00", "3.00"]
    edit("300.B", 1_000_000, 0, "2.5")
    assert {str(limit_factor(day).value) for day in days} == {"2.50"}
    import_limit(tmp_path, "1.5")
    assert {str(limit_factor(day).value) for day in days} == {"1.50"}


def test_a_change_and_its_revert_can_be_reverted(tmp_path):
    import_limit(tmp_path, "2.00")
    edit("300.B", 1_000_000, 0, "2.10")
    for number, factor in ((2, "2.00"), (1, "1.90"), (3, "2.10")):
        done("company", "revert", number)
        assert str(limit_factor().value) == factor
    assert "Reverted: WY-2022, Table 300.B imported" in done("company", "history")
    assert "no change 1 that still stands" in refused("company", "revert", 1)


@pytest.mark.parametrize(
    ("table", "change", "error"),
    [
        ("300.B", lambda r: with_cell(r, "500", 2, "1.6x"), r'cell C\d+ .*"1.6x"'),
        ("300.B", lambda r: with_cell(r, "500", 2, ""), r"cell C\d+ .*is empty"),
        ("300.B", lambda r: with_cell(r, "500", 2, "-1.6"), "no negative figure"),
        ("300.B", lambda r: with_cell(r, "500", 2, "NaN"), "not a figure"),
        ("300.B", lambda r: with_cell(r, "500", 2, "=1+1"), "not a figure"),
        ("300.B", lambda r: with_cell(r, "500", 0, "lots"), "not an amount"),
        ("300.B", lambda r: [*r, r[3]], r"row \d+ repeats row 4"),
        ("300.B", lambda r: [row[:-1] for row in r], "lacks the heading"),
        ("300.B", lambda r: [*r[:2], [*r[2], "7"], *r[3:]], "cell G3 .*under no heading"),
        ("300.B", lambda r: r[:1], "no rows"),
        ("300.B", lambda r: [["Unit", "VIN"], ["1", "2"]], "is not Table 300.B"),
        ("222.B.1.c", lambda r: r[:3] + r[4:], "leave a gap"),
        ("223.B", lambda r: r[:-1], "is missing"),
        ("223.B", lambda r: with_cell(r, "Light trucks", 0, "Pickups"), '"Pickups"'),
        ("LC-liability", lambda r: r[:-1], "Auto dealers of territory 113 is missing"),
    ],
)
def test_a_faulty_file_is_refused_whole(tmp_path, table, change, error):
    path = written(tmp_path, change(exported(tmp_path, "WY-2022", table)))
    said = refused("tables", "import", "WY-2022", table, path)
    assert re.search(f"changed.csv: .*{error}", said), said
    assert not company_path().exists()


def test_a_file_reads_the_same_however_a_spreadsheet_respelled_it(tmp_path):
    model = shipped_library().manual("WY-2022").table("223.B")
    head, *rows = exported(tmp_path, "WY-2022", "223.B")
    at = len(model.layout.labels)
    rows = [
        [f"{int(t)}.0" if t.isdigit() else t.upper() for t in r[:at]]
        + [t.replace(".", ",") for t in r[at:]]
        for r in rows
    ]
    path = written(
        tmp_path,
        [["Our factors"], [], [*head, "Remarks"], *([*row, "new"] for row in reversed(rows))],
        "utf-16",
        delimiter=";",
    )
    assert table_difference(model, read_table(path, model)).rows == []


def test_a_workbook_has_numbers_and_takes_a_changed_one(tmp_path):
    path = tmp_path / "limits.xlsx"
    done("tables", "export", "wy-2022", "Table 300.b", path)
    book = openpyxl.load_workbook(path)
    (cell,) = (row[1] for row in book.active.iter_rows() if row[0].value == "1,000")
    cell.value *= 1.1
    book.save(path)
    assert "Nothing was changed" in done("tables", "import", "WY-2022", "300.B", path, "--dry-run")
    assert str(limit_factor().value) == "1.90"
    done("tables", "import", "WY-2022", "300.B", path)
    assert str(limit_factor().value) == "2.09"


def lacking(manual_id):
    return {each.table_id: each.lack for each in wanted(current_library().manual(manual_id))}


def test_what_each_manual_lacks():
    assert {
        "LC-liability": "Stand-in",
        "297.B.3.a.(1)(LC)": "Absent",
        "90.B.3.b.(LC)": "Absent",
        "225.Zones(LC)": "Absent",
        "301.C.2.a.(4)": "Lost rows",
        "ZIP": "Absent",
    }.items() <= lacking("WY-2022").items()
    assert lacking("WY-2020")["223.B"] == "Stand-in"
    michigan = {"LC-liability": "Inferred", "LC-physical-damage": "Absent", "100.B": "Stand-in"}
    assert michigan.items() <= lacking("MI-2020").items()
    assert "Uninsured motorists" in done("tables", "missing", "WY-2022")


def test_the_2022_loss_costs_make_a_quote_rated(tmp_path):
    assert "Premiums are indications" in " ".join(notices(rated()))
    for table in LOSS_COSTS:
        supply(tmp_path, "WY-2022", table)
    result = rated(extras=[extra("tapes", {"autos": 1})])
    assert [line.status for line in result.lines] == ["rated"] * 4 + ["indicative"]
    assert "Premiums are indications" not in " ".join(notices(result))
    assert not set(LOSS_COSTS) & set(lacking("WY-2022"))


def test_an_edited_cell_is_the_companys_and_the_rest_still_stand_in():
    edit("LC-liability", ("111", "Trucks, tractors and trailers"), 0, "200")
    truck, car = (found.lines[0] for found in rated(vehicle(), vehicle("7391")).vehicles)
    assert (truck.status, truck.figures[0].value, car.status) == ("rated", 200, "indicative")


def test_supplying_a_table_prices_the_lines_that_were_referred(tmp_path):
    zones = {"garaging_zone": "Mountain", "terminal_zone": "Gulf"}
    bought = [
        extra("hired_auto_liability", {"cost_of_hire": 100}),
        extra("motorcycle_uninsured_motorists", {"count": 1}),
        extra("snowmobile_liability", {"count": 1}),
    ]
    vehicles = (vehicle("33399", **zones), vehicle("68199", cost_new=200_000))
    terms = {"coverages": {"uninsured_motorists": "100000/300000"}, "extras": bought}
    assert rated(*vehicles, **terms).referred == 10
    for table in ("225.Zones", "297.B.3.a.(2)", "90.B.3.b", "280.B.1.b.(2)"):
        supply(tmp_path, "WY-2022", table, "10")
    supply(tmp_path, "WY-2022", "280.B.1.a", "110")
    edit("301.C.2.a.(4)", 200_000, 3, "4.00")
    result = rated(*vehicles, **terms)
    assert result.referred == 1  # the snowmobile's uninsured motorists, which no table prices
    assert [found.line.premium for found in result.extras] == [19, 20, 185, None]
    assert {line.status for line in result.vehicles[0].lines} == {"rated"}
    assert (
        "no terminal zone"
        in rated(vehicle("33399", garaging_zone="Mountain")).vehicles[0].lines[0].reason
    )


def test_michigan_gets_physical_damage_and_its_own_territory_numbers(tmp_path):
    for table in ("LC-liability", "LC-injury-protection"):
        rows = with_cell(exported(tmp_path, "MI-2020", table), "135", 0, "140")
        supply(tmp_path, "MI-2020", table, rows=rows)
    for table in LOSS_COSTS[1:]:
        supply(tmp_path, "MI-2020", table, "100")
    result = rated(manual="MI-2020", territory="140")
    assert result.complete
    assert "inferred" not in " ".join(notices(result))
    assert choices(result.policy.manual).territories[-1] == "140"


def test_zip_codes_fill_in_the_territory_of_an_import(tmp_path, saved):
    rows = [*exported(tmp_path, "WY-2022", "ZIP"), ["82001", "113"], ["501", "112"]]
    supply(tmp_path, "WY-2022", "ZIP", rows=rows)
    assert territory_of_zip(current_library().manual("WY-2022"), "00501") == "112"
    path = written(
        tmp_path, [["Class code", "Year", "Cost new", "ZIP"], ["01183", 2023, 9000, "82001"]]
    )
    (found,) = done("rate", saved(document()), "--schedule", path, "--json")["vehicles"]
    assert found["lines"][0]["steps"][0]["row"].startswith("Territory 113")


@pytest.mark.parametrize("plan", ["2022", "legacy"])
def test_an_invented_state_goes_from_blank_templates_to_a_rated_quote(tmp_path, saved, plan):
    add_manual(OwnManual("FR-2030", "Franklin, 2030", "Franklin", plan))
    terms = {"manual": "FR-2030", "territory": "7", "lcm": "1.5"}
    path = saved(document(vehicle(), vehicle("6153"), vehicle("7391"), **terms))
    assert done("rate", path, "--json")["total"] == 0
    for table in lacking("FR-2030"):
        head, *rows = exported(tmp_path, "FR-2030", table)
        assert not any(row[-1] for row in rows)
        is_cost, is_deductible = "LC" in table, table.startswith(("98.B", "298"))
        figure = "100" if is_cost else "0" if is_deductible else "1"
        if rows:
            supply(
                tmp_path,
                "FR-2030",
                table,
                figure,
                rows=[head, *([r[0] or "7", *r[1:]] for r in rows)],
            )
    result = done("rate", path, "--json")
    lines = [line for found in result["vehicles"] for line in found["lines"]]
    assert [line["status"] for line in lines] == ["rated"] * 12
    assert {s["filing"] for line in lines for s in line["steps"]} == {"Company", None}
    assert [line["premium"] for line in lines[8:]] == [150] * 4
    done("pages", "FR-2030", "--territory", "7", "--lcm", "1.5", "--pdf", tmp_path / "page.pdf")
    done("pages", "FR-2030", "--pdf", tmp_path / "all.pdf")
    text = pdf_text(tmp_path / "page.pdf")
    assert ("Franklin" in text, "150" in text, "Figures from the company" in text) == (True,) * 3


def test_factors_may_stand_in_for_a_new_state_but_never_its_loss_costs():
    add_manual(OwnManual("FR-1", "Franklin", "Franklin", "2022", based_on="WY-2022"))
    add_manual(OwnManual("WY-2030", "Wyoming, 2030", "Wyoming", "legacy", based_on="WY-2020"))
    assert "Franklin's liability loss costs" in rated(manual="FR-1").vehicles[0].lines[0].reason
    assert lacking("FR-1")["300.B"] == "Stand-in"
    edit("100.B", 1_000_000, 0, "3", date(2026, 1, 1), "WY-2020")
    assert rated(manual="WY-2030").vehicles == rated(manual="WY-2020").vehicles


def test_a_schedule_is_classed_the_same_for_a_manual_that_lacks_class_tables(tmp_path):
    add_manual(OwnManual("FR-1", "Franklin", "Franklin", "2022"))
    supply(tmp_path, "FR-1", "223.B", "1")
    rows = [
        ["Unit", "Body type", "Seats", "GVW"],
        ["1", "School bus", 40, ""],
        ["2", "Trailer", "", 9000],
    ]
    flags = ("import", written(tmp_path, rows), "--radius", "local", "--json", "--manual")
    codes = [
        [v["class_code"] for v in done(*flags, name)["vehicles"]]
        for name in ("WY-2022", "FR-1", "WA-2010")
    ]
    assert codes == [["6253", "68199"]] * 3
