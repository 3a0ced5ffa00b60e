"""What is asked for a company's own coverage and its own form."""

from collections.abc import Callable

from msgspec.structs import replace
from PySide6.QtWidgets import QWidget

from app.company import checks
from app.company.current import draft_library
from app.company.own_plan import check_renaming, every_line
from app.words import typed, values, wording
from app.words.own_plan_words import ALWAYS, filed_lines
from engine.manuals.own_plan import CompanyCoverage, CompanyForm, OwnPart
from engine.quotes.coverage import Coverage
from ui.company.line_choices import LineChoices
from ui.company.setting_dialogs import state_entry
from ui.parts.entry_dialog import Answers, Entry, EntryDialog
from ui.parts.fields import ChoiceField
from ui.parts.widgets import label

_FIGURE = "{:,f}".format
_BASES = [
    ("A flat amount", "flat"),
    ("For each vehicle", "vehicle"),
    ("For each unit, which the quote counts", "unit"),
    ("A percentage of other lines", "percent"),
]
_MULTIPLIERS = [
    ("None: the amount is a premium", None),
    *((f"That of {each.label.lower()}", each) for each in Coverage),
]


def scope_entries() -> list[Entry]:
    start = Entry("start", "From", None, typed.us_date, wording.us_date, (), "Any date", False)
    return [state_entry(), start]


def with_values(entries: list[Entry], old: OwnPart | None) -> list[Entry]:
    return [replace(each, value=getattr(old, each.name)) if old else each for each in entries]


def _rate(entry: str) -> object:
    return typed.number(values.entered_amount, "25")(entry.strip().removesuffix("%"))


class CoverageDialog(EntryDialog):
    def __init__(
        self, parent: QWidget, old: CompanyCoverage | None, keep: Callable[[CompanyCoverage], None]
    ) -> None:
        entries = [
            Entry("name", "Name", None, checks.short_name, hint="As it should print"),
            Entry("basis", "Charged as", "flat", choices=_BASES),
            Entry("rate", "Dollars a year, or percent", None, _rate, _FIGURE),
            Entry("unit", "A unit is one", None, checks.short_name, str, (), "driver", False),
            Entry("on_trailers", "Trailers count too"),
            Entry("rated_with", "Multiplier", choices=_MULTIPLIERS),
            Entry("minimum", "Minimum ($)", None, typed.entered_amount, _FIGURE, (), "None", False),
            *scope_entries(),
        ]
        about = "An underwriter adds it to a quote under Additional coverages."
        super().__init__(parent, "Own coverage", with_values(entries, old), self._save, about=about)
        self._old, self._keep = old, keep
        self.lines = LineChoices("Of these lines", filed_lines(), old.of if old else ())
        self.lines.setFixedHeight(150)
        self.form.insertRow(3, label("Of these lines"), self.lines)
        self.setTabOrder(self.fields["rate"], self.lines)
        basis = self.fields["basis"]
        assert isinstance(basis, ChoiceField)
        basis.edited.connect(self._show_basis)
        self._show_basis(old.basis if old else "flat")

    def _show_basis(self, basis: str) -> None:
        title = "Percentage" if basis == "percent" else "Dollars a year"
        caption = self.form.labelForField(self.fields["rate"])
        caption.setProperty("text", title)
        self.fields["rate"].setAccessibleName(title)
        self.form.setRowVisible(self.lines, basis == "percent")
        self.form.setRowVisible(self.fields["rated_with"], basis != "percent")
        self.form.setRowVisible(self.fields["unit"], basis == "unit")
        self.form.setRowVisible(self.fields["on_trailers"], basis == "vehicle")
        self.adjustSize()

    def _save(self, answers: Answers) -> None:
        given = CompanyCoverage(**answers, is_withdrawn=bool(self._old and self._old.is_withdrawn))
        is_percent = given.basis == "percent"
        own = replace(
            given,
            of=self.lines.ticked if is_percent else (),
            rated_with=None if is_percent else given.rated_with,
            unit=given.unit if given.basis == "unit" else "",
            on_trailers=given.on_trailers and given.basis == "vehicle",
        )
        if self._old:
            check_renaming(self._old, own, draft_library().company)
        self._keep(own)


def form_dialog(
    parent: QWidget, old: CompanyForm | None, keep: Callable[[CompanyForm], None]
) -> EntryDialog:
    lines = every_line(draft_library().company.coverages)
    choices = [(ALWAYS, ""), *((f"With {title}", kind) for kind, title in lines.items())]
    entries = [
        Entry("number", "Number", None, checks.short_name, hint="Such as AB 10 01"),
        Entry("title", "Title", None, checks.short_name),
        Entry("edition", "Edition date", None, checks.short_name, str, (), "Such as 07/26", False),
        Entry("coverage", "Attached", "", choices=choices),
        *scope_entries(),
    ]

    def save(answers: Answers) -> None:
        keep(CompanyForm(**answers, is_withdrawn=bool(old and old.is_withdrawn)))

    return EntryDialog(parent, "Own form", with_values(entries, old), save)
