"""An account's whole life, in any order. FLEETRATE_LIVES=3000 runs it for much longer."""

import os
import shutil
import tempfile
from contextlib import suppress
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule
from msgspec.structs import replace
from PySide6.QtCore import QObject

from app.company.current import current_library, record
from app.company.setting_changes import put_setting
from app.documents.proposal import proposal
from app.editing import edits, extra_edits, merit_edits, scenario_edits
from app.editing.account_edits import change_account
from app.editing.history import Draft, edited
from app.editing.judgment_edits import confirm_all
from app.editing.state_edits import change_state
from app.policies import term_edits
from app.policies.opening import open_quote
from app.quote_files.saved_quote import as_written, save_quote
from app.renewals.renewing import compared, renewed, written_on
from app.schedule import estimates
from app.schedule.edits import import_vehicles
from app.schedule.reader import read_schedule
from engine.lines.by_state import subtotals_by_manual
from engine.manuals.company import MinimumPremium, Multiplier, VehicleCharge
from engine.manuals.own_plan import CompanyCoverage
from engine.plans.policy import a_year_after
from engine.premiums.rating import rate_quote
from engine.quotes.audit_terms import is_audited, is_written, rated_audit, with_audit_value
from engine.quotes.coverage import Coverage
from engine.quotes.merits import SIDES, Experience, Loss, ScheduleItem
from engine.quotes.quote import Audit, Cancellation, Extra, Judgment, Quote, Vehicle
from engine.quotes.scenario import JUDGMENT
from engine.quotes.states import AS_POLICY
from engine.set_up.company_tables import CellEdit
from engine.set_up.rates_id import rates_id
from engine.terms.term import Accounting, TermError, account
from tests.merits import plan_library
from tests.own_plan import step_of
from tests.states import NOT_ON_HAND
from ui.open_quote.document import Document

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


def amounts(standing):
    entries = [(each.change.on, each.amount, each.lines) for each in standing.adjustments]
    return [list(standing.inception.lines), *entries], standing.refund and standing.refund.amount


def premiums(result):
    return [(line.coverage, line.status, line.premium) for line in result.lines]


