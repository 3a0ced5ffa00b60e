"""Stops a command while something that was typed cannot be read.

Any `TextField` counts while it is in sight, and one of a `Form` wherever it is in the window.
So do the cells of a table that `HoldsEntries`.
"""

from typing import Protocol, runtime_checkable

from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QScrollArea, QTabWidget, QWidget

from ui.parts.fields import MISTYPED, TextField

_MOST_LISTED = 8


@runtime_checkable
class HoldsEntries(Protocol):
    """A table that keeps what it cannot read in the cell."""

    def complaints(self) -> list[str]: ...

    def point_at_entry(self) -> None: ...

    def drop_entries(self) -> None: ...

    def end_typing(self) -> None: ...


def unread_entries(within: QWidget) -> list[TextField]:
    """Those of a dialog are its own affair."""
    fields = within.findChildren(TextField) if any(x.is_unreadable for x in MISTYPED) else []
    return [each for each in fields if each.is_unreadable and each.window() is within.window()]


def may_output(widget: QWidget) -> bool:
    """Before a print or an export, which waits until the entry is corrected."""
    if complaints := _point_at_first(widget.window()):
        from ui.parts.dialogs import warn

        advice = "Nothing is printed or exported until that is corrected."
        warn(widget.window(), f"{_listed(complaints)}\n\n{advice}")
    return not complaints


def entries_settled(widget: QWidget) -> bool:
    """Before work is saved, kept, replaced or closed. The user may give the entries up."""
    complaints = _point_at_first(widget.window())
    if not complaints:
        return True
    from ui.parts.dialogs import ask_to_discard

    them = "it" if len(complaints) == 1 else "them"
    question = f"{_listed(complaints)}\n\nCorrect {them}, or discard what was typed and go on?"
    if not ask_to_discard(widget.window(), question, f"Correct {them}"):
        return False
    for field in _standing_in_the_way(widget.window()):
        field.drop_entry()
    for table in _tables(widget.window()):
        table.drop_entries()
    return True


def may_move_on(form: QWidget) -> bool:
    """Before a form turns to something else. It asks beside the field, as this is still typing."""
    if fields := unread_entries(form):
        point_at(fields[0])
        fields[0].insist()
    return not fields


def point_at(field: QWidget) -> None:
    """A widget that hides its parts behind tabs of its own has a method `reveal(part)`."""
    areas, holder = [], field.parentWidget()
    while holder and not holder.isWindow():
        if hasattr(holder, "reveal"):
            holder.reveal(field)
        elif isinstance(holder, QTabWidget):
            for at in range(holder.count()):
                if (page := holder.widget(at)) and page.isAncestorOf(field):
                    holder.setCurrentIndex(at)
        elif isinstance(holder, QScrollArea):
            areas.append(holder)
        holder = holder.parentWidget()
    field.setFocus()
    for area in areas:
        area.ensureWidgetVisible(field)


def end_typing(window: QWidget) -> None:
    """A table's cell, or a plain line edit, reports its entry only on losing the focus."""
    for holder in _tables(window):
        holder.end_typing()
    typed_in = window.focusWidget()
    if isinstance(typed_in, TextField):
        typed_in.settle()
    elif isinstance(typed_in, QLineEdit) and typed_in.isModified():
        viewport = typed_in.parentWidget()
        table = viewport.parentWidget() if viewport else None
        if isinstance(table, QAbstractItemView):
            table.setFocus()
            QCoreApplication.sendPostedEvents(table, QEvent.Type.MetaCall)
        else:
            typed_in.editingFinished.emit()


def _standing_in_the_way(window: QWidget) -> list[TextField]:
    end_typing(window)
    fields = [each for each in unread_entries(window) if each.is_stored or each.isVisible()]
    for field in fields:
        field.settle()
    return fields


def _tables(window: QWidget) -> list[HoldsEntries]:
    views = (each for each in window.findChildren(QAbstractItemView) if each.window() is window)
    return [each for each in views if isinstance(each, HoldsEntries)]


def _point_at_first(window: QWidget) -> list[str]:
    """Returns what is wrong with each entry that stands in the way."""
    fields = _standing_in_the_way(window)
    tables = [each for each in _tables(window) if each.complaints()]
    if fields:
        point_at(fields[0])
    elif tables:
        tables[0].point_at_entry()
    return [each.complaint for each in fields] + [c for each in tables for c in each.complaints()]


def _listed(complaints: list[str]) -> str:
    more = len(complaints) - _MOST_LISTED
    return "\n".join(complaints[:_MOST_LISTED] + [f"And {more:,} more."] * (more > 0))
