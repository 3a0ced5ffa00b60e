"""Asks once, for the whole file, what its rows do not say."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from app.schedule.reading import Answers
from engine.classes.class_catalog import ClassCatalog
from engine.classes.class_picker import ANY_INDUSTRY
from engine.plans.vehicle_class import LONG_DISTANCE
from ui.parts.fields import ChoiceField, FlagField, in_toolbar
from ui.parts.widgets import STRETCH, column, frame, label, row


class Questions(QFrame):
    answered = Signal()

    def __init__(self, catalog: ClassCatalog) -> None:
        super().__init__()
        self.setObjectName("notice")
        self.fields: dict[str, ChoiceField] = {}
        self._parts: dict[str, QWidget] = {}
        industries = catalog.industries
        self._ask("use", "Use", 120, {use: use for use in ("Service", "Retail", "Commercial")})
        radii = {
            "Local": "Local, to 50 miles",
            "Intermediate": "Intermediate, to 200",
            LONG_DISTANCE: LONG_DISTANCE,
        }
        self._ask("radius", "Radius", 160, radii)
        named = {code: f"{name} ({code})" for code, name in industries.items()}
        self._ask("industry", "Industry", 230, named, f"Not known ({ANY_INDUSTRY})")
        sides = {"lighter": "The lighter", "heavier": "The heavier"}
        self._ask("borderline", "Size, if the weight fits two", 170, sides)
        self.skip_equipment = self._parts["skip_equipment"] = FlagField()
        self.skip_equipment.setText("Leave out equipment that is not an auto")
        self.skip_equipment.edited.connect(self.answered)
        *choices, _ = self._parts.values()
        title = row(label("For the rows that do not say", "heading"), STRETCH, self.skip_equipment)
        self.setLayout(column(title, row(*choices, STRETCH, spacing=12), margins=(10, 6, 10, 8)))

    @property
    def answers(self) -> Answers:
        use, radius, industry, borderline = (
            str(field.values[field.currentIndex()]) or None for field in self.fields.values()
        )
        skips = self.skip_equipment.isChecked()
        return Answers(use, radius, industry, borderline, skips, are_settled=True)

    def suggest_industry(self, code: str | None) -> None:
        """That of the forms' NAICS code, which stands until another is chosen."""
        if code:
            self.fields["industry"].setItemText(0, f"By the NAICS code ({code})")

    def show_answers(self, answers: Answers) -> None:
        for name, field in self.fields.items():
            field.show_value(getattr(answers, name) or "", afresh=True)
        self.skip_equipment.show_value(answers.skip_equipment, afresh=True)

    def ask_only(self, questions: frozenset[str]) -> None:
        for name, part in self._parts.items():
            part.setVisible(name in questions or bool(getattr(self.answers, name)))
        self.setVisible(any(not part.isHidden() for part in self._parts.values()))

    def _ask(
        self, name: str, title: str, width: int, choices: dict[str, str], unsaid: str = "Not known"
    ) -> None:
        field = self.fields[name] = in_toolbar(ChoiceField(choices.__getitem__), title, width)
        field.offer(list(choices), [(unsaid, "")])
        field.show_value("", afresh=True)
        field.edited.connect(self.answered)
        self._parts[name] = frame(column(label(title, "muted"), field, spacing=2))
