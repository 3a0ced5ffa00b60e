import json
import re

import openpyxl
import pytest

from app.cli import main
from tests.commands import fleetrate
from tests.pdfs import page_texts
from tests.quotes import CASES, document

MIXED = str(CASES / "wy-2022-mixed.json")


def vary(*settings):
    return [part for setting in settings for part in ("--vary", setting)]


def test_every_combination(capsys):
    assert (
        main(
            [
                "compare",
                MIXED,
                *vary("manual=WY-2022,wy-2020", "collision_deductible=1000,none,750"),
                "--json",
            ]
        )
        == 0
    )
    report = json.loads(capsys.readouterr().out)
    assert report["base"] == 3207
    assert [
        (*s["changes"].values(), s["total"], s["change"], s["complete"])
        for s in report["scenarios"]
    ] == [
        ("WY-2022", 1000, 3207, 0, True),
        ("WY-2022", None, 2520, -687, True),
        ("WY-2022", 750, 2520, 0, False),
        ("WY-2020", 1000, 3519, 312, True),
        ("WY-2020", None, 2496, -711, True),
        ("WY-2020", 750, 2496, -24, False),
    ]


def test_values_keep_the_types_of_the_quote_file(capsys):
    main(
        [
            "compare",
            MIXED,
            *vary(
                "territory=112",
                "lcm=1.10",
                "full_glass=true",
                "effective=2026-10-01",
                "uninsured_motorists=300000",
            ),
            "--json",
        ]
    )
    (scenario,) = json.loads(capsys.readouterr().out)["scenarios"]
    assert list(scenario["changes"].values()) == ["112", "1.10", True, "2026-10-01", "300000"]


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        (["colour=red"], 'must be one of manual, .*, not "colour"'),
        (["liability_limit"], "separate values with commas"),
        (["liability_limit=1,000,000"], "write 1000, not 1,000"),
        (["medical_payments=5,000"], "write 1000, not 1,000"),
        (["liability_limit=-5"], "liability_limit: must not be negative"),
        (["manual=TX-2020"], "manual: must be one of"),
        (["fleet_size=1"], "below the 3"),
        (["lcm=1", "lcm=2"], "given twice"),
        (
            [f"{key}={','.join(['500'] * 101)}" for key in ("liability_limit", "fleet_size")],
            "10,201 combinations",
        ),
        ([], "has no saved scenarios"),
    ],
)
def test_unusable_settings(capsys, settings, cause):
    assert main(["compare", MIXED, *vary(*settings)]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert re.search(cause, printed.err)


def test_saved_scenarios_print_and_export(saved, tmp_path):
    changes = [
        {"field": "liability_limit", "value": 2_000_000},
        {"field": "collision_deductible", "value": 200},
    ]
    quote = saved(
        document(
            lcm="1.50", fleet_size=3, scenarios=[{"name": "=1+1 <b>x</b>", "changes": changes}]
        )
    )
    run = fleetrate("compare", quote, "--pdf", tmp_path / "c.pdf", "--xlsx", tmp_path / "c.xlsx")
    text, (page,) = " ".join(run.stdout.split()), page_texts(tmp_path / "c.pdf")
    assert "Total $1,316 * $1,125 * +$106 +10.4%" in text
    assert "Now referred: not a saving −$297" in text
    assert "Why it changed: =1+1 <b>x</b>" in text
    assert "Option A =1+1 <b>x</b>" in page
    assert "Total $1,316 To be quoted Against the quote To be quoted" in page
    rows = [row[:5] for row in openpyxl.load_workbook(tmp_path / "c.xlsx").active.values]
    assert ("Total", 1316, 1125, 106, 0.104) in rows
