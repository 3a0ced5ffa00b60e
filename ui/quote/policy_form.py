"""The fields that hold for the whole quote."""

from datetime import date

from msgspec.structs import replace

from app.editing import edits
from app.editing.history import Draft
from app.words import typed, values, wording
from app.words.unmoved_wording import has_own_territory, keep_their_own
from app.words.values import BadValueError
from engine.lines.choices import choices
from engine.plans.policy import Policy, a_year_after, policy_of
from engine.premiums.own_multiplier import hidden_multipliers
from engine.quotes.facts import FACT
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.parts.fields import ChoiceField, Field, FlagField, TextField
from ui.parts.hint_line import HintLine
from ui.quote.fact_fields import FactFields


def companys_multiplier(policy: Policy) -> str:
    """What an empty multiplier field means."""
    if policy.multiplier:
        return f"{policy.multiplier.value:f}, the company's"
    return "The company's, by coverage" if policy.multipliers else "None: loss costs only"


class PolicyForm(Form):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._add("insured", "Insured", TextField(values.text, hint="Named insured"))
        self._manual = ChoiceField(self._manual_name)
        # What was said of the choice before does not hold for this one.
        self._manual.edited.connect(lambda: document.remarked.emit(""))
        self.add("manual", "Manual", self._manual, self._change_manual)
        self._territory = ChoiceField()
        self._add("territory", "Territory", self._territory)
        self.own_territories = HintLine(
            "Apply to all", "Apply the territory to all vehicles", self._territory_for_all
        )
        self.add_wide(self.own_territories)
        effective = TextField(typed.us_date, wording.us_date, "mm/dd/yyyy")
        self.add("effective", "Effective", effective, edits.change_effective)
        self._expiration = TextField(self._read_expiration, wording.us_date)
        self._add("expiration", "Expiration", self._expiration)
        self._fleet_size = TextField(self._read_fleet_size, "{:,}".format)
        self._fleet_size.setToolTip("Self-propelled vehicles, if the insured has more than these.")
        self._add("fleet_size", "Fleet size", self._fleet_size)
        multiplier = self._multiplier = TextField(typed.multiplier, "{:f}".format)
        multiplier.setToolTip("Your company's loss cost multiplier, such as 1.50.")
        self._add("lcm", "Multiplier", multiplier)
        multiplier.setAccessibleName("Loss cost multiplier")
        self.companys = HintLine("Use it", "Use the company's multiplier", self._use_companys)
        self.add_wide(self.companys)
        self._add("individual_named_insured", "The insured is an individual", FlagField())
        self._facts = FactFields(self, edits.set_on_quote, on_vehicles=False)

    def refresh(self, afresh: bool) -> None:
        quote, result = self.document.quote, self.document.result
        policy = result.policy
        self._manual.offer([manual.id for manual in policy.library.on_hand])
        self._multiplier.hint = (
            "As quoted"
            if result.as_quoted
            else companys_multiplier(
                policy_of(
                    replace(quote, lcm=None, vehicles=()), policy.manual, 0, False, policy.library
                )
            )
        )
        hidden = hidden_multipliers(result)
        self.companys.say(hidden and f"The company's is {hidden}.")
        self._territory.offer(choices(result.policy.manual).territories)
        own = [
            vehicle.id
            for vehicle in quote.vehicles
            if vehicle.territory and has_own_territory(quote, vehicle)
        ]
        self.own_territories.say(keep_their_own(own, most=4) if own else "")
        written = quote.written_fleet_size
        self._fleet_size.hint = (
            f"{written:,}, as written" if written else f"{result.self_propelled:,}, as scheduled"
        )
        start = quote.effective
        self._expiration.hint = wording.us_date(a_year_after(start)) if start else "In a year"
        for name in self.fields:
            if not name.startswith(FACT):
                self.show_field(name, getattr(quote, name), afresh)
        self._facts.refresh([quote.facts], afresh)

    def _territory_for_all(self) -> None:
        def follow(draft: Draft) -> Draft:
            vehicles = draft.quote.vehicles
            moved = tuple(
                replace(v, territory=None) if has_own_territory(draft.quote, v) else v
                for v in vehicles
            )
            return Draft(replace(draft.quote, vehicles=moved), draft.rows)

        self.document.edit("change of every territory", follow)
        self._territory.setFocus()

    def _use_companys(self) -> None:
        self.document.edit("change of multiplier", lambda d: edits.set_on_quote(d, "lcm", None))
        self.show_field("lcm", self.document.quote.lcm, afresh=True)
        self._multiplier.setFocus()

    def _manual_name(self, manual_id: str) -> str:
        entry = self.document.result.policy.library.manual(manual_id).entry
        if entry.is_absent:
            return f"{manual_id} · not here"
        return f"{manual_id} · {f'{entry.plan} plan' if entry.rates_vehicles else 'no vehicles'}"

    def _add(self, name: str, title: str, field: Field) -> None:
        self.add(name, title, field, lambda draft, v: edits.set_on_quote(draft, name, v))

    def _change_manual(self, draft: Draft, manual_id: str) -> Draft:
        changed = edits.change_manual(draft, manual_id)
        if draft.quote.territory and not changed.quote.territory:
            state = edits.manual_of(changed.quote).entry.state
            self.document.remarked.emit(f"{state} has its own territories: choose one.")
        return changed

    def _read_expiration(self, entry: str) -> date | None:
        day, start = typed.us_date(entry), self.document.quote.effective
        if day and start and not start < day <= a_year_after(start):
            raise BadValueError("must be after the effective date, by a year at most")
        return day

    def _read_fleet_size(self, entry: str) -> int | None:
        size, listed = typed.fleet_size(entry), self.document.result.self_propelled
        if size is not None and size < listed:
            raise BadValueError(f"must be at least the {listed:,} self-propelled vehicles listed")
        return size
