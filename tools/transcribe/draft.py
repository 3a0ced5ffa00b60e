"""A transcribed table, and how it is written to tables/."""

import csv
import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tools.transcribe.filing import Filing, Row, figures


@dataclass
class Repair:
    """What was done about damage in the text. No `where` or `columns` means all of them."""

    kind: str
    reason: str
    where: dict[str, list[str]] = field(default_factory=dict)
    columns: list[str] = field(default_factory=list)


@dataclass
class Draft:
    id: str
    title: str
    labels: list[str]
    columns: list[str]
    rows: list[Row]
    row_kind: str = "name"
    column_kind: str = "name"
    keys: list[str] = field(default_factory=list)
    row_unit: int = 1
    note: str = ""
    repairs: list[Repair] = field(default_factory=list)


def single_figure(filing: Filing, table: str, title: str, row: str, column: str) -> Draft:
    """A table of one figure, which the page prints with no row label."""
    ((value,),) = filing.rows(table, 1)
    return Draft(table, title, ["Applies to"], [column], [[row, value]])


def figure_in_text(filing: Filing, table: str, title: str, row: str, sentence: str) -> Draft:
    """A factor that a rule gives in a sentence. The pattern's one group is the factor."""
    (value,) = {found[1] for line in filing.lines if (found := re.search(sentence, line))}
    return Draft(table, title, ["Applies to"], ["Factor"], [[row, *figures([value])]])


def write_filing(folder: Path, table_sets: dict[str, list[Draft]]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    index = []
    for table_set, drafts in table_sets.items():
        for draft in drafts:
            with (folder / f"{draft.id}.csv").open("w", encoding="utf-8", newline="") as file:
                writer = csv.writer(file, lineterminator="\n")
                writer.writerows([draft.labels + draft.columns, *draft.rows])
            entry = {"table_set": table_set, **asdict(draft), "keys": draft.keys or draft.labels}
            index.append({key: entry[key] for key in entry if key not in ("columns", "rows")})
    text = json.dumps(index, indent=1, ensure_ascii=False) + "\n"
    (folder / "index.json").write_text(text, encoding="utf-8", newline="\n")
