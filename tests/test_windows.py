"""What differs on Windows, checked as far as it can be on any system."""

import ast
import os
import re
import sqlite3
from contextlib import closing
from pathlib import Path, PurePosixPath, PureWindowsPath

import pytest

from app.system.errors import FileError
from app.system.file_names import windows_fault
from app.system.files import write_all_atomically, write_atomically
from engine.manuals.library import read_only_uri
from installer import contents
from tests.commands import fleetrate
from tests.quotes import ROOT

SOURCES = [path for package in contents.packages() for path in (ROOT / package).rglob("*.py")]


def uses_default_encoding(call):
    name = getattr(call.func, "attr", getattr(call.func, "id", ""))
    if any(keyword.arg == "encoding" for keyword in call.keywords):
        return False
    if name in ("read_text", "write_text"):
        return isinstance(call.func, ast.Attribute)
    # A path's mode comes first. An archive's comes second, and its members are always bytes.
    given = call.args[:1] if isinstance(call.func, ast.Attribute) else call.args
    modes = [a.value for a in given if isinstance(a, ast.Constant) and isinstance(a.value, str)]
    return name == "open" and any(re.fullmatch("[rwaxt+]+", mode) for mode in modes)


def test_no_text_file_or_date_format_depends_on_the_system():
    for path in SOURCES:
        source = path.read_text(encoding="utf-8")
        calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
        assert not [call.lineno for call in calls if uses_default_encoding(call)], path
        assert not re.search(r"%-[dmHIj]", source), path


def test_every_file_name_is_one_that_windows_allows():
    places = [*(ROOT / "tables").rglob("*"), *SOURCES, *(path for _, path in contents.data_files())]
    names = {path.relative_to(ROOT).as_posix() for path in places}
    assert len({name.lower() for name in names}) == len(names)
    barred = r'[<>:"|?*]|[. ]$|(^|/)(con|prn|aux|nul|com\d|lpt\d)(\.|/|$)'
    assert not [name for name in names if re.search(barred, name, re.IGNORECASE)]


@pytest.mark.parametrize(
    ("path", "place"),
    [
        (PureWindowsPath(r"C:\Zoë #1\t.db"), "///C:/Zo%C3%AB%20%231/t.db"),
        (PureWindowsPath(r"\\server\share\t.db"), "////server/share/t.db"),
        (PurePosixPath("/opt/t.db"), "///opt/t.db"),
    ],
)
def test_the_tables_open_from_a_drive_or_a_network_folder(path, place):
    assert read_only_uri(path) == f"file:{place}?mode=ro&immutable=1"


@pytest.mark.skipif(os.name == "nt", reason="it would be a real network path")
def test_sqlite_accepts_the_network_form():
    uri = read_only_uri(PureWindowsPath(f"/{ROOT}/tables.db"))
    with closing(sqlite3.connect(uri, uri=True)) as database:
        assert database.execute("SELECT id FROM manuals").fetchone()


@pytest.mark.parametrize(("refusals", "kept"), [(2, b"new"), (99, b"old")])
def test_a_save_outwaits_a_brief_hold_on_the_file(tmp_path, monkeypatch, refusals, kept):
    path, replace, tries = tmp_path / "quote.json", Path.replace, []

    def held(draft, target):
        tries.append(draft)
        if len(tries) <= refusals:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    path.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", held)
    if kept == b"old":
        with pytest.raises(FileError, match="open in another program"):
            write_atomically(path, b"new")
    else:
        write_atomically(path, b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [kept]


def test_an_output_cannot_be_the_input_under_another_name(tmp_path):
    quote, alias = tmp_path / "quote.json", tmp_path / "QUOTE.JSON"
    quote.write_bytes((ROOT / "examples" / "contractor.json").read_bytes())
    if not alias.exists():  # where case matters, a link stands in
        alias.hardlink_to(quote)
    run = fleetrate("rate", quote, "--csv", alias)
    assert (run.returncode, "is read by this command" in run.stderr) == (2, True)


@pytest.mark.parametrize("is_new", [False, True])
def test_outputs_are_put_back_when_a_later_one_is_held_open(tmp_path, monkeypatch, is_new):
    first, held, replace = tmp_path / "a.csv", tmp_path / "b.pdf", Path.replace

    def refuse_the_pdf(draft, target):
        if target.name == held.name:
            raise PermissionError(13, "Access is denied")
        return replace(draft, target)

    before = dict.fromkeys([held] if is_new else [first, held], b"old")
    write_all_atomically(before)
    monkeypatch.setattr(Path, "replace", refuse_the_pdf)
    with pytest.raises(FileError, match=r"b\.pdf: cannot be saved"):
        write_all_atomically({first: b"new", held: b"new"})
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


NAMES = [
    ("con.csv", "keeps for a device"),
    ("Aux.json", "keeps for a device"),
    ("LPT1", "keeps for a device"),
    ("*.json", "takes one file"),
    ('My quotes" --before 2026-01-01', "quotation mark"),
    ("10:30.csv", "has : in its name"),
]


@pytest.mark.parametrize(("name", "said"), NAMES)
def test_a_name_that_windows_cannot_use_is_explained(name, said):
    assert said in windows_fault(name)
    assert not any(map(windows_fault, ["Auxiliary.json", "con man.csv", "..", "COM10"]))


@pytest.mark.skipif(os.name != "nt", reason="other systems allow these names")
@pytest.mark.parametrize(("name", "said"), NAMES)
def test_such_a_name_is_refused_plainly(name, said):
    for arguments in ([name], [ROOT / "examples" / "contractor.json", "--csv", name]):
        run = fleetrate("rate", *arguments)
        assert (run.returncode, said in run.stderr) == (2, True)