class AccountLife(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.folder, self.outer_home = Path(tempfile.mkdtemp()), os.environ["FLEETRATE_HOME"]
        os.environ["FLEETRATE_HOME"] = str(self.folder / "home")
        self.owner, self.path = QObject(), self.folder / "quote.json"
        self.first_seen = {}

    def teardown(self):
        os.environ["FLEETRATE_HOME"] = self.outer_home
        shutil.rmtree(self.folder)

    @initialize(
        manual=st.sampled_from(["WY-2022", "WY-2020"]),
        count=st.sampled_from([1, 4, 9]),
        extras=st.sets(st.integers(0, 5)),
        has_own_plan=st.booleans(),
        has_merits=st.booleans(),
        is_trucker=st.sampled_from([False, False, True]),
    )
    def start(self, manual, count, extras, has_own_plan, has_merits, is_trucker):
        put_setting(Multiplier(Decimal("1.5")))
        for part in OWN_PLAN if has_own_plan else ():
            put_setting(part)
        fleet = tuple(Vehicle(str(n), CODES[n % 6], 2023, 48_000) for n in range(count))
        usual = edits.new_quote(START).coverages
        bought = tuple(EXTRAS[at] for at in sorted(extras))
        quote = Quote("", manual, "111", START, coverages=usual, vehicles=fleet, extras=bought)
        quote = replace(quote, facts=(("score", 3),))
        if is_trucker:
            quote = replace(quote, vehicles=(*fleet, *TRACTORS), audit=RECEIPTS)
        record("The plan", *MERIT_PLAN)
        if has_merits:
            credit = ScheduleItem("Drivers", "liability", -5, "Clean records")
            quote = replace(quote, experience=Experience(3, ()), schedule=(credit,))
        self.document = Document(rate_quote(quote, library=current_library()), self.owner)

    @property
    def standing(self):
        return account(as_written(self.document.result))

    @property
    def is_audited(self):
        return is_audited(self.document.quote)

    def put(self, quote):
        assert self.document.edit("", lambda draft: Draft(quote, draft.rows))

    def day(self, days):
        entries = self.document.quote.mid_term_changes
        start = self.document.quote.effective
        last = max((each.on for each in entries), default=start)
        return min(last + timedelta(days), a_year_after(start))

    @rule(edit=any_edit)
    def edit(self, edit):
        self.document.edit("", edit)

    @rule(edit=merit_edit)
    def judge_its_merits(self, edit):
        self.document.edit("", edit)

    @rule(name=st.sampled_from(["A", "B"]))
    def describe(self, name):
        before = self.document.result.total
        rename = on_a_vehicle(0, lambda draft: edits.set_on_vehicles(draft, "make", name))
        assert self.document.edit("", lambda d: rename(edits.change_quote(d, insured=name)))
        assert self.document.result.total == before

    @rule(
        fields=st.sampled_from(ACCOUNT_EDITS),
        payee=st.sampled_from([None, "A bank"]),
        pick=picks,
    )
    def edit_the_account(self, fields, payee, pick):
        document = self.document
        before = (premiums(document.result), document.is_held, document.quote.ledger)
        lend = on_a_vehicle(pick, lambda draft: edits.set_on_vehicles(draft, "loss_payee", payee))
        assert document.edit("", lambda draft: lend(change_account(draft, **fields)))
        assert (premiums(document.result), document.is_held, document.quote.ledger) == before
        total = f"Total premium ${document.result.total:,}"
        assert proposal(document.result).blocks[2].text == total or not document.result.total

    @rule()
    def import_a_schedule(self):
        (self.folder / "more.csv").write_text(SCHEDULE)
        reading = read_schedule(self.folder / "more.csv", self.document.quote)
        self.document.edit("", lambda draft: import_vehicles(draft, reading, replacing=False))

    @rule(pair=settings_of_a_policy, adopts=st.booleans())
    def make_a_scenario(self, pair, adopts):
        self.document.edit("", lambda draft: scenario_edits.add_settings(draft, dict([pair])))
        if adopts:
            self.document.edit("", lambda draft: scenario_edits.adopt_scenario(draft, 0))

    @rule(reopens=st.booleans())
    def save(self, reopens):
        quote, seen = self.document.quote, premiums(self.document.result)
        save_quote(self.path, self.document.result)
        self.document.mark_saved(self.path)
        opened = open_quote(self.path)
        assert (opened.now.quote, opened.warning) == (quote, "")
        assert premiums(opened.as_quoted or opened.now) == seen
        if reopens:
            self.document.replace(opened.now, self.path, as_quoted=opened.as_quoted)
            assert premiums(self.document.result) == seen

    @rule(change=company_changes)
    def change_the_company(self, change):
        document = self.document
        has_re_rated = (
            document.as_quoted is not None and document.is_modified and not document.is_held
        )
        is_kept = document.is_bound or (document.path and not has_re_rated)
        seen = premiums(document.result)
        if isinstance(change, tuple):
            table = "300.B" if document.quote.manual == "WY-2022" else "100.B"
            cell = ((change[0],), "1. Light and medium trucks", change[1])
            record("A limit factor", CellEdit(document.quote.manual, table, *cell))
        else:
            put_setting(change)
        document.follow_company()
        assert not is_kept or premiums(document.result) == seen

    @precondition(lambda self: self.document.is_held)
    @rule()
    def re_rate(self):
        self.document.hold(False)

    @rule()
    def bind(self):
        seen = premiums(self.document.result)
        self.put(term_edits.recorded(self.document.result))
        assert premiums(self.document.result) == seen

    def record_change(self, made, days, recount=False):
        written = as_written(self.document.result)
        base = rate_quote(term_edits.recorded(written), library=written.policy.library)
        draft = Draft(term_edits.in_force(base.quote))
        now = draft.quote
        for each in made:
            draft = edited(draft, each)
        change = term_edits.change_to(now, draft.quote, self.day(days), recount)
        self.put(
            term_edits.recorded(replace(base, quote=term_edits.with_entry(base.quote, change)))
        )
        return self.standing.adjustments[-1]

    @rule(
        made=st.lists(any_edit, min_size=1, max_size=3),
        days=st.integers(0, 150),
        recount=st.booleans(),
    )
    def change(self, made, days, recount):
        with suppress(TermError):  # nothing is changed, or it is cancelled by then
            self.record_change(made, days, recount)

    @precondition(lambda self: not (self.document.quote.cancellation or self.is_audited))
    @rule(vehicle=new_vehicles, days=st.integers(0, 150))
    def add_a_vehicle(self, vehicle, days):
        assert self.record_change([adding(vehicle)], days).amount >= 0

    @precondition(lambda self: not (self.document.quote.cancellation or self.is_audited))
    @rule(vehicle=new_vehicles, days=st.integers(0, 150), in_mid_term=st.booleans())
    def enter_another_state(self, vehicle, days, in_mid_term):
        there = replace(vehicle, manual="MI-2020", garaging_state="MI", territory="113")
        add = adding(replace(there, overrides=LIABILITY_ONLY))
        if in_mid_term:
            assert self.record_change([add], days).amount >= 0
        else:
            self.document.edit("", add)

    @precondition(lambda self: not (self.document.quote.cancellation or self.is_audited))
    @rule(days=st.integers(0, 150))
    def cancel(self, days):
        written = as_written(self.document.result)
        cancelled = replace(written.quote, cancellation=Cancellation(self.day(days)))
        dropped = 0
        with suppress(TermError):  # there is nothing to drop
            dropped = self.record_change([dropping_everything], days).amount
            self.document.undo()
        self.put(term_edits.recorded(replace(written, quote=cancelled)))
        assert abs(self.standing.refund.amount + dropped) <= 1 + len(cancelled.mid_term_changes)

    @precondition(lambda self: is_written(self.document.quote) and not self.is_audited)
    @rule(found=st.sampled_from([0, 1_000_000, 3_200_000]))
    def audit(self, found):
        before = self.standing
        self.put(with_audit_value(self.document.quote, "audited", found))
        if self.standing.audit.is_referred:
            assert not before.is_complete or before.adjustments
            self.document.undo()
            return
        self.put(term_edits.with_audit_recorded(self.document.result))
        entry = self.document.quote.ledger.audit
        assert self.standing.earned == before.earned + entry.amount
        assert found or not any(line.premium for line in entry.lines)

    @precondition(lambda self: self.document.is_bound)
    @rule()
    def remove_the_last_entry(self):
        self.put(term_edits.without_last_entry(self.document.quote))

    @precondition(lambda self: not self.document.quote.cancellation)
    @rule(manual=st.sampled_from([None, None, "WY-2020"]))
    def renew(self, manual):
        policy, in_force = self.document.result, self.standing.in_force
        result = rate_quote(renewed(policy, manual), library=current_library())
        renewal, quote = compared(result), result.quote
        assert premiums(renewal.pairing.base) == premiums(in_force)
        assert quote.effective == a_year_after(policy.quote.effective)
        assert [v.id for v in quote.vehicles] == [v.id for v in in_force.quote.vehicles]
        assert renewal.steps.amounts["terms"] == renewal.steps.amounts["modifications"] == 0
        if rates_id(current_library(), quote) == written_on(quote)[0].rates_id:
            assert quote.manual != policy.quote.manual or not renewal.steps.rate_change.amount
        self.first_seen.clear()
        self.document.replace(result, None, is_saved=False)

    @rule(redoes=st.booleans())
    def undo(self, redoes):
        self.document.undo()
        if redoes:
            self.document.redo()

    @invariant()
    def the_total_is_fresh_or_marked(self):
        result = self.document.result
        fresh = rate_quote(self.document.quote, library=current_library())
        assert result.as_quoted or premiums(result) == premiums(fresh)
        assert result.total == sum(line.premium or 0 for line in result.lines)
        assert result.total == sum(each.premium for each in subtotals_by_manual(result).values())

    @invariant()
    def a_renewals_steps_add_up(self):
        result = self.document.result
        if result.quote.expiring:
            renewal = compared(result)
            old, lines = renewal.pairing.base, renewal.pairing.overall
            steps = sum(renewal.steps.amounts.values())
            assert old.total - lines.lost + steps + lines.gained == result.total
            assert self.first_seen.setdefault("expiring", premiums(old)) == premiums(old)

    @invariant()
    def the_account_holds(self):
        ledger = self.document.quote.ledger
        if ledger is None:
            return
        standing = self.standing
        entries, returned = amounts(standing)
        # Each amount is as it was when it was first seen, through all that has happened since.
        history = (ledger.inputs, ledger.keys, ledger.about.rates_id)
        for entry, seen in zip((None, *ledger.entries), entries, strict=True):
            history += (entry and (entry.inputs, entry.past_cancellation, entry.state_rates),)
            assert self.first_seen.setdefault(history, seen) == seen
        if cancellation := ledger.cancellation:
            place = (*history[: 4 + cancellation.entries], cancellation.inputs)
            assert self.first_seen.setdefault(place, returned) == returned
        assert standing.audit == (ledger.audit or standing.audit)
        assert standing.written == standing.earned + (returned or 0)
        assert standing.earned >= -len(entries)  # each entry is rounded by itself
        self.no_line_returns_more_than_it_was_charged(standing)
        bound = {term for side in SIDES for term in ledger.about.modifications.terms(side)}
        figures = (figure for line in standing.in_force.lines for figure in line.figures)
        assert bound >= {f for f in figures if f.name.startswith(("Experience", "Schedule"))}

    def no_line_returns_more_than_it_was_charged(self, standing):
        start = replace(standing.inception.quote, mid_term_changes=(), cancellation=None)
        start = replace(start, audit=rated_audit(start))
        lines = Accounting(replace(standing.inception, quote=start)).books.lines
        charged = {key: Fraction(line.premium) for key, line in lines.items()}
        for posting in (p for each in standing.adjustments for p in each.entry.postings):
            moved = sum(portion.exact for portion in posting.portions)
            charged[posting.line] = charged.get(posting.line, 0) + moved
            assert charged[posting.line] >= 0


TestAccountLife = AccountLife.TestCase
TestAccountLife.settings = settings(
    max_examples=int(os.environ.get("FLEETRATE_LIVES", "40")),
    stateful_step_count=25,
    suppress_health_check=list(HealthCheck),
)
