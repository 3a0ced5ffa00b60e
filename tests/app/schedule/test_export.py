from decimal import Decimal

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from msgspec.structs import asdict, replace

from app.schedule.export import schedule_bytes, template_bytes
from app.schedule.reader import read_schedule
from app.system.errors import InputError
from engine.manuals.library import shipped_library
from engine.quotes.quote import AppliedFactor, Guess, Vehicle
from tests import strategies
from tests.app.schedule.reading import CAR_VIN, QUOTE

MANUAL = shipped_library().manual(QUOTE.manual)
TRAPS = ["Total", "=1+1", "-", "n/a", "007", "12.0", "#N/A", "2019 Ford", "Example", "a  b", "Year"]
names = st.sampled_from(TRAPS) | st.text('aÉ中1 ,;"=\n', min_size=1).map(str.strip).filter(bool)
terms = strategies.coverages(MANUAL).map(lambda found: tuple(asdict(found).items()))
vehicles = st.builds(
    replace,
    strategies.vehicles(MANUAL) | st.just(Vehicle("")),
    id=names,
    model_year=st.sampled_from([None, 1998, 2024, 2150]),
    make=st.none() | names,
    model=st.none() | names,
    vin=st.sampled_from([None, CAR_VIN, "TBD", "123"]),
    gvw=st.none() | st.integers(0, 90_000),
    seats=st.none() | st.integers(0, 70),
    garaging_state=st.sampled_from([None, "WY", "CO"]),
    guesses=st.sampled_from([(), (Guess("class_code", 'By the word "van".'), Guess("vin", "=1"))]),
    class_reason=st.sampled_from([None, "A pickup."]),
    numbered=st.booleans(),
    garaging_zip=st.sampled_from([None, "02035"]),
    school_term_days=st.none() | st.integers(1, 366),
    garaging_zone=st.sampled_from([None, "Mountain"]),
    terminal_zone=st.sampled_from([None, "New England"]),
    factors=st.sampled_from([(), (AppliedFactor("Schedule", Decimal("0.90"), 'A "good" risk'),)]),
    overrides=st.builds(
        lambda pairs, kept: tuple(pair for at, pair in enumerate(pairs) if at in kept),
        terms,
        st.sets(st.integers(0, 9)),
    ),
)


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
@settings(max_examples=60, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(vehicles, min_size=1, max_size=4))
def test_an_exported_schedule_imports_back_unchanged(tmp_path, kind, fleet):
    path = tmp_path / f"fleet.{kind}"
    path.write_bytes(schedule_bytes(fleet, kind))
    assert read_schedule(path, QUOTE).vehicles == fleet


def test_an_exported_estimate_is_still_an_estimate(tmp_path):
    fleet = [Vehicle("1", "01183", 2020, 40_000, estimated_from="unit 2 (2020, the same model)")]
    (tmp_path / "fleet.csv").write_bytes(schedule_bytes(fleet, "csv"))
    assert read_schedule(tmp_path / "fleet.csv").vehicles == fleet


def test_a_users_text_is_never_a_formula(tmp_path):
    fleet, path = [Vehicle("1", make="=1+1")], tmp_path / "fleet.xlsx"
    path.write_bytes(schedule_bytes(fleet, "xlsx"))
    assert openpyxl.load_workbook(path).active["C2"].data_type == "s"
    assert b",'=1+1," in schedule_bytes(fleet, "csv")


def test_every_column_of_the_filled_in_template_is_read(tmp_path):
    path = tmp_path / "template.xlsx"
    path.write_bytes(template_bytes("xlsx"))
    book = openpyxl.load_workbook(path)
    book.active.append(["A1", 2020, "Isuzu", "NPR", None, None, "Box", 14500, None, "Retail", 40])
    book.save(path)
    reading = read_schedule(path)
    assert all(reading.layout.fields)
    assert [vehicle.class_code for vehicle in reading.vehicles] == ["22199"]


def test_codes_are_text_cells_even_where_they_are_blank(tmp_path):
    path = tmp_path / "fleet.xlsx"
    path.write_bytes(schedule_bytes([Vehicle("007", class_code="01183")], "xlsx"))
    formats = {
        top.value: cell.number_format for top, cell in openpyxl.load_workbook(path).active.columns
    }
    assert {formats[name] for name in ("Unit", "Class code", "VIN", "Garaging ZIP")} == {"@"}


def test_text_that_excel_would_cut_is_refused():
    factors = (AppliedFactor("Schedule", Decimal("0.90"), "x" * 40_000),)
    with pytest.raises(InputError, match="Unit 1: Company factors is longer"):
        schedule_bytes([Vehicle("1", factors=factors)], "xlsx")
