import json
from datetime import date

import pytest
from msgspec.structs import replace

from app.policies.term_edits import recorded
from app.quote_files.quote_reader import parse_quote, read_quote
from app.quote_files.quote_writer import quote_bytes
from app.quote_files.saved_quote import read_saved, save_quote
from app.system.errors import FileError
from engine.lines.notices import notices
from engine.premiums.rating import rate_quote
from tests.quotes import FORMATS, document, rate, vehicle

SAMPLE = FORMATS / "quote-2-account.json"


def test_the_sample_opens_whole_and_is_written_as_it_was():
    assert json.loads(quote_bytes(read_quote(SAMPLE))) == json.loads(SAMPLE.read_text())


@pytest.mark.parametrize(
    ("fields", "number"),
    [
        ({"account": {"broker": " ", "conditions": [], "symbols": {}}}, 1),
        ({"account": {"status": "Declined"}}, 2),
        ({"vehicles": [vehicle(loss_payee="A bank")]}, 2),
    ],
)
def test_only_a_file_with_something_of_the_account_is_format_2(fields, number):
    assert json.loads(quote_bytes(rate(**fields).quote))["format"] == number


@pytest.mark.parametrize(
    ("account", "said"),
    [
        ({"brokr": "A"}, 'did you mean "broker"'),
        ({"valid_until": "soon"}, "valid_until: must be a date"),
        ({"conditions": "One"}, "conditions.*must be a list"),
        ({"conditions": ["One"] * 101}, "at most 100"),
        ({"symbols": {"liability": [7, 77]}}, "liability: must be 1 to 9"),
        ({"status": "bound"}, "one of declined, lost"),
    ],
)
def test_a_bad_field_is_named(account, said):
    with pytest.raises(FileError, match=f"account.*{said}"):
        parse_quote(json.dumps(document(account=account)), "test.json")


@pytest.mark.parametrize("is_bound", [False, True])
def test_an_account_added_to_a_saved_file_leaves_its_premiums(tmp_path, is_bound):
    path, result = tmp_path / "quote.json", rate()
    save_quote(path, rate_quote(recorded(result)) if is_bound else result)
    fields = json.loads(path.read_text())
    fields["account"] = json.loads(SAMPLE.read_text())["account"]
    fields["vehicles"][0]["loss_payee"] = "A bank"
    path.write_text(json.dumps(fields))
    saved = read_saved(path)
    kept = saved.as_quoted(saved.rate())
    assert kept.total == result.total
    assert any("uninsured motorists" in notice.lower() for notice in notices(result))
    assert not any("uninsured motorists" in notice.lower() for notice in notices(kept))


def test_a_rejection_carries_to_a_renewal_and_the_offer_does_not():
    account = read_quote(SAMPLE).account
    offer = dict.fromkeys(("number", "quoted_on", "valid_until", "status"))
    assert account.for_renewal() == replace(account, **offer, conditions=(), options=())
    assert account.for_renewal().uninsured_motorists_rejected_on == date(2026, 1, 2)
