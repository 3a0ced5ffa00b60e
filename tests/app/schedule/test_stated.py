"""What a broker states is used, or is named: in a first schedule, a later one and a reply."""

import json

import openpyxl
import pytest
from msgspec.structs import replace

from app.editing.history import Draft
from app.quote_files.quote_reader import read_quote
from app.schedule.edits import import_vehicles
from app.schedule.export import schedule_bytes
from app.schedule.reader import read_submission
from app.schedule.statuses import Note, note_of
from engine.quotes.quote import Vehicle
from tests.app.schedule.reading import CAR_VIN, PICKUP_VIN, QUOTE, places, read, read_row
from tests.app.schedule.test_acord import APPLICANT, COVERAGES, PICKUP, boxes
from tests.app.schedule.test_gaps import answered, quote, run, update  # noqa: F401
from tests.app.sheets.made_pdfs import pdf, table, text
from tests.quotes import vehicle

# ruff: noqa: F811
HELD = Vehicle("1", "01183", 2022, 50_000, make="Ford", model="F-150")
LATER = "Unit,Year,Make,Model,Type,GVW,Use,Radius,Industry\n1,2022,Ford,"
RIDGE = (
    "Unit,Year,Make,Model,Body,GVW,Use,Cost new\n"
    "1,2021,Ford,F-250,Pickup,10000,Retail,52000\n"
    "2,2014,Trail King,TK70,Lowboy,70000,,58000\n"
    "3,2019,Ford,F-550,Service body,19500,,61000\n"
)


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("F-150,Pickup,7000,Commercial,300,", "03383"),
        ("F-150,,,,300,", "01383"),
        ("F-150,,,Retail,,", "02183"),
        ("F-150,,,,,21", "01121"),
        ("F-150,Pickup,7000,,,", "01183"),
    ],
)
def test_a_later_row_changes_the_parts_of_a_class_that_it_states(row, code):
    found = update([HELD], LATER + row, use="Commercial", radius="Intermediate")
    (after,) = found.draft.quote.vehicles
    assert (after.class_code, after.guesses) == (code, ())
    assert (f"Class 01183 → {code}" in found.changes[0].message) == (code != "01183")


def test_a_new_weight_sizes_it_and_another_type_or_model_is_named():
    truck = replace(HELD, model="F-550", class_code="21183", gvw=19_500)
    found = update([truck], LATER + "F-550,Box,26000,,,")
    assert found.draft.quote.vehicles[0].class_code == "31183"
    found = update([truck], LATER + "F-150,Pickup,,,,")
    assert "the schedule's model is F-150" in found.changes[0].message
    found = update([replace(truck, model=None)], LATER + ",Truck tractor,,,,")
    (after,) = found.draft.quote.vehicles
    assert after.class_code == "21183"
    assert "truck-tractors, not medium trucks" in after.guesses[0].why


def imported(run, tmp_path, rows, *flags):
    (tmp_path / "fleet.csv").write_text(rows)
    run("import", tmp_path / "fleet.csv", "--save", tmp_path / "q.json", *flags)
    return tmp_path / "q.json"


def test_only_what_was_not_sent_is_asked_and_the_answers_complete_it(run, tmp_path):
    path, gaps = imported(run, tmp_path, RIDGE), tmp_path / "gaps.xlsx"
    said = run("ask", path, "--xlsx", gaps).out
    assert "For 2 vehicles, the radius:\n- Unit 1" in said
    assert "For 1 vehicle, the use and radius:\n- Unit 3" in said
    assert "weight" not in said
    assert openpyxl.load_workbook(gaps).active["F2"].value == "Retail"
    answered(gaps, {"Radius": 40}, {"Radius": 100}, {"Use": "Service", "Radius": "Local"})
    run("update", path, gaps, "--save", path)
    found = read_quote(path).vehicles
    assert [each.class_code for each in found] == ["02199", "67299", "21199"]
    assert {g.why for v in found for g in v.guesses} == {
        "Its industry is taken as 99, as none is given."
    }
    assert "nothing to ask" in run("ask", path).out


