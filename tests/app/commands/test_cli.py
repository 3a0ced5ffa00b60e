import json
import re

from app import __version__
from app.cli import build_parser
from tests.commands import fleetrate
from tests.quotes import CASES, ROOT, document, vehicle

MIXED = CASES / "wy-2022-mixed.json"


def test_the_breakdown_shows_the_working_the_sources_and_the_total():
    run = fleetrate("rate", MIXED)
    assert (run.returncode, run.stderr) == (0, "")
    assert "191 × 1.00 × 1.00 × 1.08 × (1.06 − 0.10) × 1.50 = 297.0432" in run.stdout
    assert "CA-2022-RCP1, Table 222.B.1.a, row “3 to 4”, column “Light trucks”" in run.stdout
    assert re.search(r"Total premium +\$3,207\n$", run.stdout)


def test_json_has_the_fixed_names():
    result = json.loads(fleetrate("rate", MIXED, "--json").stdout)
    assert {"total": 3207, "complete": True, "extras": []}.items() <= result.items()
    assert "CA 01 44" in result["forms"]
    line = result["vehicles"][0]["lines"][0]
    assert [line[key] for key in ("coverage", "status", "premium", "reason")] == [
        "liability",
        "indicative",
        579,
        None,
    ]
    assert {
        "name": "Fleet size factor",
        "value": "1.03",
        "filing": "CA-2022-RCP1",
        "table": "222.B.1.a",
        "row": "3 to 4",
        "column": "Light trucks",
    }.items() <= line["steps"][3].items()


def test_strict_mode_is_still_a_result_and_says_what_it_leaves_out():
    run = fleetrate("rate", MIXED, "--strict")
    assert run.returncode == 0
    assert re.search(r"Liability +Referred  leaves out 4", run.stdout)
    assert re.search(r"Total premium +\$0  leaves out 15 referred lines", run.stdout)


def test_without_a_multiplier_the_total_is_a_loss_cost(saved):
    assert "Total loss cost" in fleetrate("rate", saved(document(lcm=None))).stdout


def test_unusable_input_is_one_line_and_status_2(saved):
    path = saved(document(vehicle(cost_new=-5)))
    run = fleetrate("rate", path, "--json")
    cause = 'vehicles[0] (id "1"), cost_new: must not be negative, as -5 is'
    assert (run.returncode, run.stdout, run.stderr) == (2, "", f"fleetrate: {path}: {cause}\n")


def test_a_narrow_console_keeps_the_signs_and_gets_no_control_codes(saved):
    run = fleetrate("rate", saved(document(insured="李 \x1b[2JCo")), PYTHONIOENCODING="ascii")
    assert run.stdout.startswith("?  [2JCo\n")
    assert "x (1.90 - 0.000)" in run.stdout


def test_help_and_version():
    assert fleetrate("--version").stdout == f"FleetRate {__version__}\n"
    assert "rate a quote file" in fleetrate("--help").stdout
    assert fleetrate().returncode == 2


def test_rating_loads_neither_qt_nor_the_build_tools():
    imported = fleetrate("rate", MIXED, python=("-X", "importtime")).stderr
    assert "engine.premiums.rating" in imported
    assert not re.search("PySide6|pandas|sqlite_utils", imported)


def test_every_command_and_flag_is_documented():
    page = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    (commands,) = (action.choices for action in build_parser()._actions if action.choices)
    for name, command in commands.items():
        assert f"fleetrate {name}" in page
        for flag in re.findall(r"--[a-z-]+", command.format_usage()):
            assert flag in page
