from datetime import date

import pytest

from app.editing.history import Draft
from app.renewals.renewing import renewed
from app.schedule.acord import read_application
from app.schedule.applying import open_points, with_application
from app.schedule.reader import read_submission
from app.schedule.reading import Answers
from tests.app.schedule.test_acord import APPLICANT, COVERAGES, PICKUP, boxes
from tests.app.sheets.made_pdfs import pdf
from tests.quotes import rate, vehicle
from tests.ui.importing.test_import import drop, finish, paste, preview, shown

ACCOUNT = APPLICANT | boxes(
    prefix="", Producer_FullName="Teton Brokers", NamedInsured_NAICSCode="238220"
)
TRUCK = PICKUP | boxes(RateClassCode="", GrossVehicleWeight="7000", RadiusOfUse="50")


@pytest.fixture
def forms(tmp_path):
    path = tmp_path / "acord.pdf"
    path.write_bytes(pdf(ACCOUNT, TRUCK, COVERAGES | boxes(BusinessAutoSymbol_OneIndicator=True)))
    return path


def test_the_broker_address_and_naics_code_reach_the_quote(user, forms):
    drop(user, forms)
    dialog = preview(user)
    assert "Casper, WY · Broker Teton Brokers · NAICS 238220" in dialog.forms.terms.text()
    assert "symbol 1 on liability" in " ".join(shown(dialog.lists["Problems"], "Problem"))
    assert dialog.questions.fields["industry"].currentText() == "By the NAICS code (83)"
    assert not dialog.once_added.isVisible()
    finish(user, dialog, "Add 1 vehicle")
    account, (truck,) = user.quote.account, user.quote.vehicles
    assert (account.broker, account.address, account.symbols) == ("Teton Brokers", "Casper, WY", ())
    assert (user.quote.facts, truck.class_code) == ((("naics", "238220"),), "01183")
    assert "by the forms' NAICS code" in truck.guesses[0].why


def test_without_the_window_the_naics_code_yields_to_an_answer(forms):
    assert read_submission([forms]).vehicles[0].class_code == "01183"
    assert read_submission([forms], None, Answers(industry="84")).vehicles[0].class_code == "01184"


def test_a_naics_box_that_holds_no_code_is_a_question(tmp_path):
    path = tmp_path / "125.pdf"
    path.write_bytes(pdf(ACCOUNT | boxes(prefix="", NamedInsured_NAICSCode="ask Jo")))
    found = read_application(path)
    assert (found.naics, [each.field for each in found.questions]) == ("", ["naics"])


def test_the_preview_names_the_territory_and_the_fleet_codes(user):
    paste(user, "Class\tYear\tCost new\n" + "01184\t2022\t40000\n" * 5)
    dialog = preview(user)
    assert dialog.once_added.text() == (
        "No territory is given for 5 vehicles, which will take the policy's: territory 111. "
        "Check it. A fleet takes fleet codes, so the quote will show 01184 as 01484."
    )
    dialog.reject()


def test_an_answer_is_no_guess_and_the_reason_says_each_thing_once(user, tmp_path):
    path = tmp_path / "trucks.csv"
    path.write_text("Year,Make,Model,GVW,Cost new\n2022,Ford,F-250,9900,48000\n2023,Ram,3500,,1000")
    drop(user, path)
    dialog = preview(user)
    fields = dialog.questions.fields
    user.choose(fields["use"], "Service")
    user.choose(fields["radius"], "Local, to 50 miles")
    industry = fields["industry"]
    user.choose(industry, industry.itemText(industry.values.index("84")))
    finish(user, dialog, "Add 2 vehicles")
    weighed, ram = user.quote.vehicles
    assert not weighed.guesses
    assert "your answer for the file (84, " in weighed.class_reason
    assert "check its weight" in ram.guesses[0].why
    assert "your answer" not in ram.guesses[0].why
    assert "told from" not in ram.class_reason


def test_last_years_forms_do_not_move_a_renewal_back(forms):
    renewal, application = renewed(rate(vehicle(), effective="2027-03-01")), read_application(forms)
    applied = with_application(Draft(renewal), application).quote
    assert applied.effective == date(2028, 3, 1)
    assert "for an earlier term" in " ".join(open_points(application, applied))
