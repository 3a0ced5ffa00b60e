"""A policy on gross receipts, with modifications and with a company's percentage of it."""

from decimal import Decimal

import pytest
from msgspec.structs import replace

from app.company.setting_changes import put_setting
from app.policies import term_edits
from app.quote_files.quote_reader import read_quote
from app.quote_files.saved_quote import save_quote
from app.words.wording import total_label
from engine.book.rating import rate_book
from engine.manuals.own_plan import CompanyCoverage
from engine.premiums.rating import rate_quote
from engine.quotes.merits import Experience, ScheduleItem
from engine.quotes.quote import Cancellation, Extra, StateTerms
from engine.terms.term import account
from engine.working.expression import whole_dollars
from tests.engine.merits.test_every_path import PLAN
from tests.engine.terms.test_written_on_receipts import CAR, JULY, changed, rated, setting, trucker

PLUS = Extra("p", "company:Plus")


def with_share(quote, of=("liability",), minimum=None, extras=(PLUS,)):
    put_setting(CompanyCoverage("Plus", "percent", Decimal(10), minimum, of=of))
    return replace(quote, extras=extras)


def test_the_advance_takes_no_factor_and_the_other_lines_take_both():
    plain = setting(trucker(), collision_deductible=1_000)
    plain = replace(plain, vehicles=(*plain.vehicles, CAR))
    items = [ScheduleItem("Drivers", side, -10, "x") for side in ("liability", "physical_damage")]
    quote = replace(plain, experience=Experience(3, ()), schedule=tuple(items))
    before, after = (rate_quote(each, library=PLAN) for each in (plain, quote))
    by_vehicle = rate_quote(setting(quote, audit__written=False), library=PLAN)
    assert after.policy.modifications == by_vehicle.policy.modifications
    assert [x.line.premium for x in after.extras] == [21_000]
    factors = {x.side: x.figure.value for x in after.policy.modifications.experience}
    assert max(factors.values()) < 1
    for old, new in zip(before.vehicles, after.vehicles, strict=True):
        for line, modified, side in zip(old.lines, new.lines, factors, strict=True):
            wanted = line.expression.value * factors[side] * Decimal("0.9")
            assert modified.premium == whole_dollars(wanted)
    assert rate_book(quote, library=PLAN).subtotal == after.subtotal


@pytest.mark.parametrize(
    ("audited", "minimum", "earned"),
    [
        (4_000_000, None, 28_000 + 2_800),
        (1_000_000, None, 7_000 + 700),
        (1_000_000, Decimal(1_500), 7_000 + 1_500),
        (4_000_000, Decimal(2_500), 28_000 + 2_800),
    ],
)
def test_a_percentage_follows_the_audit(tmp_path, audited, minimum, earned):
    quote = with_share(trucker(audited=audited), minimum=minimum)
    assert account(rated(quote)).earned == earned
    save_quote(tmp_path / "q.json", rated(term_edits.with_audit_recorded(rated(quote))))
    assert account(rated(read_quote(tmp_path / "q.json"))).earned == earned


def test_a_percentage_follows_the_audit_for_its_own_days():
    cancelled = replace(trucker(audited=1_000_000), cancellation=Cancellation(JULY))
    audit = account(rated(with_share(cancelled))).audit
    assert audit.to_shares == -341  # 700, less 2,100 × 181/365
    added = changed(with_share(trucker(), extras=()), lambda quote: replace(quote, extras=(PLUS,)))
    earned = account(rated(setting(added, audit__audited=4_000_000))).earned
    assert earned == 28_000 + 1_412  # 2,800 × 184/365


def test_a_percentage_of_included_lines_alone_is_referred():
    hired = Extra("n", "non_ownership", {"employees": 9})
    result = rated(with_share(trucker(), of=("non_ownership",), extras=(PLUS, hired)))
    assert "the advance premium includes" in result.extras[0].line.reason
    quote, there = trucker(), Extra("m", "company:Plus", manual="MI-2020")
    away = replace(quote.vehicles[0], manual="MI-2020", garaging_state="MI")
    quote = replace(quote, vehicles=(away, *quote.vehicles[1:]))
    quote = replace(quote, states=(StateTerms("MI-2020", "111"),))
    assert "which is Wyoming's" in rated(with_share(quote, extras=(there,))).extras[0].line.reason
    both = rated(with_share(quote, extras=(PLUS, there)))
    assert [x.line.premium for x in both.extras] == [2_100, 0, 21_000]


def test_the_advance_is_not_called_a_loss_cost():
    assert total_label(rated(setting(trucker(), lcm=None))) == "Total loss cost and advance premium"
    assert total_label(rated(setting(trucker(), lcm=Decimal(2)))) == "Total premium"
