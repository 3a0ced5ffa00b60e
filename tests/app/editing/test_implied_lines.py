"""A line that a quote only implies is saved, compared and filled in like any other."""

from app.editing import extra_edits
from app.editing.history import Draft
from app.quote_files.saved_quote import read_saved, save_quote
from engine.extras.implied import is_implied
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Scenario, SetField
from engine.what_ifs.comparison import Comparison
from tests.engine.extras.test_coverage_faults import fault, premiums


def test_it_is_kept_as_quoted(tmp_path):
    result = fault("dealer-um-mp")
    save_quote(tmp_path / "dealer.json", result)
    saved = read_saved(tmp_path / "dealer.json")
    kept = saved.as_quoted(saved.rate())
    assert kept.extras == result.extras
    assert [is_implied(found) for found in kept.extras] == [False, True, True]


def test_a_scenario_that_drops_the_coverage_drops_it():
    without = Scenario("", (SetField("medical_payments", None),))
    compared = Comparison(fault("dealer-um-mp"), without)
    gone = [before.name for before, after in compared.extras.values() if after is None]
    assert gone == ["Dealer medical payments"]


def test_filling_it_in_makes_it_the_quotes_own_under_the_same_id():
    before = fault("dealer-um-mi")
    draft = extra_edits.set_on_line(
        Draft(before.quote), 1, "uninsured_motorists_plates", "count", 0
    )
    after = rate_quote(draft.quote)
    assert premiums(after) == [before.total, 0]
    assert after.extras[1].extra.id == before.extras[1].extra.id
