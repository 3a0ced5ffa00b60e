"""What the company prints on every proposal: its address, its wording and its forms' editions."""

from msgspec.structs import replace

from app.company import proposal_wording as read
from app.company.current import draft_library
from app.company.proposal_changes import change_edition, change_wording
from app.documents.proposal_parts.closing import USUAL_CLOSING
from app.documents.proposal_parts.forms import ListedForm, forms_grid, known_forms
from app.documents.proposal_parts.wording_summary import wording_summary
from app.words import typed
from ui.company.tab import CompanyTab, draft_change
from ui.open_quote.document import Document
from ui.parts.blocks_view import BlocksView
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.grid_view import GridView
from ui.parts.widgets import STRETCH, button, column, label, row

_WORDING = (
    Entry("address", "Address", read=read.address, lines=3),
    Entry("offer_days", "An offer stands for (days)", read=typed.number(read.offer_days, "30")),
    Entry("conditions", "Usual conditions", None, read.conditions_by_line, "\n".join, lines=6),
    Entry("closing", "Closing paragraph", read=read.closing, hint=USUAL_CLOSING, lines=5),
)


class ProposalsTab(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._forms: list[ListedForm] = []
        self.summary, self.forms = BlocksView("Wording"), GridView("Forms")
        self.forms.choose_by_row()
        self.forms.activated.connect(self._ask_edition)
        wording = button("Edit the wording…", self._ask_wording)
        edition = button("Set the edition…", self._ask_edition)
        halves = row(
            column(row(label("On every proposal", "heading"), STRETCH, wording), self.summary),
            column(row(label("Forms", "heading"), STRETCH, edition), self.forms),
            margins=(14, 12, 14, 8),
            spacing=28,
        )
        for at in range(2):
            halves.setStretch(at, 1)
        self.setLayout(halves)

    def refresh(self) -> None:
        library, at = draft_library(), self.forms.currentIndex().row()
        self.summary.show_blocks(wording_summary(library.company.wording))
        self._forms = known_forms(library)
        self.forms.show_grid(forms_grid(self._forms, with_blanks=True))
        self.forms.highlight(min(max(at, 0), len(self._forms) - 1), 0)

    def _ask_wording(self) -> None:
        def keep(answers: Answers) -> None:
            draft_change(self.document, lambda: change_wording(**answers))

        old = draft_library().company.wording
        entries = [
            replace(e, value=getattr(old, e.name), is_required=not e.lines) for e in _WORDING
        ]
        about = (
            "Put each condition on a line of its own. A quote's own conditions come before them."
        )
        EntryDialog(self, "Proposal wording", entries, keep, about=about).open()

    def _ask_edition(self) -> None:
        def keep(answers: Answers) -> None:
            draft_change(self.document, lambda: change_edition(form.number, answers["edition"]))
            self.forms.highlight(min(at + 1, len(self._forms) - 1), 0)

        def edition(entry: str) -> str:
            return entry.strip() and read.edition(entry)

        at = self.forms.currentIndex().row()
        form = self._forms[at]
        entry = Entry("edition", "Edition", form.edition, edition, hint="11 20", is_required=False)
        EntryDialog(
            self, "Edition date", [entry], keep, about=f"{form.number}  {form.title}"
        ).open()
