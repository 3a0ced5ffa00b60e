"""The forms that the policy will have, for what is on the quote."""

from app.company.proposal_wording import company_for
from app.documents.blocks import Text
from app.documents.proposal_parts.forms import forms_grid, listed_forms
from ui.open_quote.document import Document
from ui.parts.blocks_view import BlocksView
from ui.parts.widgets import column
from ui.quote.page import Page

_ADVICE = Text(
    "The list follows the coverages. Dealers' endorsements are under Additional coverages.",
    tone="muted",
)


class FormsPage(Page):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.setObjectName("card")
        self.view = BlocksView("Forms")
        self.setLayout(column(self.view, margins=(12, 10, 8, 8)))

    def focus_start(self) -> None:
        self.view.setFocus()

    def refresh(self, afresh: bool) -> None:
        result = self._document.result
        unlisted = (m.entry.state for m in result.policy.manuals if not m.state_rules.forms)
        lacking = [
            Text(f"{state}'s list of required forms is not on hand.")
            for state in dict.fromkeys(unlisted)
        ]
        forms = forms_grid(listed_forms(result, company_for(result)))
        self.view.show_blocks([forms, *(lacking or [_ADVICE])])
