"""What one of the Quote screen's tabs shows."""

from PySide6.QtWidgets import QFrame


class Page(QFrame):
    """With a button called `printing`, Print goes to that."""

    def focus_start(self) -> None:
        raise NotImplementedError

    def refresh(self, afresh: bool) -> None:
        raise NotImplementedError
