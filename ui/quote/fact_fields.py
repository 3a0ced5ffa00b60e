"""A form's fields for the facts that the company's steps ask for. Each is built on first need."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QLabel, QWidget

from app.editing.history import Draft
from app.words.fact_values import typed_fact
from engine.lines.notices import named_few
from engine.lines.own_steps import asked_facts
from engine.plans.policy import Policy
from engine.quotes.facts import FACT, Facts, fact_of, fact_title, spelled_fact
from ui.open_quote.form import Form
from ui.parts.fields import TextField, common

_WIDEST_TITLE = 110


def _rows(policy: Policy, name: str) -> list[str]:
    labels = (step.labels[step.keys.index(name)] for step in policy.steps if name in step.keys)
    return list(dict.fromkeys(text for each in labels for text in each.spelled.values()))


class FactFields:
    def __init__(
        self, form: Form, put: Callable[[Draft, str, object], Draft], on_vehicles: bool
    ) -> None:
        self._form, self._put, self._on_vehicles = form, put, on_vehicles
        self._fields: dict[str, TextField] = {}

    def refresh(self, held: Sequence[Facts], afresh: bool) -> None:
        """`held` has the facts of the quote, or of each selected vehicle."""
        policy = self._form.document.result.policy
        asked = asked_facts(policy)
        for name in dict.fromkeys([*self._fields, *asked]):
            field = self._fields.get(name) or self._add(name)
            usual = fact_of(self._form.document.quote.facts, name)
            if self._on_vehicles:
                field.hint = "As the policy" + (
                    f": {spelled_fact(usual)}" if usual is not None else ""
                )
            else:
                field.hint = named_few(_rows(policy, name), 3)
            value = common([fact_of(facts, name) for facts in held])
            self._form.show_field(FACT + name, value, afresh, name in asked)

    def _add(self, name: str) -> TextField:
        form, last = self._form, [*self._form.fields.values()][-1]
        field = self._fields[name] = TextField(partial(typed_fact, name), spelled_fact)
        form.add(FACT + name, fact_title(name), field, partial(self._edit, name), wide=True)
        for caption in form.findChildren(QLabel):
            if caption.buddy() is field:
                caption.setWordWrap(True)
                caption.setMaximumWidth(_WIDEST_TITLE)
        QWidget.setTabOrder(last, field)
        return field

    def _edit(self, name: str, draft: Draft, value: object) -> Draft:
        return self._put(draft, FACT + name, value)
