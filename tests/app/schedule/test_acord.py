from datetime import date

import pytest

from app.schedule.acord import Application, combined, read_application
from app.schedule.reader import read_schedule
from app.sheets import read_sheets
from tests.app.sheets.made_pdfs import pdf, table


def boxes(row="A", prefix="Vehicle_", **values):
    return {f"{prefix}{name}_{row}": value for name, value in values.items()}


APPLICANT = boxes(
    prefix="",
    NamedInsured_FullName="Peña Plumbing",
    NamedInsured_TaxIdentifier="83-0000001",
    NamedInsured_MailingAddress_CityName="Casper",
    NamedInsured_MailingAddress_StateOrProvinceCode="WY",
    NamedInsured_LegalEntity_IndividualIndicator=False,
    Policy_EffectiveDate="03/01/2027",
    Policy_ExpirationDate="3/1/2028",
)
PICKUP = boxes(
    ProducerIdentifier="7",
    ModelYear="2022",
    ManufacturersName="Ford",
    ModelName="F-150",
    RateClassCode="01183",
    RatingTerritoryCode="111",
    CostNewAmount="$35,000",
    Use_ServiceIndicator=True,
    Use_RetailIndicator=False,
    Coverage_LiabilityIndicator=True,
    Coverage_CollisionIndicator=True,
    Coverage_FireTheftIndicator=True,
    Collision_DeductibleAmount="750",
)
DRIVER = boxes(prefix="Driver_", BirthDate="01/02/1980", LicenseNumberIdentifier="D55501")
COVERAGES = boxes(
    CombinedSingleLimit_LimitIndicator=True,
    BodilyInjury_PerPersonLimitAmount="$1,000,000",
    MedicalPayments_PerPersonLimitAmount="5,000",
    UninsuredMotorists_BodilyInjuryPerPersonLimitAmount="100,000",
    UninsuredMotorists_BodilyInjuryPerAccidentLimitAmount="300,000",
    Comprehensive_DeductibleAmount="500",
    Collision_DeductibleAmount="1000",
    NonOwned_YesIndicator=True,
    NonOwnedGroup_EmployeeCount="12",
)


@pytest.fixture
def form(tmp_path):
    def write(*pages):
        (tmp_path / "acord.pdf").write_bytes(pdf(*pages))
        return tmp_path / "acord.pdf"

    return write


@pytest.mark.parametrize("spelling", ["{}", "F[0].P1[0].{}[0]"])
def test_a_vehicle_is_read_with_its_ticked_coverages(form, spelling):
    page = PICKUP | boxes("B", ModelYear=" ", Coverage_LiabilityIndicator=False)
    (vehicle,) = read_schedule(form({spelling.format(k): v for k, v in page.items()})).vehicles
    assert (vehicle.id, vehicle.class_code, vehicle.cost_new) == ("7", "01183", 35_000)
    assert dict(vehicle.overrides) == {
        "medical_payments": None,
        "uninsured_motorists": None,
        "collision_deductible": 750,
        "other_than_collision": "fire_theft",
    }


def test_merged_copies_with_the_same_names_keep_their_own_vehicles(form):
    second = PICKUP | boxes(ProducerIdentifier="8", Coverage_FireTheftIndicator=False)
    (sheet,) = read_sheets(form(PICKUP, second, COVERAGES))
    found = [dict(zip(sheet.rows[0], row, strict=True)) for row in sheet.rows[1:]]
    assert [row["Unit"] for row in found] == ["7", "8"]
    assert found[1]["Other than collision"] == "No coverage"
    assert {sheet.rows[0][at] for at in sheet.evidence_columns} == {"Class code", "Territory"}


def test_a_schedule_behind_the_forms_is_read_too(form):
    rows = [["Year", "Make", "Cost new"], ["2020", "Ram", "41,000"]]
    blank, attached = read_sheets(form(APPLICANT, table(rows, (40, 100, 200, 300))))
    assert (blank.rows[1:], attached.rows) == ([], rows)


def test_a_tick_that_no_column_holds_is_a_caution(form):
    (sheet,) = read_sheets(form(PICKUP | boxes(Coverage_TowingAndLabourIndicator=True)))
    assert sheet.cautions[0].startswith("Towing and labor is ticked for row 2")


def test_the_insured_the_term_and_the_coverages(form):
    assert read_application(form(APPLICANT, PICKUP, COVERAGES)) == Application(
        insured="Peña Plumbing",
        effective=date(2027, 3, 1),
        expiration=date(2028, 3, 1),
        address="Casper, WY",
        state="WY",
        coverages={
            "liability_limit": 1_000_000,
            "medical_payments": 5000,
            "uninsured_motorists": "100000/300000",
            "other_than_collision": "comprehensive",
            "other_than_collision_deductible": 500,
            "collision_deductible": 1000,
        },
        extras={"non_ownership": {"employees": 12}},
    )


@pytest.mark.parametrize(
    ("changes", "asked"),
    [
        (
            boxes(
                CombinedSingleLimit_LimitIndicator=False,
                BodilyInjury_PerPersonLimitAmount="100,000",
                BodilyInjury_PerAccidentLimitAmount="300,000",
                PropertyDamage_PerAccidentLimitAmount="50,000",
            ),
            "split liability limits of $100,000 / $300,000 / $50,000",
        ),
        (boxes(BodilyInjury_PerPersonLimitAmount="100/300/50"), "is split"),
        (boxes(BodilyInjury_PerPersonLimitAmount="1,000"), "must be in dollars"),
        (boxes(CombinedSingleLimit_LimitIndicator=False), "does not tick it as a single limit"),
        (
            boxes(BodilyInjury_PerPersonLimitAmount=" ", BusinessAutoSymbol_OneIndicator=True),
            "but no limit",
        ),
    ],
)
def test_a_liability_limit_that_is_not_plainly_single_is_a_question(form, changes, asked):
    found = read_application(form(COVERAGES | changes))
    assert "liability_limit" not in found.coverages
    assert [(q.field, asked in q.message) for q in found.questions] == [("liability_limit", True)]


def test_forms_that_differ_make_a_question():
    found = combined(Application(insured=name) for name in ("Acme", "ACME", "", "Apex"))
    assert (found.insured, len(found.questions)) == ("Acme", 1)
    assert '"Acme" and "Apex"' in found.questions[0].message


def test_nothing_about_drivers_and_no_tax_number_is_kept(form):
    path = form(APPLICANT | DRIVER, PICKUP | DRIVER, DRIVER)
    kept = repr((read_sheets(path), read_application(path)))
    assert not any(secret in kept for secret in ("1980", "D55501", "83-0000001"))


def test_another_file_is_no_application(form, tmp_path):
    (tmp_path / "fleet.csv").write_text("Year,Make\n")
    assert read_application(tmp_path / "fleet.csv") is None
    assert read_application(form({"Name": "Acme"})) is None
