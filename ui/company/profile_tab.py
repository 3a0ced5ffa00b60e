"""The company's name, logo and legend, and the sharing of its whole set-up."""

from pathlib import Path

from msgspec.structs import replace
from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImageReader, QImageWriter, QPixmap
from PySide6.QtWidgets import QFormLayout, QLineEdit

from app.company import checks
from app.company.current import (
    current_library,
    draft_library,
    drafting,
    page_legend,
    published_library,
)
from app.company.lock import NO_SECURITY
from app.company.publishing import set_lock
from app.company.setting_changes import put_setting
from app.system.errors import FileError
from app.system.settings import update_settings
from app.words import values, wording
from engine.lines.notices import counted
from ui.company.tab import CompanyTab
from ui.open_quote.document import Document
from ui.output.exporting import export
from ui.parts.dialogs import ask_open_path, confirm
from ui.parts.widgets import STRETCH, button, column, label, row

_LOGO_SIZE = (900, 240)  # enough for a page's head at 300 dpi
_SHARING = (
    "The whole set-up, as published, goes into one file. A colleague who imports it rates as you "
    "do, and quotes show its name and date."
)


def _logo_bytes(path: Path) -> bytes:
    """Any usual picture, as a PNG no larger than a page needs."""
    reader = QImageReader(str(path))
    reader.setAutoTransform(True)
    reader.setDecideFormatFromContent(True)
    image = reader.read()
    if image.isNull():
        raise FileError(path, "is not a picture that can be read; use a PNG or JPEG file")
    if image.width() > _LOGO_SIZE[0] or image.height() > _LOGO_SIZE[1]:
        ratio, smooth = (
            Qt.AspectRatioMode.KeepAspectRatio,
            Qt.TransformationMode.SmoothTransformation,
        )
        image = image.scaled(*_LOGO_SIZE, ratio, smooth)
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    QImageWriter(buffer, b"png").write(image)
    return bytes(buffer.data().data())


class ProfileTab(CompanyTab):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.name = QLineEdit(maxLength=checks.LONGEST_NAME, placeholderText="As it should print")
        self.legend = QLineEdit(maxLength=values.MOST_LEGEND)
        self.legend.setPlaceholderText("A line for the foot of every printed page")
        self.logo, self.stamp = label(style="muted"), label()
        self.remove_logo = button("Remove", lambda: self._put(logo=b""))
        logo = row(
            self.logo, button("Choose a picture…", self._choose_logo), self.remove_logo, STRETCH
        )
        form = QFormLayout()
        form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for title, field in (("Company name", self.name), ("Page legend", self.legend)):
            field.setAccessibleName(title)
            field.setMaximumWidth(640)
            field.editingFinished.connect(self._take_text)
            form.addRow(label(title, "muted"), field)
        form.addRow(label("Logo", "muted"), logo)
        sharing = row(
            button("Export the set-up…", self._export),
            button("Import a set-up…", self._import),
            button("Lock the set-up", lambda: self.attempt(lambda: set_lock(True))),
            STRETCH,
        )
        self.setLayout(
            column(
                *(label("On documents", "heading"), form),
                column(label("Sharing", "heading"), margins=(0, 16, 0, 0)),
                *(label(_SHARING, "muted", wrap=True), self.stamp, sharing),
                *(label(NO_SECURITY, "muted", wrap=True), STRETCH),
                margins=(14, 12, 14, 10),
                spacing=8,
            )
        )

    def refresh(self) -> None:
        company = draft_library().company
        with drafting():
            legend = page_legend()
        for field, text in ((self.name, company.profile.name), (self.legend, legend)):
            if not field.isModified():
                field.setText(text)
        picture = QPixmap()
        if picture.loadFromData(company.profile.logo):
            picture.setDevicePixelRatio(max(picture.height() / 48, 1))
            self.logo.setPixmap(picture)
        else:
            self.logo.setText("None")
        self.remove_logo.setEnabled(bool(company.profile.logo))
        rates = wording.rates_name(published_library().company)
        self.stamp.setText(f"Quotes now say: {rates}." if rates else "There is no set-up yet.")

    def _put(self, **fields: object) -> None:
        profile = draft_library().company.profile
        if (changed := replace(profile, **fields)) != profile:
            self.attempt(lambda: put_setting(changed))

    def _take_text(self) -> None:
        if self.name.isModified() or self.legend.isModified():
            name, legend = checks.short_name(self.name.text()), self.legend.text().strip()
            self.name.setModified(False)
            self.legend.setModified(False)
            if not legend:
                update_settings(page_legend="")  # or it would fall back on the print window's
            self._put(name=name, legend=legend)

    def _choose_logo(self) -> None:
        if path := ask_open_path(self, "picture", "Choose a logo"):
            self.attempt(lambda: self._put(logo=_logo_bytes(path)))

    def _export(self) -> None:
        from app.company.sharing import shared_bytes

        name = wording.rates_name(current_library().company).replace("/", "-") or "Company"
        if path := export(self, name, "fleetrate", lambda _: shared_bytes()):
            self.document.remarked.emit(f"Saved {path}")

    def _import(self) -> None:
        if path := ask_open_path(self, "fleetrate", "Import a set-up"):
            self.import_set_up(path)

    def import_set_up(self, path: Path) -> None:
        from app.company.import_warnings import import_warnings
        from app.company.sharing import import_shared, read_shared

        def replace_set_up() -> str | None:
            theirs = read_shared(path)
            question = (
                f"Rate with {wording.rates_name(theirs.company)} "
                f"({counted(len(theirs.parts), 'part')})?\n\n"
                "Once it is published, it takes the place of the set-up here. The History tab "
                "can bring that back."
            )
            if warnings := import_warnings(theirs):
                question += "\n\n" + "\n".join(warnings)
            return import_shared(theirs) if confirm(self, question) else None

        self.attempt(replace_set_up)
