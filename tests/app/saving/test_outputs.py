"""No output replaces a file of another kind, or work that someone has filled in."""

import os
import shutil
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import pytest

from app.company.current import company_path, current_library
from app.company.setting_changes import put_setting
from app.company.table_files import table_bytes, table_ids, table_or_blank
from app.saving.filled_sheets import filled_work
from app.system.errors import FileError
from app.system.files import write_atomically
from app.system.settings import load_settings, update_settings
from engine.manuals.company import Multiplier
from tests.company import done, exported, refused, run
from tests.quotes import FORMATS, ROOT

needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="it uses POSIX users and streams")
EXAMPLE = ROOT / "examples" / "contractor.json"
VARIED = ("--vary", "liability_limit=1000000,2000000")
COMMANDS = [
    ("csv", "rate", EXAMPLE, "--csv"),
    ("xlsx", "rate", EXAMPLE, "--xlsx"),
    ("pdf", "rate", EXAMPLE, "--pdf"),
    ("xlsx", "compare", EXAMPLE, *VARIED, "--xlsx"),
    ("xlsx", "impact", EXAMPLE, "--after", "WY-2020", "--xlsx"),
    ("pdf", "pages", "WY-2022", "--table", "300.B", "--pdf"),
    ("xlsx", "review", "wy-2020", "--xlsx"),
    ("xlsx", "review", "wy-2020", "--template"),
    ("csv", "tables", "export", "WY-2022", "300.B"),
    ("csv", "schedule"),
    ("xlsx", "schedule"),
    ("fleetrate", "company", "export"),
]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda each: f"{each[1]}-{each[0]}")
def test_only_an_empty_file_or_an_earlier_output_is_replaced(tmp_path, command):
    put_setting(Multiplier(Decimal("1.5")))
    ending, *arguments = command
    out = tmp_path / f"out.{ending}"
    other = company_path().read_bytes() if ending in ("csv", "json") else EXAMPLE.read_bytes()
    out.write_bytes(other)
    assert "choose another name" in refused(*arguments, out)
    assert out.read_bytes() == other
    out.write_bytes(b"")
    done(*arguments, out)
    if ending in ("csv", "xlsx"):
        done("tables", "export", "WY-2022", "300.B", out)
    done(*arguments, out)
    assert out.stat().st_size


@pytest.mark.parametrize("name", ["company.db", "settings.json"])
def test_no_output_takes_the_place_of_a_stored_file_that_is_yet_to_come(home, name):
    home.mkdir()
    assert "FleetRate's own" in refused("rate", EXAMPLE, "--csv", home / name)
    assert not (home / name).exists()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_book_keeps_its_quotes(tmp_path, encoding):
    for name in "ab":
        (tmp_path / f"{name}.json").write_text(EXAMPLE.read_text("utf-8"), encoding)
    outputs = ("--xlsx", tmp_path / "new.xlsx", "--pdf", tmp_path / "b.json")
    assert "b.json: is a quote file" in refused("impact", tmp_path, "--after", "WY-2020", *outputs)
    assert not (tmp_path / "new.xlsx").exists()


def test_notes_are_not_replaced_by_a_csv_file(tmp_path):
    (tmp_path / "notes.txt").write_text("Ring the broker")
    assert "is a text file" in refused("rate", EXAMPLE, "--csv", tmp_path / "notes.txt")
    for flags in ((), ("--strict",)):
        done("rate", EXAMPLE, *flags, "--csv", tmp_path / "premiums.txt")


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_a_filled_schedule_gives_way_only_to_another(tmp_path, ending):
    path = tmp_path / f"fleet.{ending}"
    done("schedule", path)
    done("schedule", path, "--quote", EXAMPLE)
    done("schedule", path, "--quote", FORMATS / "quote-1.json")
    assert "filled vehicle schedule" in refused("schedule", path)
    assert "filled vehicle schedule" in refused("rate", EXAMPLE, f"--{ending}", path)


def test_no_table_is_taken_for_a_schedule():
    for manual in current_library().on_hand:
        for name in table_ids(manual):
            data = table_bytes(table_or_blank(manual, name), "csv")
            assert not filled_work(data, b"a,b\n", Path("table.csv")), name


def test_a_filled_table_is_not_replaced_by_its_template(tmp_path):
    rows = exported(tmp_path, "WY-2022", "300.B")
    exported(tmp_path, "WY-2022", "300.B", "--blank")
    path = tmp_path / "table.csv"
    done("tables", "export", "WY-2022", "300.B", path)
    path.write_text(path.read_text().replace(rows[1][-1], "7.77"))
    assert "filled template" in refused("tables", "export", "WY-2022", "300.B", path, "--blank")


