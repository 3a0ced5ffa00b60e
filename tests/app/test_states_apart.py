"""What each state is charged with, where a vehicle, a schedule or a table leaves one out."""

from decimal import Decimal

import openpyxl
from msgspec.structs import replace

from app.editing.credit_edits import add_credit, items_for
from app.editing.history import Draft
from engine.lines.by_state import subtotals_by_state
from engine.merits.schedule import a_percent, allowances
from engine.premiums.rating import rate_quote
from engine.quotes.scenario import applied, with_quote_value
from engine.what_ifs.target import ways_to_meet
from tests.app.test_several_states import run  # noqa: F401
from tests.merits import FLEET, MERITS, import_plan, plan_library
from tests.pdfs import pdf_text
from tests.quotes import document, vehicle
from tests.states import quote_of, two_states


def test_a_state_with_no_manual_has_its_own_subtotal(run, tmp_path):  # noqa: F811
    fields = two_states()
    fields["vehicles"].append(vehicle(id="T", garaging_state="TX"))
    result = rate_quote(quote_of(fields))
    found = subtotals_by_state(result)
    assert (found["Wyoming"].referred, found["Texas (no manual)"].referred) == (0, result.referred)
    assert "Texas (no manual)" in run("rate", fields)
    run("rate", fields, "--pdf", "q.pdf", "--xlsx", "q.xlsx")
    text = pdf_text(tmp_path / "q.pdf")
    assert "Texas (no manual) 1 Referred" in text
    assert "Texas 1 " in text
    assert "Included" not in text
    rows = {row[0]: row[1] for row in openpyxl.load_workbook(tmp_path / "q.xlsx")["Quote"].values}
    assert rows["Texas (no manual)"] == "Referred"


def test_a_schedule_with_no_states_says_that_it_leaves_michigan(run, tmp_path):  # noqa: F811
    (tmp_path / "bare.csv").write_text("Unit,Class code,Year,Cost new\nA,01183,2023,48000\n")
    for name, is_said in (("bare.csv", True), ("fleet.csv", False)):
        notices = run("rate", two_states(), "--schedule", name, "--json")["notices"]
        assert any("no garaging state is rated in Wyoming" in x for x in notices) is is_said


def test_each_answer_of_target_is_what_the_two_states_rate_to():
    plan, quote = plan_library(), replace(quote_of(two_states()), lcm=Decimal("1.5"))
    base = rate_quote(quote, library=plan)
    answer = ways_to_meet(base, base.total * 93 // 100)
    assert answer.ways
    for way in answer.ways:
        varied = quote
        for field, value in way.outcome.settings.items():
            varied = with_quote_value(varied, field, value)
        assert rate_quote(varied, library=plan).total == way.total <= answer.budget
    total = answer.credit.percent
    items = items_for(quote, allowances(base.policy.manual)[:-1], total)
    reasons = {item.category: "Survey" for item in items}
    (scenario,) = add_credit(Draft(quote), items, reasons).quote.scenarios
    taken = rate_quote(applied(quote, scenario.changes).quote, library=plan)
    assert (taken.total, taken.referred) == (answer.credit.total, base.referred)
    assert taken.total <= answer.budget


def test_a_percent_takes_its_article():
    said = [a_percent(Decimal(n)) for n in ("-11.5", "8", "-1.1")]
    assert said == ["an 11.5% credit", "an 8% debit", "a 1.1% credit"]


def test_book_impact_says_why_a_side_is_referred(run):  # noqa: F811
    import_plan()
    fields = document(*FLEET) | MERITS | {"effective": "2026-03-01"}
    said = run("impact", fields, "--after", "WY-2020", "--xlsx", "impact.xlsx")
    assert "After, modified lines are referred" in said
    assert "WY-2020" in said
    assert not said.startswith("No change, ")
