import json
import re

import pytest

from app.cli import main
from tests.app.schedule.reading import SCHEDULES
from tests.commands import fleetrate
from tests.quotes import CASES, document

MESSY, CLEAN = SCHEDULES / "broker-messy.csv", SCHEDULES / "clean.csv"


@pytest.fixture
def run(capsys):
    def command(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return command


def test_a_brokers_file_is_read_with_its_rows_as_a_spreadsheet_shows_them():
    found = json.loads(fleetrate("import", MESSY, "--json").stdout)
    fields = ("row", "model_year", "class_code", "cost_new", "territory")
    assert [tuple(map(vehicle.get, fields)) for vehicle in found["vehicles"]] == [
        (5, 2022, "01183", 48_000, "111"),
        (6, 2019, "21199", 52_500, "111"),
        (7, 2021, "03199", 61_250, "112"),
        (9, 2018, "32299", 88_000, "113"),
        (10, 2020, "69183", 4_200, "111"),
        (11, None, None, 31_000, "111"),
        (12, 2024, "7391", None, "111"),
    ]
    assert found["vehicles"][4]["coverages"] == {"collision_deductible": None}
    assert found["skipped"] == [{"row": 13, "reason": "It is a total.", "sheet": "broker-messy"}]
    assert [(p["row"], p["column"], p["field"]) for p in found["problems"]] == [
        (11, "B", "model_year"),
        (11, "E", "class_code"),
        (12, "I", "cost_new"),
    ]


def test_a_schedule_rates_as_its_vehicles_would_in_a_quote_file(run, saved):
    found = json.loads(run("import", CLEAN, "--json")[1])
    assert (len(found["vehicles"]), found["problems"], found["skipped"]) == (4, [], [])
    listed = [
        {k: v for k, v in each.items() if k not in ("row", "sheet")} for each in found["vehicles"]
    ]
    typed_in = run("rate", saved(document(*listed)), "--json")
    assert run("rate", saved(document()), "--schedule", CLEAN, "--json") == typed_in


def test_rating_a_schedule_tells_of_skipped_rows_and_problems(run, saved, tmp_path):
    rate = ("rate", saved(document()), "--schedule", MESSY)
    status, total, warnings = run(*rate, "--csv", tmp_path / "out.csv")
    result = json.loads(run(*rate, "--json")[1])
    assert (status, result["complete"], "referred" in total) == (0, False, True)
    for said in (warnings, "\n".join(result["notices"])):
        assert "Skipped: Row 13: It is a total." in said
        assert "Row 12, column I: Cost new must be a number" in said


def test_flags_answer_for_the_rows_that_do_not_say(run, tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text("Year,Make,Body,GVW\n2020,Hino,Box truck,Class 6\n2020,Yale,Forklift,\n")
    assert "answer with --use, --radius, --borderline" in run("import", path)[1]
    answers = ("--use", "retail", "--radius", "100", "--industry", "plumber")
    text = run("import", path, *answers, "--borderline", "heavier", "--skip-equipment")[1]
    assert "32283" in text
    assert "Row 3: This looks like equipment" in text
    assert "answer with" not in text


def test_territories_are_checked_only_against_a_named_manual(run, tmp_path):
    path = tmp_path / "fleet.csv"
    path.write_text(CLEAN.read_text().replace("113", "117"))
    assert "no problems" in run("import", path)[1]
    assert "no problems" in run("import", path, "--manual", "mi-2020")[1]
    assert 'WY-2020 has no territory "117"' in run("import", path, "--manual", "wy-2020")[1]


def test_a_quotes_vehicles_are_exported_and_rate_the_same(run, tmp_path):
    quote, out = CASES / "wy-2022-mixed.json", tmp_path / "fleet.xlsx"
    assert run("schedule", out, "--quote", quote)[0] == 0
    assert run("rate", quote, "--schedule", out)[1] == run("rate", quote)[1]


def test_unusable_input_gets_one_message_and_leaves_no_file(run, saved, tmp_path):
    quote, blank, out = saved(document(fleet_size=1)), tmp_path / "blank.csv", tmp_path / "out.csv"
    run("schedule", blank)
    for arguments, said in [
        (("import", blank), "blank.csv: lists no vehicles"),
        (("import", quote), "quote.json: is JSON"),
        (("import", tmp_path / "lost.xlsx"), "lost.xlsx: cannot be read"),
        (("import", CLEAN, "--use", "fun"), "--use"),
        (("rate", quote, "--use", "retail"), "no use without --schedule"),
        (("rate", quote, "--schedule", CLEAN, "--csv", out), "fleet_size: is 1, below the 3"),
        (("schedule", tmp_path / "out.pdf"), "must end in .xlsx or .csv"),
    ]:
        status, printed, error = run(*arguments)
        assert (status, printed, error.count("\n")) == (2, "", 1)
        assert said in error
    assert not list(tmp_path.glob("out.*"))


@pytest.mark.parametrize("name", ["张三", "北京运输公司", "ABC物流"])
def test_a_quote_file_in_gbk_is_refused_and_not_misread(run, tmp_path, name):
    path = tmp_path / "quote.json"
    path.write_bytes(json.dumps(document(insured=name), ensure_ascii=False).encode("gbk"))
    assert "line 1: is in an unknown encoding; save it as UTF-8" in run("rate", path)[2]


def test_a_plain_csv_file_loads_no_library_that_it_does_not_need():
    imported = fleetrate("import", CLEAN, python=("-X", "importtime")).stderr
    assert "app.schedule.reader" in imported
    assert not re.search("PySide6|pandas|calamine|ultravin|charset_normalizer", imported)