def test_filled_experience_is_not_replaced(tmp_path, monkeypatch):
    path = tmp_path / "ours.xlsx"
    with monkeypatch.context() as changed:
        changed.setattr("app.review.experience_template.DATES", {"effective": "Effective date"})
        done("review", "wy-2020", "--template", path)
    assert "filled experience" in refused("review", "wy-2020", "--template", path)


def test_impact_says_what_it_passed_over(tmp_path):
    for name in ("a.json", "J.B. Smith Trucking"):
        shutil.copy(EXAMPLE, tmp_path / name)
    (tmp_path / "notes.txt").write_text("Ring the broker")
    found = done("impact", tmp_path, "--after", "WY-2020", "--json")
    assert [each["name"] for each in found["left_out"]] == ["J.B. Smith Trucking"]
    assert found["notices"][-1] == "Passed over 1 file without the ending .json: notes.txt"


def test_an_import_lists_what_goes_and_warns_of_an_older_set_up(tmp_path):
    theirs = tmp_path / "theirs.fleetrate"
    text = (FORMATS / "company-1.fleetrate").read_text("utf-8")
    theirs.write_text(text.replace("2026-12-21", "2020-01-02"), "utf-8")
    assert [run("company", "import", theirs)[::2] for _ in range(2)] == [(0, "")] * 2
    put_setting(Multiplier(Decimal("9.5"), "Michigan"))
    status, _, warning = run("company", "import", theirs)
    assert (status, warning.count("  - ")) == (0, 1)
    for words in ("of 01/02/2020, and is older", "Michigan", "9.5", "company revert 4"):
        assert words in warning


def test_a_set_up_that_could_not_be_imported_is_not_exported(tmp_path, monkeypatch):
    done("company", "import", FORMATS / "company-1.fleetrate")
    monkeypatch.setattr("app.company.sharing.MOST_MANUALS", 0)
    assert "could not be imported" in refused("company", "export", tmp_path / "ours")


@pytest.mark.parametrize("change", [{"page_legend": "x" * 2_000_000}, {"paper": "legal"}])
def test_a_setting_that_could_not_be_read_back_spares_the_rest(change):
    update_settings(theme="dark")
    update_settings(**change)
    assert load_settings().theme == "dark"


@needs_posix
def test_a_replaced_file_keeps_its_group(tmp_path):
    groups = [4242] if os.geteuid() == 0 else sorted(set(os.getgroups()) - {os.getegid()})
    if not groups:
        pytest.skip("this user is in one group only")
    path = tmp_path / "theirs.json"
    path.touch()
    path.chmod(0o660)
    os.chown(path, -1, groups[0])
    write_atomically(path, b"new")
    assert (path.stat().st_gid, path.stat().st_mode & 0o777) == (groups[0], 0o660)


def test_a_read_only_folder_is_named(tmp_path, monkeypatch):
    def deny(*_):
        raise PermissionError(13, "Permission denied")

    monkeypatch.setattr(Path, "open", deny)
    with pytest.raises(FileError, match=f"the folder .*{tmp_path.name} is read-only"):
        write_atomically(tmp_path / "quote.json", b"new")


@needs_posix
@pytest.mark.parametrize("closed", [1, 2])
def test_a_closed_stream_is_no_fault(closed):
    command = ["sh", "-c", f'"$@" {closed}>&-', "sh", sys.executable, "-m", "app.cli", "rate"]
    finished = subprocess.run([*command, EXAMPLE], cwd=ROOT, capture_output=True)
    assert (finished.returncode, finished.stderr) == (0, b"")


@pytest.mark.parametrize("module", ["argparse", "msgspec", "engine.premiums.rating"])
def test_ctrl_c_while_the_command_loads_is_quiet(module):
    script = (
        "import signal, sys\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        f"stop = lambda event, about: (event, *about[:1]) == ('import', '{module}')\n"
        "sys.addaudithook(lambda *heard: stop(*heard) and signal.raise_signal(signal.SIGINT))\n"
        "from app.cli import main\nsys.exit(main())"
    )
    command = [sys.executable, "-c", script, "rate", EXAMPLE]
    finished = subprocess.run(command, cwd=ROOT, capture_output=True)
    assert (finished.returncode, finished.stderr) == (130, b"")