def test_two_partial_rows_make_a_class():
    held = import_vehicles(Draft(QUOTE), read(RIDGE), replacing=False).quote.vehicles
    found = update(held, "Unit,Year,Make,Radius\n1,2021,Ford,100\n")
    assert found.draft.quote.vehicles[0].class_code == "02299"
    exported = read(schedule_bytes(held, "csv").decode("utf-8-sig")).vehicles
    assert [each.sent for each in exported] == [each.sent for each in held]


def test_a_guess_is_asked_about_and_its_answer_settles_it(run, tmp_path):
    flags = ("--use", "service", "--radius", "local", "--industry", "83")
    path, gaps = imported(run, tmp_path, RIDGE, *flags), tmp_path / "gaps.xlsx"
    assert "For 1 vehicle, the use and radius" in run("ask", path, "--xlsx", gaps).out
    answered(gaps, {"Radius": 300}, {"Radius": "far"}, {"Radius": 20})
    said = run("update", path, gaps, "--save", path)
    assert "Radius must be" in said.err
    assert [each.class_code for each in read_quote(path).vehicles] == ["02383", "67183", "21183"]
    said = run("ask", path).out
    assert "the radius:\n- Unit 2" in said
    assert "the use:\n- Unit 3" in said
    assert "Unit 1" not in said


def test_garaging_seats_and_a_doubtful_vin_are_asked_for(run, quote, tmp_path):
    wrong = vehicle(model_year=2013, vin=PICKUP_VIN[:-1] + "2")
    bus = vehicle(None, id="2", make="Blue Bird", model="Vision school bus", territory="111")
    path, gaps = quote(wrong, bus, territory=None), tmp_path / "gaps.xlsx"
    said = run("ask", path, "--xlsx", gaps).out
    assert "1 vehicle, the ZIP code where it is garaged:\n- Unit 1" in said
    assert "1 vehicle, the correct VIN:\n- Unit 1" in said
    assert "number of seats and radius:\n- Unit 2" in said
    answered(gaps, {"VIN": PICKUP_VIN, "Garaging ZIP": "82601"})
    run("update", path, gaps, "--save", path)
    first = read_quote(path).vehicles[0]
    assert (first.vin, first.garaging_zip) == (PICKUP_VIN, "82601")


def test_a_use_or_radius_that_the_class_code_lacks_is_a_problem():
    row = {"Year": "2023", "Make": "Ford", "Class": "01183", "Cost new": "48000"}
    assert read_row(row | {"Use": "Service", "Radius": "40"}).is_clean
    found = read_row(row | {"Use": "Retail", "Radius": "300"})
    assert places(found.problems) == [(2, "use"), (2, "radius")]


@pytest.mark.parametrize(
    "remark",
    [
        *("plus $35,000 crane", "runs to Denver weekly, 300 miles", "12k of tools bolted in"),
        *("hauls gasoline", "has a plow", "15 passenger", "kept in Denver", "26,000 lb"),
    ],
)
def test_a_remark_that_may_move_the_premium_is_unclear(remark):
    assert note_of(remark) == Note(is_unclear=True)


@pytest.mark.parametrize("remark", ["Bob's truck", "120,000 miles", "85k miles", "new tires 2024"])
def test_other_remarks_are_not(remark):
    assert note_of(remark) == Note()


@pytest.mark.parametrize(
    ("total", "is_off"), [(400_000, True), (99_000, False), (119_000, False), (98_000, True)]
)
def test_a_total_must_be_that_of_its_rows(total, is_off):
    rows = "1,2021,Ford,21183,61000,\n2,2020,Ford,01183,38000,\n3,2015,Ford,01183,20000,Sold\n"
    found = read(f"Unit,Year,Make,Class,Cost new,Status\n{rows}Total,,,,{total},\n")
    assert places(found.problems) == [(5, "cost_new")] * is_off


def test_subtotals_are_of_their_own_rows():
    rows = "1,2021,Ford,01183,500\nSubtotal,,,,500\n2,2020,Ford,01183,700\nSubtotal,,,,700\n"
    assert read(f"Unit,Year,Make,Class,Cost new\n{rows}Grand total,,,,1200\n").is_clean


