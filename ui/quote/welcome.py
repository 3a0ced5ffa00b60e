"""What an empty quote offers."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame

from app.quote_files.examples import EXAMPLES
from ui.parts.widgets import STRETCH, button, column, label, row


class Welcome(QFrame):
    vehicle_wanted = Signal()
    schedule_wanted = Signal()
    file_wanted = Signal()
    example_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("card")
        title = label("Start with a vehicle", "title")
        advice = label("Type one in, drop a broker's spreadsheet here, or paste its rows.", "muted")
        or_else = label("Or look at an example", "muted")
        for text in (title, advice, or_else):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.add_vehicle = button("Add a vehicle", self.vehicle_wanted.emit, "primary")
        self.import_schedule = button("Import a schedule…", self.schedule_wanted.emit)
        self.open_quote = button("Open a quote…", self.file_wanted.emit)
        self.examples = {
            name: button(name, partial(self.example_wanted.emit, name)) for name in EXAMPLES
        }
        starts = (self.add_vehicle, self.import_schedule, self.open_quote)
        self.setLayout(
            column(
                STRETCH,
                title,
                advice,
                row(STRETCH, *starts, STRETCH, margins=(0, 8, 0, 28)),
                or_else,
                row(STRETCH, *self.examples.values(), STRETCH),
                STRETCH,
                spacing=8,
            )
        )
