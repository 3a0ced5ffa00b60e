import json
from datetime import date, timedelta

import pytest

from app.company.current import current_library, history
from app.company.proposal_wording import edition
from app.quote_files.examples import example_path
from engine.manuals.proposal_settings import FormEdition
from engine.set_up.rates_id import rates_id
from tests.commands import fleetrate
from tests.pdfs import pdf_text
from tests.quotes import FORMATS, rate

WORDING = (
    *("--address", "1 Example Avenue", "--address", "Cheyenne, WY 82001"),
    *("--condition", "Pay in 30 days.", "--closing", "Our own words.", "--offer-days", "45"),
)


def company(*arguments):
    run = fleetrate("company", *arguments)
    assert run.returncode == 0, run.stderr
    return run.stdout


def test_they_print_go_with_the_set_up_and_change_no_rate(tmp_path):
    before = rates_id(current_library(), rate().quote)
    assert "1. Pay in 30 days." in company("wording", *WORDING)
    company("edition", "ca0001", "11/2020")
    fleetrate("rate", example_path("Contractor"), "--pdf", tmp_path / "out.pdf")
    text = pdf_text(tmp_path / "out.pdf")
    for said in (
        "1 Example Avenue Cheyenne, WY 82001",
        f"Valid until {date.today() + timedelta(45):%m/%d/%Y}",
        "CA 00 01 11 20 Business auto",
        "3. Pay in 30 days. Our own words.",
    ):
        assert said in text
    assert rates_id(current_library(), rate().quote) == before
    company("export", tmp_path / "ours.fleetrate")
    sample = FORMATS / "company-2-proposals.fleetrate"
    ours, theirs = (json.loads(p.read_text()) for p in (tmp_path / "ours.fleetrate", sample))
    assert ours | {"dated": None} == theirs | {"dated": None}


def test_the_sample_opens_and_each_setting_can_be_taken_off():
    company("import", FORMATS / "company-2-proposals.fleetrate")
    assert current_library().company.editions == (FormEdition("CA 00 01", "11 20"),)
    assert "11 20" not in company("edition", "CA 00 01", "")
    said = company("wording", "--condition", "")
    assert ("Pay in" in said, "Our own words." in said) == (False, True)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("wording", "--offer-days", "0"), "--offer-days: must be from 1 to 365"),
        (("wording", "--address", "x" * 61), "--address: must be at most 5 lines of 60"),
        (("edition", "CA 00 01", "13/20"), "must be a month and a year"),
        (("edition", "CA 00 02", "11/20"), 'No proposal lists a form "CA 00 02"'),
        (("edition", "CA 00 01"), "EDITION: is needed"),
    ],
)
def test_a_bad_entry_changes_nothing(arguments, said):
    run = fleetrate("company", *arguments)
    assert (run.returncode, said in run.stderr, history()) == (2, True, [])


@pytest.mark.parametrize("typed", ["03 10", "3/10", "0310", "03-2010", "3.2010"])
def test_an_edition_in_any_spelling(typed):
    assert edition(typed) == "03 10"
