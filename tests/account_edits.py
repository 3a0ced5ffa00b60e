"""The edits and company changes that an account's life is drawn from."""

from datetime import date, timedelta
from decimal import Decimal

from hypothesis import strategies as st
from msgspec.structs import replace

from app.editing import edits, extra_edits, merit_edits
from app.editing.history import Draft
from app.editing.judgment_edits import confirm_all
from app.editing.state_edits import change_state
from app.schedule import estimates
from engine.manuals.company import MinimumPremium, Multiplier, VehicleCharge
from engine.manuals.own_plan import CompanyCoverage
from engine.quotes.audit_terms import is_written, with_audit_value
from engine.quotes.coverage import Coverage
from engine.quotes.merits import SIDES, Loss
from engine.quotes.quote import Audit, Extra, Judgment, Vehicle
from engine.quotes.scenario import JUDGMENT
from engine.quotes.states import AS_POLICY
from tests.merits import plan_library
from tests.own_plan import step_of
from tests.states import NOT_ON_HAND

START = date(2027, 1, 1)
CODES = ["01183", "21199", "33499", "68199", "7391", "6154"]
INTERCHANGE = {"peril": "collision", "deductible": 500, "limit": 20_000, "radius": "local"}
EXTRAS = [
    Extra("a", "trailer_interchange", INTERCHANGE | {"trailers": 4, "days": 200}),
    Extra("b", "hired_auto_damage", {"peril": "comprehensive", "cost_of_hire": 90_000}),
    Extra("c", "amusement_device", {"count": 1}),
    Extra("d", "non_ownership", {"employees": 12}),
    Extra("e", "company:Towing"),
    Extra("f", "company:Plus"),
]
TRACTORS = tuple(Vehicle(f"t{n}", "50221", 2024, 150_000) for n in range(5))
RECEIPTS = Audit("gross_receipts", 36, False, 14_000, 15_001, None, 9_000, 2_000_000, written=True)
RECEIPTS = replace(RECEIPTS, estimated=3_000_000)
OWN_PLAN = [
    CompanyCoverage("Towing", "vehicle", Decimal(15), Decimal(40)),
    CompanyCoverage("Plus", "percent", Decimal(10), of=("collision", "non_ownership")),
    step_of("Score", "score,liability,non_ownership;0 to 4,1.3,1.1;5 to 9,0.9,1"),
    step_of("Size", "fleet_size,age,collision;1 to 4,0+,1.2;5+,0 to 3,1;5+,4+,0.8"),
    step_of("Seats", "seats,medical_payments;1 to 5,3;6+,7"),
]
LIABILITY_ONLY = tuple(NOT_ON_HAND.items())
BANDS = "1 to 1999,0.2,0.6,3000;2000 or greater,0.5,0.8,9000"
MERIT_PLAN = plan_library(experience_liability=BANDS, experience_physical_damage=BANDS).changes
SCHEDULE = "Class code,Year,Cost new,Collision deductible\n21199,2021,61000,500\n7391,2024,,\n"

ACCOUNT_EDITS = [
    {"number": "Q-1", "broker": "A broker", "conditions": ("Loss runs",), "status": "lost"},
    {"uninsured_motorists_rejected_on": START, "symbols": ((Coverage.LIABILITY, (1,)),)},
    {"uninsured_motorists_rejected_on": None, "status": None},
]

picks = st.integers(0, 50)
settings_of_a_policy = st.one_of(
    st.tuples(st.just("liability_limit"), st.sampled_from([300_000, 1_000_000, 2_000_000])),
    st.tuples(st.just("collision_deductible"), st.sampled_from([None, 500, 200, 5_000])),
    st.tuples(st.just("uninsured_motorists"), st.sampled_from([None, "100000"])),
    st.tuples(st.just("states.MI-2020.territory"), st.sampled_from([None, "113", "135"])),
    st.tuples(st.just("states.MI-2020.lcm"), st.sampled_from([None, Decimal("1.4")])),
    st.tuples(st.just("states.MI-2020.liability_limit"), st.sampled_from([AS_POLICY, 500_000])),
    st.tuples(st.just("territory"), st.sampled_from(["111", "112"])),
    st.tuples(st.just("facts.score"), st.sampled_from([None, 2, 7])),
)
new_vehicles = st.builds(
    Vehicle, st.just("n"), st.sampled_from(CODES), st.just(2024), st.sampled_from([None, 41_000])
)


def on_a_vehicle(pick, edit):
    def on_it(draft):
        count = len(draft.quote.vehicles)
        return edit(Draft(draft.quote, (pick % count,))) if count else draft

    return on_it


def adding(vehicle):
    return lambda draft: edits.with_vehicles(draft, [*draft.quote.vehicles, vehicle], ())


def setting(pair):
    return lambda draft: edits.set_on_quote(draft, *pair)


