"""Looks through a zipped workbook before it is read.

Calamine makes room for every cell between the first and the last, so one far cell could exhaust
the memory. It also reads #N/A as blank, which would pass for a value that was left out.
"""

from pathlib import Path

from app.sheets.missed import Missed, Survey
from app.sheets.package import Package
from app.sheets.sheet import UNCALCULATED
from app.sheets.survey_binary import survey_xlsb
from app.sheets.survey_ods import survey_ods
from app.sheets.survey_xlsx import survey_xlsx
from app.system.errors import FileError
from engine.progress import Progress, unwatched

__all__ = ["UNCALCULATED", "Missed", "Survey", "survey"]


def survey(data: bytes, path: Path, progress: Progress = unwatched) -> Survey:
    """Refuses a workbook that is too large, and returns what is missed by each sheet's name."""
    package = Package(data, path)
    main = package.main_part()
    if not main:
        raise FileError(path, "is a zip archive, not a workbook; take the files out of it first")
    if main == "content.xml":
        return survey_ods(package, progress)
    return (survey_xlsb if main.endswith(".bin") else survey_xlsx)(package, main, progress)
