"""What the Manual screen prints: a choice of pages, or what changed."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date, timedelta
from functools import partial

from PySide6.QtWidgets import QWidget

from app.company.legend_reminder import legend_reminder
from app.documents.manual_book import PageKey, every_key, manual_document, rule_keys, rule_of
from app.documents.manual_changes import changes_document, check_order
from app.documents.manual_page import Rates
from app.words import typed
from app.words.wording import us_date
from engine.rules.edition import Edition
from ui.output.preview import Builder, Preview
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.widgets import label

_PAGE, _RULE, _CHOSEN, _CHANGES = "This page", "This rule", "Chosen pages", "What changed"


class ManualPreview(Preview):
    def __init__(self, parent: QWidget, name: str, builders: Mapping[str, Builder]) -> None:
        super().__init__(parent, name, builders)
        self.reminder = label(style="hint", wrap=True)
        self.reminder.setContentsMargins(10, 0, 10, 6)
        self.put_over_pages(self.reminder)
        self.reminder.hide()

    def laid_out(self, choice: str) -> None:
        legend = self.legend.text()
        if said := legend_reminder(legend):
            self.reminder.setText(f"{said} Type it above.")
        self.reminder.setVisible(bool(self.reminder.text()) and not legend)


def print_pages(
    parent: QWidget, edition: Edition, rates: Rates, key: PageKey, chosen: Sequence[PageKey]
) -> None:
    """A rule among `chosen` brings its tables."""
    manual, every = edition.manual, every_key(edition)

    def of(keys: Sequence[PageKey] | None) -> Builder:
        return lambda legend, watch: manual_document(manual, keys, rates, legend, watch, edition)

    builders = {_PAGE: of([key])}
    if (rule := rule_of(manual, key)) and rule.tables:
        builders[_RULE] = of(rule_keys(rule))
    if chosen[1:]:
        rules = filter(None, (rule_of(manual, each) for each in chosen if each.rule))
        wanted = {*chosen, *(each for rule in rules for each in rule_keys(rule))}
        builders[_CHOSEN] = of([each for each in every if each in wanted])
    if territories := [each for each in every if each.territory]:
        builders["All territories"] = of(territories)
    builders["Whole manual"] = of(None)
    first = _CHOSEN if chosen[1:] else _RULE if key.rule and _RULE in builders else _PAGE
    ManualPreview(parent, f"{manual.id} manual", builders).open_on(first)


def ask_what_changed(parent: QWidget, new: Edition, rates_of: Callable[[Edition], Rates]) -> None:
    library, day = new.library, new.day or date.today()
    # The day before the present edition began is the last of the one before.
    start = new.effective
    before = start - timedelta(1) if start and date.min < start <= day else day
    manuals = [(f"{each.id} · {each.entry.title}", each.id) for each in library.on_hand]
    entries = [
        Entry("old", "From manual", new.manual.id, choices=manuals),
        Entry("since", "As it stood on", before, typed.us_date, us_date),
        Entry("new", "To manual", new.manual.id, choices=manuals),
        Entry("on", "As it stands on", day, typed.us_date, us_date),
    ]
    given: list[Edition] = []

    def submit(answers: Answers) -> None:
        old = Edition.of(library, answers["old"], answers["since"])
        now = Edition.of(library, answers["new"], answers["on"])
        check_order(old, now)
        given.extend((old, now))

    def show() -> None:
        old, now = given
        rates = rates_of(old), rates_of(now)
        build = partial(changes_document, old, now, rates)
        ManualPreview(parent, f"{now.manual.id} manual", {_CHANGES: build}).open_on(_CHANGES)

    about = "Prints each changed cell, with the old figure beside the new."
    dialog = EntryDialog(parent, _CHANGES, entries, submit, about=about)
    dialog.accepted.connect(show)
    dialog.open()
