"""The released FleetRate opens what is written today as version 1, and refuses version 2."""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
from decimal import Decimal

import pytest

from app.company.current import company_path, current_library
from app.company.setting_changes import put_setting
from app.quote_files.quote_reader import read_quote
from app.quote_files.saved_quote import save_quote
from engine.manuals.company import Multiplier
from engine.premiums.rating import rate_quote
from tests.company import done, supply
from tests.quotes import FORMATS, ROOT

RELEASE = "6ffd452"
_DRIVER = """
import contextlib, io, json, sys
from app.cli import main
def run(arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(out):
        return main(arguments), out.getvalue()
print(json.dumps([run(each) for each in json.loads(sys.argv[1])]))
"""


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """Runs commands on the release, which is taken from the repository's history."""
    command = ["git", "archive", RELEASE, "app", "engine", "tables.db"]
    found = shutil.which("git") and subprocess.run(command, cwd=ROOT, capture_output=True)
    if not found or found.returncode:
        pytest.skip("needs the repository's history")
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(fileobj=io.BytesIO(found.stdout)) as archive:
        archive.extractall(folder, filter="data")

    def run(*commands):
        listed = json.dumps([[*map(str, each)] for each in commands])
        return json.loads(
            subprocess.check_output(
                [sys.executable, "-c", _DRIVER, listed],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": str(folder)},
            )
        )

    return run


def test_it_opens_a_version_1_file_of_today_as_quoted(released, tmp_path):
    put_setting(Multiplier(Decimal("1.3"), "Wyoming"))
    supply(tmp_path, "WY-2022", "LC-liability", None, "--from", "2020-01-01")
    totals = {}
    for example in [*sorted((ROOT / "examples").glob("*.json")), FORMATS / "quote-1.json"]:
        result = rate_quote(read_quote(example), library=current_library())
        save_quote(path := tmp_path / example.name, result)
        if json.loads(path.read_text(encoding="utf-8"))["format"] == 1:
            totals[path] = result.total
    assert len(totals) >= 3
    done("company", "export", tmp_path / "ours.fleetrate")
    *rated, history, imported = released(
        *(("rate", path, "--as-quoted", "--json") for path in totals),
        ("company", "history"),
        ("company", "import", tmp_path / "ours.fleetrate"),
    )
    assert [status for status, _ in (*rated, history, imported)] == [0] * (len(totals) + 2), rated
    assert [json.loads(said)["total"] for _, said in rated] == list(totals.values())
    assert "LC-liability imported" in history[1]


def test_it_refuses_each_version_2_file(released):
    quotes, set_ups = (sorted(FORMATS.glob(f"*-2*.{end}")) for end in ("json", "fleetrate"))
    assert quotes
    assert set_ups
    said = released(*(("rate", x) for x in quotes), *(("company", "import", x) for x in set_ups))
    company_path().parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(FORMATS / "company-2.db", company_path())
    said += released(("company", "history"))
    assert [(status, "newer FleetRate" in text) for status, text in said] == [(2, True)] * len(said)