@pytest.mark.parametrize(("model", "is_other"), [("F-550", True), ("F150 XLT", False), ("", False)])
def test_another_model_in_a_second_file_is_a_problem(tmp_path, model, is_other):
    paths = [tmp_path / "a.csv", tmp_path / "b.csv"]
    for path, name in zip(paths, ("F-150", model), strict=True):
        path.write_text(f"Unit,Year,Make,Model,Cost new\n1,2021,Ford,{name},40000\n")
    assert ((2, "model") in places(read_submission(paths).problems)) == is_other


def test_a_column_that_is_printed_apart_from_its_rows_is_a_problem(tmp_path):
    rows = [[str(n), "2020", "Ford", "01183", "40000"] for n in range(1, 6)]
    first = table([["Unit", "Year", "Make", "Class", "Cost new"], *rows], range(50, 500, 80))
    (tmp_path / "wide.pdf").write_bytes(pdf(first, text(53, 90, "Status") + text(53, 140, "Sold")))
    found = read_submission([tmp_path / "wide.pdf"])
    assert (len(found.vehicles), list(found.skipped)) == (5, [])
    assert '"Status", from page 2' in found.problems[0].message


@pytest.mark.parametrize("trade", ["excavation", "excavating", "excavator"])
def test_a_trade_that_fits_two_industries_names_them(run, tmp_path, trade):
    said = run("import", tmp_path / "any.csv", "--industry", trade, status=2).err
    assert "71 (" in said
    assert "84 (" in said


def test_a_loss_payee_is_read_and_exported():
    rows = "2020,Ford,01183,40000,First Bank\n2021,Ford,01183,40000,None\n"
    found = read(f"Year,Make,Class,Cost new,Lienholder\n{rows}")
    assert [each.loss_payee for each in found.vehicles] == ["First Bank", None]
    assert found.is_clean
    assert (
        read(schedule_bytes(found.vehicles, "csv").decode("utf-8-sig")).vehicles == found.vehicles
    )


def test_import_shows_the_forms_terms_and_saves_a_quote_with_them(run, quote, tmp_path):
    form, out = tmp_path / "acord.pdf", tmp_path / "made.json"
    form.write_bytes(pdf(APPLICANT, COVERAGES))
    assert "From the ACORD forms\n  Peña Plumbing\n" in run("import", form).out
    assert json.loads(run("import", form, "--json").out)["forms"]["effective"] == "2027-03-01"
    form.write_bytes(pdf(APPLICANT, PICKUP, COVERAGES))
    assert "terms are not used" in run("rate", quote(), "--schedule", form).err
    run("import", form, "--save", out, "--quote", quote(territory="113"))
    made = read_quote(out)
    assert (made.insured, made.territory, len(made.vehicles)) == ("Peña Plumbing", "113", 1)
    assert (made.coverages.medical_payments, made.extras[0].kind) == (5_000, "non_ownership")


def test_split_limits_must_be_answered_before_a_quote_is_saved(run, tmp_path):
    form, out = tmp_path / "acord.pdf", tmp_path / "made.json"
    split = boxes(
        BodilyInjury_PerPersonLimitAmount="100,000", BodilyInjury_PerAccidentLimitAmount="300,000"
    )
    form.write_bytes(pdf(PICKUP, split))
    assert "--limit" in run("import", form, "--save", out, status=2).err
    assert not out.exists()
    run("import", form, "--save", out, "--limit", "500,000")
    assert read_quote(out).coverages.liability_limit == 500_000


def test_a_change_to_another_file_does_not_go_by_assigned_units(run, quote, tmp_path):
    def change(before, after):
        other = quote(*after).rename(tmp_path / "other.json")
        said = run("change", quote(*before), "--on", "2026-06-01", "--to", other, "--json")
        return json.loads(said.out)["changes"][0]["change"]

    truck, car = vehicle(make="Ford", numbered=True), vehicle("7391", make="Kia", numbered=True)
    assert "Drop unit 1" in change([truck, car | {"id": "2"}], [car])
    truck, car = vehicle(vin=PICKUP_VIN), vehicle("7391", vin=CAR_VIN)
    assert "Drop unit 1" in change([truck, car | {"id": "2"}], [car])
    assert "Drop" not in change([vehicle()], [vehicle("21183")])
