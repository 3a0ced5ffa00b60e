"""Reads the sample company's files, checked as a user's would be."""

from datetime import date
from functools import cache

import msgspec

from app.company.changes import Part, SetUp
from app.company.sample import FOLDER
from app.company.step_import import read_step
from app.company.table_files import table_or_blank
from app.company.table_import import read_table
from engine.manuals.company import Company
from engine.manuals.library import shipped_library
from engine.set_up.company_tables import CompanyLibrary, OwnManual, TableImport


@cache
def sample_set_up() -> SetUp:
    parts = msgspec.json.decode((FOLDER / "settings.json").read_bytes(), type=list[Part])
    own = [part for part in parts if isinstance(part, OwnManual)]
    library = CompanyLibrary(shipped_library(), Company(), (), own)
    for path in sorted(FOLDER.glob("tables/*/*.csv")):
        manual = library.manual(path.parent.name)
        parts.append(TableImport.of(manual.id, read_table(path, table_or_blank(manual, path.stem))))
    parts += [read_step(path, path.stem) for path in sorted(FOLDER.glob("steps/*.csv"))]
    return SetUp(tuple(parts), date.today(), is_sample=True)
