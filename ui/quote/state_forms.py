"""The terms of each other state on the quote. Built when there is first one."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from app.editing import edits
from app.editing.history import Draft
from app.editing.state_edits import change_edition
from app.words import typed
from app.words.field_names import coverage_choices, field_name, value_name
from engine.lines.by_state import state_names
from engine.lines.choices import choices
from engine.plans.policy import Policy, policy_of
from engine.quotes.quote import Quote
from engine.quotes.states import AS_POLICY, state_field
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.parts.fields import ChoiceField, Field, TextField
from ui.parts.widgets import STRETCH, button, column, label, row
from ui.quote.coverage_forms import TERMS
from ui.quote.policy_form import companys_multiplier

_USUAL = "uninsured_motorists"  # the other coverages show when asked for, or once they differ


class StateForm(Form):
    def __init__(self, document: Document, manual_id: str) -> None:
        super().__init__(document)
        self.manual_id, self._shows_all = manual_id, False
        self._shown: object = None
        self.heading = label(style="heading")
        self.more = button("Other coverages", self._show_all, "link")
        self.add_wide(self._title_row())
        self._manual = self.add("manual", "Manual", ChoiceField(opens_first=True), self._re_edition)
        self._territory, self._multiplier = (
            ChoiceField(),
            TextField(typed.multiplier, "{:f}".format),
        )
        self._add("territory", "Territory", self._territory)
        self._add("lcm", "Multiplier", self._multiplier)
        self._choices = {key: ChoiceField(partial(value_name, key)) for key in TERMS}
        for key, term in TERMS.items():
            self._add(key, term.title, self._choices[key])
        self._reminder = label(style="hint", wrap=True)
        self.add_wide(self._reminder)

    def refresh(self, name: str, afresh: bool) -> None:
        quote, whole = self.document.quote, self.document.result.policy
        policy, terms = whole.of(self.manual_id), quote.terms_in(self.manual_id)
        shown = (name, terms, policy.manual, policy.library, quote.lcm, quote.coverages)
        if shown == self._shown and not afresh:
            return
        self._shown, manual = shown, policy.manual
        self.heading.setText(name)
        self.more.setAccessibleName(f"Other coverages in {name}")
        for key, field in self.fields.items():
            field.setAccessibleName(f"{name}'s {field_name(key).lower()}")
        editions = [m.id for m in policy.library.on_hand if m.entry.state == manual.entry.state]
        self._manual.offer(editions)
        self.show_field(
            "manual", manual.id, afresh, len(editions) > 1 and manual.id != quote.manual
        )
        is_home = manual.entry.state == whole.manual.entry.state
        self._territory.offer(choices(manual).territories, [("As the policy", None)] * is_home)
        self.show_field("territory", terms.territory, afresh)
        self._multiplier.hint = _unentered(quote, policy)
        self.show_field("lcm", terms.lcm, afresh)
        offered, own = coverage_choices(manual), dict(terms.overrides)
        for key, term in TERMS.items():
            self._choices[key].offer(offered[key], [("As the policy", AS_POLICY)])
            is_wanted = key == _USUAL or (self._shows_all and bool(term.applies(policy.coverages)))
            self.show_field(key, own.get(key, AS_POLICY), afresh, is_wanted or key in own)
        reminder = manual.state_rules.uninsured_motorists_reminder
        self._reminder.setText(reminder)
        self._reminder.setVisible(bool(reminder) and policy.coverages.uninsured_motorists is None)

    def _title_row(self) -> QWidget:
        title = QWidget()
        title.setLayout(row(self.heading, STRETCH, self.more, margins=(0, 8, 0, 0)))
        return title

    def _add(self, name: str, title: str, field: Field) -> None:
        self.add(name, title, field, partial(self._edit, name))

    def _edit(self, name: str, draft: Draft, value: object) -> Draft:
        # It stays in sight when it goes back to the policy's.
        self._shows_all = self._shows_all or name in TERMS.keys() - {_USUAL}
        self.more.setVisible(not self._shows_all)
        return edits.set_on_quote(draft, state_field(self.manual_id, name), value)

    def _re_edition(self, draft: Draft, manual_id: str) -> Draft:
        return change_edition(self.manual_id, draft, manual_id)

    def _show_all(self) -> None:
        self._shows_all = True
        self.refresh(self.heading.text(), afresh=True)
        self.fields["liability_limit"].setFocus()
        self.more.hide()


def _unentered(quote: Quote, policy: Policy) -> str:
    """What an empty multiplier field means."""
    if quote.lcm is not None:
        return f"{quote.lcm:f}, the policy's"
    bare = replace(quote, manual=policy.manual.id, vehicles=(), extras=(), states=())
    return companys_multiplier(policy_of(bare, policy.manual, 0, False, policy.library))


class StateForms(QWidget):
    def __init__(self, document: Document, after: QWidget) -> None:
        """The Tab key reaches them from `after`."""
        super().__init__()
        self._document, self._after = document, after
        self.forms: dict[str, StateForm] = {}
        self._layout = column()
        self.setLayout(self._layout)

    @property
    def fields(self) -> dict[str, Field]:
        """By their names in a scenario."""
        forms = self.forms.items()
        return {state_field(m, name): f for m, form in forms for name, f in form.fields.items()}

    def refresh(self, afresh: bool) -> None:
        policy = self._document.result.policy
        wanted = [state.manual.id for state in policy.states]
        if wanted != list(self.forms):
            self._arrange(wanted)
        names = state_names(policy)
        for manual_id, form in self.forms.items():
            form.refresh(names[manual_id], afresh)

    def _arrange(self, wanted: list[str]) -> None:
        """A form whose manual has gone is reused for one that has come, and keeps the focus."""
        spare = [form for name, form in self.forms.items() if name not in wanted]
        forms, last = {}, self._after
        for name in wanted:
            form = self.forms.get(name) or (spare.pop() if spare else None)
            form = forms[name] = form or StateForm(self._document, name)
            if form.manual_id != name:
                form.drop_entries()
            form.manual_id = name
            self._layout.addWidget(form)
            form.show()
            for field in (form.more, *form.fields.values()):
                self.setTabOrder(last, field)
                last = field
        for form in spare:
            form.drop_entries()
            form.hide()
            form.deleteLater()
        self.forms = forms
