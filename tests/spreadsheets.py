import shutil
import subprocess

import openpyxl
import pytest

needs_libreoffice = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")


def recomputed(paths, folder, edit=lambda book: None):
    """The workbooks as LibreOffice works them out. Saving with openpyxl drops the stored values."""
    for path in paths:
        book = openpyxl.load_workbook(path)
        edit(book)
        book.save(path)
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out"]
    subprocess.run([*command, *paths], check=True, capture_output=True, timeout=600)
    return [openpyxl.load_workbook(folder / "out" / path.name, data_only=True) for path in paths]
