"""Nothing that a company has stored is lost: to a crash, a full disk, a colleague or an upgrade."""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from decimal import Decimal

import pytest

from app.company.current import company_path, current_library, history
from app.company.setting_changes import add_manual, put_setting
from app.company.store import set_aside
from app.system.errors import FileError
from engine.manuals.company import Multiplier, Profile
from engine.set_up.company_tables import OwnManual
from tests.company import done, exported, rated, refused, supply, written
from tests.quotes import FORMATS, ROOT, document

needs_posix = pytest.mark.skipif(sys.platform == "win32", reason="it uses POSIX limits and signals")
# Dies just before the first step of SQLite's that starts with a word.
KILLED = """
import os, sqlite3, sys
connect = sqlite3.connect
def watched(*arguments, **options):
    connection = connect(*arguments, **options)
    connection.execute("PRAGMA cache_size = 1")
    die_at = lambda sql: sql.strip().startswith("{word}") and os.kill(os.getpid(), 9)
    connection.set_trace_callback(die_at)
    return connection
sqlite3.connect = watched
"""
FULL_DISK = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"


def command(prelude, *arguments):
    script = f"{prelude}\nimport sys\nfrom app.cli import main\nsys.exit(main())"
    return [sys.executable, "-B", "-c", script, *map(str, arguments)]


def run_after(prelude, *arguments):
    return subprocess.run(command(prelude, *arguments), cwd=ROOT, capture_output=True, text=True)


def large_import(folder):
    rows = [["ZIP code", "Territory"], *([code, 111] for code in range(10_000, 14_000))]
    return "tables", "import", "WY-2022", "ZIP", written(folder, rows)


@needs_posix
@pytest.mark.parametrize(("word", "earlier"), [("CREATE", 0), ("INSERT", 1), ("COMMIT", 1)])
def test_a_killed_import_leaves_the_set_up_as_it_was(tmp_path, word, earlier):
    if earlier:
        put_setting(Multiplier(Decimal("1.5")))
    assert run_after(KILLED.format(word=word), *large_import(tmp_path)).returncode == -9
    assert len(history()) == earlier
    done(*large_import(tmp_path))
    assert len(history()) == earlier + 1


@needs_posix
def test_a_killed_save_leaves_the_quote_as_it_was(saved):
    path = saved(document())
    before, killed = path.read_bytes(), "import os; os.fsync = lambda file: os.kill(os.getpid(), 9)"
    assert run_after(killed, "cancel", path, "--on", "2026-06-01", "--save", path).returncode == -9
    assert path.read_bytes() == before


@needs_posix
def test_a_full_disk_is_reported_and_loses_nothing(tmp_path, saved):
    put_setting(Multiplier(Decimal("1.5")))
    finished = run_after(FULL_DISK.format(size=20_000), *large_import(tmp_path))
    assert (finished.returncode, "company.db: cannot be saved" in finished.stderr) == (2, True)
    assert [record.number for record in history()] == [1]
    path = saved(document())
    before, save = path.read_bytes(), ("cancel", path, "--on", "2026-06-01", "--save", path)
    assert "cannot be saved" in run_after(FULL_DISK.format(size=100), *save).stderr
    assert path.read_bytes() == before


def test_programs_that_write_at_once_keep_each_others_changes(tmp_path):
    path = written(tmp_path, exported(tmp_path, "WY-2022", "300.B"))
    imports = [
        ("tables", "import", "WY-2022", "300.B", path, "--from", f"203{n}-01-01") for n in range(4)
    ]
    started = [
        subprocess.Popen(command("", *each), cwd=ROOT, stdout=subprocess.DEVNULL)
        for each in imports
    ]
    assert [process.wait() for process in started] == [0] * 4
    assert sorted(record.changes[0].start.year for record in history()) == [2030, 2031, 2032, 2033]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: b"not a database" * 100,
        lambda data: data[: len(data) // 2],
        lambda data: data.replace(b'"1.5"', b'"1.6"'),
    ],
)
def test_a_damaged_file_is_reported_and_kept(tmp_path, saved, damage):
    put_setting(Multiplier(Decimal("1.5")))
    damaged = damage(company_path().read_bytes())
    company_path().write_bytes(damaged)
    assert "company.db: the company file is damaged" in refused("rate", saved(document()))
    assert "damaged" in refused(*large_import(tmp_path))
    with pytest.raises(FileError, match="damaged"):
        put_setting(Multiplier(Decimal(2)))
    assert set_aside(company_path()).read_bytes() == damaged
    assert not current_library().company.problem


def test_a_later_versions_file_is_not_touched(saved):
    put_setting(Profile("Larkspur Mutual"))
    with closing(sqlite3.connect(company_path())) as database:
        database.execute("PRAGMA user_version = 2")
    assert "newer FleetRate" in refused("rate", saved(document()))


def test_a_colleague_imports_the_whole_set_up(tmp_path, monkeypatch, saved):
    put_setting(Profile("Larkspur Mutual", "Our legend", b"\x89PNG"))
    put_setting(Multiplier(Decimal("1.5")))
    add_manual(OwnManual("WY-2030", "Wyoming, 2030", "Wyoming", "2022", based_on="WY-2022"))
    supply(tmp_path, "WY-2030", "297.B.3.a.(1)", "12")
    bought = {"uninsured_motorists": "50000"}
    quote, path = saved(document(manual="WY-2030", lcm=None, coverages=bought)), tmp_path / "ours"
    ours, company = done("rate", quote, "--json"), current_library().company
    assert ours["rates"].startswith("Larkspur Mutual rates of ")
    done("company", "export", path)

    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "colleague"))
    put_setting(Multiplier(Decimal(9), "Wyoming"))
    done("company", "import", path)
    assert (done("rate", quote, "--json"), current_library().company) == (ours, company)
    done("company", "revert", 2)
    assert rated(lcm=None).policy.multiplier.value == 9


@pytest.mark.parametrize(
    ("old", "new", "error"),
    [
        ('"company_format":1', '"company_format":2', "newer FleetRate"),
        ('"value":"1.40"', '"value":"-1"', "part 2: The value must not be negative"),
        ('"text":"2.00"', '"text":"two"', "not a figure"),
        ('"kind":"charge"', '"kind":"levy"', "not a company set-up"),
        ('"based_on":"WY-2022"', '"based_on":"WY-2030"', "based on a later manual"),
    ],
)
def test_a_faulty_set_up_is_refused_whole(tmp_path, old, new, error):
    text = json.dumps(
        json.loads((FORMATS / "company-1.fleetrate").read_bytes()), separators=(",", ":")
    )
    assert old in text
    (tmp_path / "theirs").write_text(text.replace(old, new))
    assert error in refused("company", "import", tmp_path / "theirs")
    assert not company_path().exists()


@pytest.mark.parametrize("sample", ["company-1.db", "company-1.fleetrate"])
def test_format_1_opens_whole(home, sample):
    home.mkdir()
    if sample.endswith(".db"):
        shutil.copy(FORMATS / sample, company_path())
    else:
        done("company", "import", FORMATS / sample)
    result = done("rate", FORMATS / "quote-1-as-quoted.json", "--json")
    assert result["rates"] == "Larkspur Mutual rates of 12/21/2026"
    assert (result["total"], result["complete"]) == (result["as_quoted"]["total"], True)
    assert done("cancel", FORMATS / "quote-1-as-quoted.json", "--json")["earned"] == 1348