def judging(pick, coverage, kind):
    entry = Judgment(coverage, "Company rate", **{kind: Decimal(450)})
    return on_a_vehicle(pick, lambda d: edits.set_on_vehicles(d, JUDGMENT + coverage, entry))


def costing(pick, cost):
    return on_a_vehicle(pick, lambda draft: edits.set_on_vehicles(draft, "cost_new", cost))


def stating(pick, pair):
    return on_a_vehicle(pick, lambda draft: edits.set_on_vehicles(draft, *pair))


def moving(pick, state):
    return on_a_vehicle(pick, lambda draft: change_state(draft, state))


def moving_an_extra(pick, manual):
    def move(draft):
        count = len(draft.quote.extras)
        wanted = manual or draft.quote.manual
        return extra_edits.change_extras_manual(draft, pick % count, wanted) if count else draft

    return move


def estimating(draft):
    sizes = estimates.lacking_by_size(draft.quote)
    found = estimates.from_amounts(draft.quote, dict.fromkeys(sizes, 30_000))
    return Draft(estimates.with_estimates(draft.quote, found), draft.rows)


def entering(name, amount):
    def enter(draft):
        is_on_it = is_written(draft.quote)
        return Draft(with_audit_value(draft.quote, name, amount), draft.rows) if is_on_it else draft

    return enter


def dropping_everything(draft):
    """An advance premium goes only with the policy's liability."""
    if is_written(draft.quote):
        draft = edits.set_on_quote(draft, "liability_limit", None)
    return edits.change_quote(draft, vehicles=(), extras=())


def toggling(extra):
    def toggle(draft):
        others = tuple(each for each in draft.quote.extras if each.id != extra.id)
        extras = others if others != draft.quote.extras else (*others, extra)
        return edits.change_quote(draft, extras=extras)

    return toggle


def recounting(pick, count):
    def recount(draft):
        for at, extra in enumerate(draft.quote.extras):
            name = {"a": ("days", "limit")[pick % 2], "b": "cost_of_hire", "c": "count"}.get(
                extra.id
            )
            draft = extra_edits.set_on_extra(draft, at, name, count) if name else draft
        return draft

    return recount


def losing(side, age, amount):
    def add(draft):
        return merit_edits.put_loss(
            draft, Loss(draft.quote.effective - timedelta(age), side, amount)
        )

    return add


def crediting(side, percent):
    def credit(draft):
        draft = merit_edits.set_on_item("Drivers", side, "reason", draft, "Clean records")
        return merit_edits.set_on_item("Drivers", side, "percent", draft, percent)

    return credit


sides = st.sampled_from(list(SIDES))
merit_edit = st.one_of(
    st.builds(losing, sides, st.sampled_from([90, 500, 900]), st.sampled_from([800, 150_000])),
    st.builds(crediting, sides, st.sampled_from([-10, 4, 11])),
    st.builds(
        setting, st.tuples(st.just("experience.liability_base"), st.sampled_from([None, 9_000]))
    ),
    st.just(merit_edits.confirm_losses),
)
any_edit = st.one_of(
    st.builds(setting, settings_of_a_policy),
    st.builds(adding, new_vehicles),
    st.builds(on_a_vehicle, picks, st.just(edits.remove_vehicles)),
    st.builds(costing, picks, st.sampled_from([None, 30_000, 90_000])),
    st.builds(judging, picks, st.sampled_from(Coverage), st.sampled_from(["premium", "loss_cost"])),
    st.builds(toggling, st.sampled_from(EXTRAS)),
    st.builds(recounting, picks, st.sampled_from([1, 90, 9_000])),
    st.builds(
        stating, picks, st.tuples(st.sampled_from(["facts.score", "seats"]), st.integers(4, 6))
    ),
    st.builds(moving, picks, st.sampled_from([None, "MI", "CO"])),
    st.builds(moving_an_extra, picks, st.sampled_from([None, "MI-2020"])),
    st.builds(entering, st.just("estimated"), st.sampled_from([None, 400_000, 5_000_000])),
    st.builds(entering, st.just("premium_year_before"), st.sampled_from([9_000, 30_000])),
    st.just(confirm_all),
    st.just(estimating),
    merit_edit,
)
company_changes = st.one_of(
    st.builds(Multiplier, st.sampled_from([Decimal("1.1"), Decimal(2)]), st.just("Michigan")),
    st.just(VehicleCharge("Assessment", Decimal(86), "Michigan")),
    st.sampled_from(OWN_PLAN),
    st.builds(Multiplier, st.sampled_from([Decimal("1.25"), Decimal("1.8")])),
    st.builds(MinimumPremium, st.sampled_from([Decimal(500), Decimal(6_000)])),
    st.builds(VehicleCharge, st.just("Fee"), st.sampled_from([Decimal(7), Decimal(30)])),
    st.tuples(st.sampled_from(["1,000,000", "2,000,000"]), st.sampled_from(["1.90", "3.30"])),
)
