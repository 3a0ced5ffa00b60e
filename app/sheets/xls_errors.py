"""Finds the cells of an .xls workbook that hold an error, which Calamine reads as blank."""

from app.sheets.sheet import Place
from app.sheets.survey_binary import survey_xls


def xls_errors(data: bytes) -> list[dict[Place, str]]:
    """For each sheet, in the workbook's order."""
    return [sheet.errors for sheet in survey_xls(data)]
