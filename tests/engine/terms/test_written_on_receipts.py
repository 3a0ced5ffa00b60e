"""A policy that is written on gross receipts or mileage, through all that it meets."""

import json
from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from app.cli import main
from app.company.current import current_library
from app.company.setting_changes import put_setting
from app.editing import edits
from app.editing.history import Draft, edited
from app.editing.judgment_edits import confirm_all
from app.policies import term_edits
from app.quote_files.quote_reader import read_quote
from app.quote_files.saved_quote import save_quote
from app.renewals.renewing import compared, renewed
from engine.book.rating import rate_book
from engine.book.result import premium_rows
from engine.manuals.company import MinimumPremium
from engine.manuals.own_plan import CompanyCoverage
from engine.premiums.judgments import changes_made
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Cancellation, Extra, Scenario, StateTerms, Vehicle
from engine.quotes.scenario import with_quote_value
from engine.terms.term import TermError, account
from engine.what_ifs.comparison import Comparison
from engine.what_ifs.what_if import WhatIf
from tests.pdfs import pdf_text
from tests.quotes import ROOT
from tests.spreadsheets import needs_libreoffice, recomputed

FAULT = ROOT / "tests" / "faults" / "quotes" / "gross-receipts.json"
JULY = date(2026, 7, 15)
CAR = Vehicle("car", "7398", 2024, 30_000)


def trucker(**audit):
    quote = read_quote(FAULT)
    return replace(quote, audit=replace(quote.audit, **{"written": True, "audited": None} | audit))


def rated(quote):
    return rate_quote(quote, library=current_library())


def setting(quote, **fields):
    for field, value in fields.items():
        quote = with_quote_value(quote, field.replace("__", "."), value)
    return quote


def changed(quote, edit):
    quote = term_edits.recorded(rated(quote))
    draft = edited(Draft(term_edits.in_force(quote)), lambda each: Draft(edit(each.quote)))
    return term_edits.recorded(rated(term_edits.with_change(quote, JULY, draft.quote)))


@pytest.fixture
def run(tmp_path, capsys):
    """On a file that starts as the written policy."""
    fields = json.loads(FAULT.read_text())
    fields["audit"] |= {"written": True, "audited": None}
    path = tmp_path / "policy.json"
    path.write_text(json.dumps(fields))

    def command(name, *flags, saves=False):
        saving = ["--save", path] * saves
        status = main(list(map(str, [name, path, "--json", *flags, *saving])))
        out, error = capsys.readouterr()
        return error if status else json.loads(out)

    return command


def test_the_advance_premium_is_the_total_and_what_is_cancelled(run):
    assert rated(read_quote(FAULT)).total == 7_632
    report = run("rate")
    assert (report["total"], report["complete"]) == (21_000, True)
    assert {(x["premium"], x["included"]) for v in report["vehicles"] for x in v["lines"]} == {
        (0, True)
    }
    cancelled = run("cancel", "--on", JULY)
    assert (cancelled["cancellation"]["return_premium"], cancelled["earned"]) == (10_587, 10_413)


def test_the_audit_is_an_entry_that_none_can_follow(run):
    run("bind", saves=True)
    assert run("change", "--on", JULY, "--remove", 0, "--remove", 1, saves=True)["earned"] == 21_000
    assert "is bound" in run("audit", "--estimated", 5)
    assert run("audit", "--audited", "3,200,000", saves=True)["balance"] == 1_400
    standing = run("change")
    assert (standing["earned"], standing["audit"]["recorded"]) == (22_400, True)
    assert "has been audited" in run("cancel", "--on", JULY)
    assert "has been audited" in run("change", "--on", JULY, "--remove", 2)
    assert "has been audited" in run("audit", "--audited", 1)


def test_the_audit_of_a_cancelled_policy_replaces_what_was_earned(run):
    run("cancel", "--on", JULY, saves=True)
    assert run("audit", "--audited", 1_000_000, saves=True)["balance"] == 7_000 - 10_413
    assert run("cancel")["earned"] == 7_000


