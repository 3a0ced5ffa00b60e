"""An account's whole life, in any order. FLEETRATE_LIVES=3000 runs it for much longer."""

import os
import shutil
import tempfile
from contextlib import suppress
from datetime import timedelta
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
from app.editing import edits, scenario_edits
from app.editing.account_edits import change_account
from app.editing.history import Draft, edited
from app.policies import term_edits
from app.policies.opening import open_quote
from app.quote_files.saved_quote import as_written, save_quote
from app.renewals.renewing import compared, renewed, written_on
from app.schedule.edits import import_vehicles
from app.schedule.reader import read_schedule
from engine.lines.by_state import subtotals_by_manual
from engine.manuals.company import Multiplier
from engine.plans.policy import a_year_after
from engine.premiums.rating import rate_quote
from engine.quotes.audit_terms import is_audited, is_written, rated_audit, with_audit_value
from engine.quotes.merits import SIDES, Experience, ScheduleItem
from engine.quotes.quote import Cancellation, Quote, Vehicle
from engine.set_up.company_tables import CellEdit
from engine.set_up.rates_id import rates_id
from engine.terms.term import Accounting, TermError, account
from tests.account_edits import (
    ACCOUNT_EDITS,
    CODES,
    EXTRAS,
    LIABILITY_ONLY,
    MERIT_PLAN,
    OWN_PLAN,
    RECEIPTS,
    SCHEDULE,
    START,
    TRACTORS,
    adding,
    any_edit,
    company_changes,
    dropping_everything,
    merit_edit,
    new_vehicles,
    on_a_vehicle,
    picks,
    settings_of_a_policy,
)
from ui.open_quote.document import Document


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
