"""What an empty quote offers."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame

from app.quote_files.examples import EXAMPLES
from ui.parts.overrides import called_by_qt
from ui.parts.sheet_view import is_typing
from ui.parts.widgets import STRETCH, button, column, label, row


class Welcome(QFrame):
    vehicle_wanted = Signal()
    schedule_wanted = Signal()
    file_wanted = Signal()
    example_wanted = Signal(str)
    sample_wanted = Signal()
    typed = Signal(str)  # the start of a first vehicle

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        title = label("Start with a vehicle", "title")
        advice = label(
            "Just type “2022 F-250” or a VIN, drop a broker's file here, or paste rows.",
            "muted",
        )
        or_else = label("Or look at an example", "muted")
        for text in (title, advice, or_else):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.add_vehicle = button("Add a vehicle", self.vehicle_wanted.emit, "primary")
        self.import_schedule = button(
            "Import a schedule or ACORD forms…", self.schedule_wanted.emit
        )
        self.open_quote = button("Open a quote…", self.file_wanted.emit)
        self.examples = {
            name: button(name, partial(self.example_wanted.emit, name)) for name in EXAMPLES
        }
        self.sample = button("Load the sample company", self.sample_wanted.emit, "link")
        self.sample.setToolTip("Shows a fully rated quote, on invented rates")
        starts = (self.add_vehicle, self.import_schedule, self.open_quote)
        self.setLayout(
            column(
                STRETCH,
                title,
                advice,
                row(STRETCH, *starts, STRETCH, margins=(0, 8, 0, 28)),
                or_else,
                row(STRETCH, *self.examples.values(), STRETCH),
                row(STRETCH, self.sample, STRETCH),
                STRETCH,
                spacing=8,
            )
        )

    @called_by_qt
    def keyPressEvent(self, event: QKeyEvent) -> None:
        if is_typing(event):
            self.typed.emit(event.text())
        else:
            super().keyPressEvent(event)