def test_a_new_limit_in_mid_term_needs_its_own_premiums_and_counts_by_its_days(run):
    limit = ("--on", JULY, "--set", "liability_limit=2000000")
    assert run("change", *limit)["complete"] is False
    assert "basis" in run("change", "--on", JULY, "--set", "audit.written=false")
    new = [f"--set=audit.premium_{when}_before=20000" for when in ("year", "quarter")]
    assert (
        run("change", *limit, *new, saves=True)["changes"][0]["amount"] == 4_537
    )  # 9,000 × 184/365
    run("audit", "--audited", 3_650_000, saves=True)
    assert run("change")["earned"] == 70 * 181 + 100 * 184


def test_what_is_included_and_what_is_rated_apart():
    extras = (Extra("n", "non_ownership", {"employees": 9}), Extra("h", "hired_auto_liability"))
    quote = setting(trucker(basic_limit_premium=8_000), medical_payments=5_000, lcm=Decimal(2))
    quote = setting(quote, collision_deductible=1_000, vehicles=(*quote.vehicles, CAR))
    by_vehicle = rated(setting(quote, audit__written=False))
    result = rated(replace(quote, extras=extras))
    assert [x.line.premium for x in result.extras] == [0, 0, 21_000, 708]  # 12,000 × 0.059
    assert result.vehicles[-1] == by_vehicle.vehicles[-1]
    assert [x.premium for x in result.vehicles[0].lines] == [
        *(0, 0, by_vehicle.vehicles[0].lines[2].premium)
    ]


def test_an_ineligible_risk_and_a_truck_with_its_own_limit_are_referred():
    quote = trucker()
    few = rated(replace(quote, vehicles=quote.vehicles[:4]))
    assert (few.total, few.complete) == (0, False)
    own = replace(quote.vehicles[0], overrides=(("liability_limit", 5_000_000),))
    result = rated(replace(quote, vehicles=(own, *quote.vehicles[1:])))
    assert (result.total, result.referred) == (21_000, 1)


def test_the_headquarters_state_governs_and_the_bulk_path_agrees():
    quote = trucker()
    away = replace(quote.vehicles[0], manual="MI-2020", garaging_state="MI")
    own = replace(away, overrides=(("liability_deductible", 500),))
    astray = replace(quote.vehicles[0], garaging_state="TX")
    quote = replace(quote, vehicles=(*quote.vehicles[2:], away, own, astray, CAR))
    quote = replace(quote, states=(StateTerms("MI-2020", "111"),))
    result, book = rated(quote), rate_book(quote)
    liability, *no_fault = result.vehicles[4].lines
    assert (liability.is_included, all(x.premium for x in no_fault)) == (True, True)
    assert (result.extras[0].line.premium, result.referred) == (21_000, 2)
    assert book.premiums.tolist() == premium_rows(result.vehicles).tolist()
    assert book.subtotal == result.subtotal


def test_it_holds_only_for_the_terms_that_it_was_entered_at(tmp_path):
    start = Draft(trucker())
    draft = edited(start, lambda d: edits.set_on_quote(d, "liability_limit", 2_000_000))
    save_quote(tmp_path / "q.json", rated(draft.quote))
    (line,) = (x.line for x in rated(read_quote(tmp_path / "q.json")).extras)
    assert "entered for limit $1,000,000, now $2,000,000" in line.reason
    assert edited(draft, lambda d: edits.set_on_quote(d, "liability_limit", 1_000_000)) == start
    assert rated(edited(draft, confirm_all).quote).total == 21_000
    varied = {"liability_limit": [1_000_000, 2_000_000], "audit.estimated": [1_000_000]}
    totals = [each.total for each in WhatIf(rated(start.quote)).outcomes(varied)]
    assert [(each.premium, each.referred) for each in totals] == [(7_000, 0), (0, 1)]


