"""What a proposal says of an option that is not priced, and of a policy that is no offer."""

from datetime import date

import pytest
from msgspec.structs import replace

from app.documents.proposal_parts.still_open import still_open
from app.documents.quote_document import quote_document
from app.exports.text_document import text_document
from engine.lines.notices import named_few
from engine.premiums.rating import rate_quote
from tests.app.documents.test_options_table import with_options
from tests.company import done, rated, run
from tests.pdfs import pdf_text
from tests.quotes import document, rate, vehicle
from tests.states import two_states


def words(result):
    return " ".join(text_document(quote_document(result, "proposal")).split())


def offering(quote, *settings):
    quote = with_options(quote, *settings).quote
    names = tuple(each.name for each in quote.scenarios)
    return rate_quote(replace(quote, account=replace(quote.account, options=names)))


def test_an_option_that_leaves_a_line_unpriced_has_no_total():
    judged = vehicle(id="7", judgment={"liability": {"premium": 9000, "reason": "Losses"}})
    result = offering(rate(vehicle(), judged).quote, {"liability_limit": 2_000_000})
    said = words(result)
    assert f"Total ${result.total:,} To be quoted Against the quote To be quoted" in said
    assert "Option A has no total until these are priced: Liability (unit 7)." in said
    assert f"Quote: ${result.total:,} [ ] Option A: to be quoted" in said
    listed = still_open(result, result.policy.company, date.today())
    assert any(each.startswith("Referred in Option A: Liability on unit 7.") for each in listed)


def test_an_option_shows_no_fact_and_no_class_code():
    hired = {"id": "h", "coverage": "hired_auto_damage", "cost_of_hire": 10_000}
    assert "lass 6" in rate(extras=[hired]).extras[0].terms
    said = words(offering(rate(extras=[hired]).quote, {"facts.safety_score": 70}))
    assert ("Repriced" in said, "afety" in said, "lass 6" in said) == (True, False, False)


def test_the_place_to_accept_has_the_premium():
    result = rate()
    assert f"${result.total:,}" in words(result).partition("Acceptance")[2]


@pytest.mark.parametrize("standing", ["bound", "cancelled"])
def test_a_policy_is_not_offered_again(saved, tmp_path, standing):
    path, pdf = saved(document()), tmp_path / "out.pdf"
    done("bind", path, "--save", path)
    if standing == "cancelled":
        done("cancel", path, "--on", "2026-06-01", "--save", path)
    errors = run("rate", path, "--pdf", pdf, "--document", "proposal")[2]
    said = pdf_text(pdf)
    assert (f": policy {standing}" in said, standing in errors) == (True, True)
    assert not any(each in said for each in ("Valid until", "bind coverage"))


def test_a_state_that_an_own_coverage_leaves_out_is_named():
    done("company", "add-coverage", "Broadening", "--percent", "5", "--of", "liability")
    fields = two_states(extras=[{"id": "b", "coverage": "company:Broadening"}])
    result = rated(*fields.pop("vehicles"), **fields)
    assert "Broadening is not included for the vehicles in Michigan." in words(result)


def test_one_more_is_named():
    assert [named_few("abcdefg"[:n]) for n in (6, 7)] == [
        "a, b, c, d, e, f",
        "a, b, c, d, e and 2 more",
    ]
