"""Rates a trucker on gross receipts or mileage, in advance and after the audit."""

from functools import partial

from msgspec.structs import replace
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from app.documents.audit_document import audit_blocks, audit_document
from app.documents.blocks import Text
from app.editing import edits
from app.editing.history import Draft
from app.editing.judgment_edits import confirm_advance
from app.quote_files.saved_quote import as_written
from app.quote_files.term_fields import AUDIT_FIELDS
from app.words import typed
from engine.lines.result import QuoteResult, Status
from engine.progress import Progress
from engine.quotes.audit_terms import is_audited
from engine.quotes.coverage import AUDIT_BASES
from engine.quotes.quote import Audit
from engine.terms.audit import (
    LEFT_OUT_OF_RECEIPTS,
    TITLES,
    AuditResult,
    audit_of,
    needs_approval,
    title,
)
from engine.terms.term import TermError
from ui.open_quote.document import Document
from ui.open_quote.form import Form
from ui.output.preview import Preview
from ui.parts.background import Background
from ui.parts.blocks_view import BlocksView
from ui.parts.fields import ChoiceField, Field, FlagField, TextField
from ui.parts.widgets import STRETCH, button, column, frame, label, row, scrolled, splitter
from ui.quote.page import Page
from ui.term.policy_commands import PolicyCommands

_EXPOSURES = ("past", "estimated", "audited")
_ADVICE = Text(
    "A trucker's liability can be rated on gross receipts or mileage (Rule 24.C.3). Fill in the "
    "form to see whether the risk is eligible, its rate, its advance premium and, after the term, "
    "its audited premium. A specified car premium is that of the fleet rated vehicle by vehicle.",
    tone="muted",
)


def _edit(name: str, draft: Draft, value: object) -> Draft:
    terms = replace(draft.quote.audit or Audit(), **{name: value})
    return edits.change_quote(draft, audit=None if terms == Audit() else terms)


def _worked(result: QuoteResult, _: Progress) -> AuditResult | TermError:
    try:
        return audit_of(as_written(result))
    except TermError as error:
        return error


class AuditPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.form, self.view = Form(document), BlocksView()
        self.background = Background(self)
        self._audit: AuditResult | None = None
        basis = ChoiceField(AUDIT_BASES.__getitem__)
        basis.offer(list(AUDIT_BASES))
        self._add("basis", "Rate on", basis)
        self._add("written", "Write the policy on this basis", FlagField())
        self._add("months_in_business", "Months in business")
        approval = TextField(AUDIT_FIELDS["approval_reason"])
        self._add("approval_reason", "Reason for approving a new business", approval)
        self._add("mainly_trip_leased", "Mainly runs trip-leased equipment", FlagField())
        for name in TITLES:
            self._add(name, title(name, Audit().basis))
            if name in _EXPOSURES:
                self._add(f"{name}_rented", "    Plus, from rentals to carriers")
        self.printing = button("Print or save…", self.print)
        self.confirm = button("Confirm the figures", self._confirm)
        self.record = button("Record the audit", PolicyCommands(document, self).record_audit)

        heading = label("Gross receipts or mileage", "heading")
        self.left_out = label(LEFT_OUT_OF_RECEIPTS, "muted", wrap=True)
        parts = (heading, self.form, self.left_out)
        inputs = scrolled(frame(column(*parts, STRETCH, margins=(11, 10, 10, 6))))
        tools = row(
            label("Worksheet", "heading"), STRETCH, self.confirm, self.record, self.printing
        )
        cards: dict[QWidget, int] = {
            frame(column(inputs), "card"): 490,
            frame(column(tools, self.background, self.view, margins=(12, 7, 8, 6)), "card"): 550,
        }
        self.setLayout(column(splitter("", Qt.Orientation.Horizontal, cards)))

    def focus_start(self) -> None:
        self.form.fields["basis"].setFocus()

    def refresh(self, afresh: bool) -> None:
        result, given = self._document.result, self._document.quote.audit
        terms, has_medical = given or Audit(), result.quote.coverages.medical_payments is not None
        only_if = {"basic_limit_premium": has_medical, "approval_reason": needs_approval(terms)}
        for name in self.form.fields:
            applies = only_if.get(name, True)
            self.form.show_field(name, getattr(terms, name), afresh, applies)
        for name in _EXPOSURES:
            self.form.retitle(name, title(name, terms.basis))
        self.left_out.setVisible(terms.basis == "gross_receipts")
        self.printing.setEnabled(given is not None)
        ledger = result.quote.ledger
        is_recorded = bool(ledger and ledger.audit)
        for name, field in self.form.fields.items():
            is_bound = terms.written and ledger and not name.startswith("audited")
            field.setEnabled(not (is_bound or is_recorded))
        self.confirm.setVisible(terms.written and bool(terms.made_for) and not ledger)
        self.record.setVisible(is_audited(result.quote) and not is_recorded)
        self._audit = None
        if given is None:
            self.view.show_blocks([_ADVICE])
        elif not terms.written:
            self._show(audit_of(result))
        else:
            self.background.run(partial(_worked, result), self._show)

    def _show(self, outcome: AuditResult | TermError) -> None:
        self._audit = outcome if isinstance(outcome, AuditResult) else None
        problem = Text(str(outcome), tone=Status.REFERRED) if self._audit is None else _ADVICE
        self.view.show_blocks(audit_blocks(self._audit) if self._audit else [problem])

    def _confirm(self) -> None:
        self._document.edit("confirmation of the figures", confirm_advance)

    def print(self) -> None:
        result, audit = self._document.result, self._audit
        if audit is None:
            return
        builders = {"Audit worksheet": lambda legend, _: audit_document(result, audit, legend)}
        Preview(self, self._document.name, builders).open_on("Audit worksheet")

    def _add(self, name: str, caption: str, field: Field | None = None) -> None:
        field = field or TextField(typed.number(AUDIT_FIELDS[name], "1,500,000"), "{:,}".format)
        self.form.add(name, caption, field, partial(_edit, name))