@pytest.mark.parametrize(
    ("fields", "confirms", "total"),
    [
        ({"audit__written": False}, False, 7_632),
        ({"audit__estimated": 4_000_000}, False, 28_000),
        ({"liability_limit": 2_000_000, "audit__premium_year_before": 18_000}, False, 0),
        ({"liability_limit": 2_000_000, "audit__premium_year_before": 18_000}, True, 24_000),
    ],
)
def test_a_scenario_is_saved_and_its_waterfall_adds_up(tmp_path, fields, confirms, total):
    base = term_edits.all_keyed(trucker())
    draft = edited(Draft(base), lambda each: Draft(setting(each.quote, **fields)))
    draft = edited(draft, confirm_all) if confirms else draft
    scenario = Scenario("A", changes_made(base, draft.quote, current_library()))
    save_quote(tmp_path / "q.json", rated(replace(base, scenarios=(scenario,))))
    quote = read_quote(tmp_path / "q.json")
    assert quote.scenarios == (scenario,)
    comparison = Comparison(rated(quote), scenario)
    assert comparison.result.total == total
    assert sum(bar.amount for bar in comparison.waterfall()) == comparison.overall.change


def test_the_company_minimum_holds_after_the_audit_and_a_percentage_reads_the_advance():
    put_setting(MinimumPremium(Decimal(22_000)))
    for audited, earned in ((1_000_000, 22_000), (3_100_000, 22_000), (4_000_000, 28_000)):
        assert account(rated(trucker(audited=audited))).earned == earned
    put_setting(CompanyCoverage("Plus", "percent", Decimal(10), of=("liability",)))
    quote = replace(trucker(), extras=(Extra("p", "company:Plus"),))
    assert (
        rated(quote).total == rate_book(quote, library=current_library()).subtotal.premium == 23_100
    )


def test_an_audit_after_a_cancellation_at_the_expired_rate_is_referred():
    cancelled = replace(trucker(audited=5), cancellation=Cancellation(JULY, JULY, 18_000))
    assert not account(rated(cancelled)).is_complete
    with pytest.raises(TermError, match="referred"):
        term_edits.with_audit_recorded(rated(cancelled))


def test_a_renewal_tells_a_new_estimate_from_a_new_rate():
    policy = changed(trucker(), lambda quote: setting(quote, audit__estimated=2_000_000))
    policy = term_edits.with_audit_recorded(rated(setting(policy, audit__audited=9_000_000)))
    renewal = renewed(rated(policy))
    assert renewal.audit == trucker(estimated=2_000_000).audit
    renewal = setting(renewal, audit__estimated=4_000_000, audit__premium_year_before=18_000)
    steps = compared(rated(renewal)).steps.amounts
    assert steps == {"age": 0, "exposure": 14_000, "terms": 0, "rates": 4_000, "modifications": 0}


def test_book_impact_counts_the_advance_and_no_rate_moves_it(run):
    report = json.dumps(run("impact", "--after", "WY-2022"))
    assert "no rate moves it" in report
    assert "Gross receipts or mileage" in report


def test_the_proposal(run, tmp_path):
    run("rate", "--pdf", pdf := tmp_path / "q.pdf", "--document", "proposal")
    text = pdf_text(pdf)
    for words in ("Total premium $21,000", "subject to audit", "$0.70 per $100", "$3,000,000"):
        assert words in text


@needs_libreoffice
def test_the_workbook_works_it_out(run, tmp_path):
    run("rate", "--xlsx", book := tmp_path / "q.xlsx")
    (again,) = recomputed([book], tmp_path / "again")
    assert ("Total premium", 21_000) in [row[:2] for row in again["Quote"].values]


def test_a_stored_policy_keeps_its_audit():
    standing = account(rated(read_quote(ROOT / "tests" / "formats" / "quote-2-audited.json")))
    assert (standing.inception.total, standing.audit.amount, standing.earned) == (
        21_000,
        -3_413,
        7_000,
    )
