"""A saved quote opens again, and takes no policy's entries away in silence."""

import json
from decimal import Decimal

import pytest
from msgspec.structs import replace

from app.quote_files.quote_reader import read_quote
from app.quote_files.quote_writer import quote_fields, write_quote
from app.system.errors import FileError
from app.system.home import home_folder
from engine.quotes.quote import AppliedFactor, MidTermChange, Scenario
from tests.company import done, refused, run
from tests.quotes import document

RAISE = ("--on", "2026-06-01", "--set", "liability_limit=2000000")


def test_a_401st_change_is_saved_and_opens(saved):
    change = {"on": "2026-02-01", "changes": []}
    path = saved(document(mid_term_changes=[change] * 400))
    quote = read_quote(path)
    longer = replace(quote, mid_term_changes=quote.mid_term_changes * 2)
    assert [quote_fields(each)["format"] for each in (quote, longer)] == [1, 2]
    done("change", path, *RAISE, "--save", path)
    assert len(read_quote(path).mid_term_changes) == 401


@pytest.mark.parametrize(
    ("field", "beyond"),
    [
        ("insured", lambda _: "x" * 2_001),
        ("fleet_size", lambda _: 0),
        ("lcm", lambda _: Decimal(101)),
        ("scenarios", lambda _: tuple(Scenario(f"No. {at}") for at in range(51))),
        ("factors", lambda _: tuple(AppliedFactor(f"F{n}", Decimal(1), "So") for n in range(21))),
        ("mid_term_changes", lambda quote: (MidTermChange(quote.effective),) * 10_001),
    ],
)
def test_a_quote_past_a_limit_is_not_written(saved, field, beyond):
    path = saved(document())
    quote = read_quote(path)
    with pytest.raises(FileError, match=f"would not open again .{field}"):
        write_quote(path, replace(quote, **{field: beyond(quote)}))
    assert read_quote(path) == quote


def test_a_later_state_of_the_policy_is_not_replaced(saved, tmp_path):
    quote, policy = saved(document()), tmp_path / "policy.json"
    done("change", quote, *RAISE, "--save", policy)
    assert run("change", quote, *RAISE, "--save", policy)[::2] == (0, "")
    done("cancel", policy, "--on", "2026-09-01", "--save", policy)
    assert "lose the cancellation on 2026-09-01" in refused(
        "change", quote, *RAISE, "--save", policy
    )
    assert read_quote(policy).cancellation


def test_other_entries_go_with_a_warning_and_a_copy(saved, tmp_path, home):
    quote, policy = saved(document()), tmp_path / "policy.json"
    done("change", quote, *RAISE, "--save", policy)
    before = policy.read_bytes()
    status, _, warning = run("cancel", quote, "--on", "2026-09-01", "--save", policy)
    assert (status, "no longer has the change on 2026-06-01" in warning) == (0, True)
    assert (home / "replaced" / "policy.json").read_bytes() == before


@pytest.mark.parametrize("flag", ["--save", "--pdf"])
def test_a_file_of_another_kind_is_refused(saved, tmp_path, flag):
    other = tmp_path / "other.json"
    other.write_text(json.dumps({"theirs": 1}))
    assert "is a JSON file" in refused("change", saved(document()), *RAISE, flag, other)


def test_another_insureds_bound_policy_is_copied_before_it_is_replaced(saved, tmp_path):
    policy = tmp_path / "policy.json"
    done("bind", saved(document(insured="Alder Paving")), "--save", policy)
    before = policy.read_bytes()
    said = run("bind", saved(document(insured="Birch Dairy")), "--save", policy)[2]
    assert "the premiums that it was bound at" in said
    assert (home_folder() / "replaced" / "policy.json").read_bytes() == before
