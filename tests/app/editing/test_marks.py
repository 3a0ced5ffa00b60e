"""Guesses and estimates, through edits, scenarios, files and the bulk path."""

import json

import pytest

from app.editing import class_edits, edits
from app.editing.guess_edits import confirm_guesses
from app.editing.history import Draft, edited
from app.quote_files.quote_reader import parse_quote, read_quote
from app.quote_files.quote_writer import quote_bytes
from app.system.errors import FileError
from engine.book.rating import rate_book
from engine.checks.catalog import checks_of
from engine.classes.class_catalog import class_catalog
from engine.lines.notices import notices
from engine.premiums.kept import rates_alike
from engine.premiums.rating import rate_quote
from engine.quotes.scenario import applied, changes_between
from tests.quotes import FORMATS, document, entered, rate, vehicle

GUESSES = [{"field": f, "why": "Weak."} for f in ("class_code", "cost_new", "physical_damage")]
MARKS = {"guesses": GUESSES, "class_reason": "A pickup.", "numbered": True, "key": "a"}
ESTIMATE = {"estimated_from": "the VIN's base price"}


def draft_of(*vehicles, **fields):
    return Draft(parse_quote(json.dumps(document(*vehicles, **fields)), "test.json"), (0,))


def guessed(draft):
    return [guess.field for guess in draft.quote.vehicles[0].guesses]


@pytest.mark.parametrize(
    ("edit", "gone"),
    [
        (lambda d: edits.set_on_vehicles(d, "cost_new", 50_000), "cost_new"),
        (lambda d: edits.set_on_vehicles(d, "cost_new", 48_000), "cost_new"),
        (lambda d: edits.set_on_vehicles(d, "collision_deductible", None), "physical_damage"),
        (lambda d: class_edits.change_weight(d, 30_000), "class_code"),
        (lambda d: class_edits.change_facet("use", d, "Retail"), "class_code"),
        (lambda d: edits.set_on_vehicles(d, "make", "Ford"), None),
    ],
)
def test_an_edit_clears_only_the_guess_at_its_field(edit, gone):
    before = draft_of(vehicle(**MARKS))
    after = edit(before)
    assert guessed(after) == [field for field in guessed(before) if field != gone]
    assert (after.quote.vehicles[0].class_reason is None) == (gone == "class_code")


def test_choosing_the_guessed_class_confirms_it():
    draft = draft_of(vehicle(**MARKS))
    same = class_catalog(edits.manual_of(draft.quote)).find("01183")
    assert guessed(class_edits.choose_class(draft, same)) == ["cost_new", "physical_damage"]


def test_the_check_stands_until_each_guess_is_confirmed_which_moves_no_premium():
    def asked(draft):
        checks = checks_of(rate_quote(draft.quote))
        return [check.field for check in checks if check.code == "unconfirmed_guess"]

    draft = draft_of(vehicle(**MARKS))
    assert sorted(asked(draft)) == ["class_code", "collision_deductible", "cost_new"]
    assert "cost_new" not in asked(confirm_guesses(draft, fields=["cost_new"]))
    assert asked(confirm_guesses(draft)) == []
    assert rates_alike(draft.quote, confirm_guesses(draft).quote)


def test_the_marks_are_kept_in_a_file_of_format_2():
    quote = read_quote(FORMATS / "quote-2-imported.json")
    (found,) = quote.vehicles
    assert all((found.guesses, found.class_reason, found.numbered, found.estimated_from))
    assert json.loads(quote_bytes(quote))["format"] == 2
    assert parse_quote(quote_bytes(quote).decode(), "again.json") == quote


def test_an_estimate_with_no_cost_is_refused():
    with pytest.raises(FileError, match=r"estimated_from.*needs a cost_new"):
        draft_of(vehicle(cost_new=None, **ESTIMATE))


def test_an_estimate_makes_indicative_just_the_lines_that_use_it():
    firm, estimated = (rate(vehicle(**marks), manual="WY-2020") for marks in ({}, ESTIMATE))
    assert estimated.total == firm.total
    named = [
        line.coverage
        for line in estimated.lines
        if any("base price" in note for figure in line.figures for note in figure.notes)
        if line.status == "indicative"
    ]
    assert named == ["collision", "other_than_collision"]
    assert any("unit 1 is an estimate" in notice for notice in notices(estimated))


@pytest.mark.parametrize("manual", ["WY-2020", "WY-2022", "MI-2020"])
@pytest.mark.parametrize("strict", [False, True])
def test_the_bulk_path_rates_an_estimate_as_the_worksheet_does(manual, strict):
    quote = draft_of(vehicle(), vehicle(id="2", **ESTIMATE), manual=manual).quote
    assert rate_book(quote, strict=strict).subtotal == rate_quote(quote, strict=strict).subtotal


def test_a_cost_entered_in_a_scenario_is_no_estimate():
    draft = draft_of(vehicle(key="a", **ESTIMATE))
    for cost in (48_000, 60_000):
        changed = edits.set_on_vehicles(draft, "cost_new", cost).quote
        variant = applied(draft.quote, changes_between(draft.quote, changed)).quote
        assert (variant.vehicles[0].cost_new, variant.vehicles[0].estimated_from) == (cost, None)


def test_an_entered_premium_is_for_the_state_that_the_vehicle_was_garaged_in():
    judgment = entered(900, "liability", kind="premium")
    away = rate(vehicle(judgment=judgment, garaging_state="CO")).vehicles[0]
    assert [line.premium for line in away.lines] == [900, None, None, None]
    for state, premium in (("WY", 900), ("CO", None)):
        moved = edited(
            draft_of(vehicle(judgment=judgment)),
            lambda draft, state=state: edits.set_on_vehicles(draft, "garaging_state", state),
        )
        assert rate_quote(moved.quote).vehicles[0].lines[0].premium == premium
