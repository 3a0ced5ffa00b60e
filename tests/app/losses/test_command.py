import json

import pytest

from app.cli import main
from app.quote_files.quote_reader import read_quote
from tests.app.losses.test_reader import RUNS
from tests.quotes import ROOT

UNCLEAR = "Claim,Date of loss,Coverage,Incurred\n1,3/1/2025,PD,500\n2,4/1/2025,BI,70\n"


@pytest.fixture
def quote(tmp_path):
    fields = json.loads((ROOT / "examples" / "contractor.json").read_text(encoding="utf-8"))
    (tmp_path / "q.json").write_text(json.dumps(fields | {"effective": "2027-01-01"}))
    return tmp_path / "q.json"


@pytest.fixture
def losses(tmp_path, capsys):
    def run(content, *flags):
        (tmp_path / "run.csv").write_text(content)
        status = main(["losses", str(tmp_path / "run.csv"), *map(str, flags)])
        return status, "".join(capsys.readouterr())

    return run


def test_the_json_has_losses_as_in_a_quote(losses, quote):
    status, out = losses((RUNS / "plain.csv").read_text(), "--json")
    report = json.loads(out)
    assert (status, report["skipped"], report["problems"]) == (0, [], [])
    assert report["losses"][0] == {
        **{"date": "2024-03-15", "coverage": "liability", "indemnity": 15000.5, "expense": 1500},
        **{"claim": "C-1001", "row": 2},
    }
    fields = json.loads(quote.read_text()) | {"experience": {"losses": report["losses"]}}
    quote.write_text(json.dumps(fields))
    assert len(read_quote(quote).experience.losses) == 4


def test_a_quote_takes_a_run_only_once_it_is_settled(losses, quote):
    saving = ("--quote", quote, "--save", quote)
    report = json.loads(losses(UNCLEAR, "--json")[1])
    assert [each["row"] for each in report["losses"] + report["problems"]] == [3, 2]
    status, out = losses(UNCLEAR, *saving)
    assert (status, "row 2: Is PD" in out) == (2, True)
    status, out = losses(UNCLEAR, *saving, "--coverage", "pd=physical_damage")
    assert (status, "--years" in out, read_quote(quote).experience) == (2, True, None)
    for _ in range(2):
        assert losses(UNCLEAR, *saving, "--coverage", "PD=collision", "--years", 1)[0] == 0
    experience = read_quote(quote).experience
    assert [each.coverage for each in experience.losses] == ["physical_damage", "liability"]
    assert experience.years == 1


def test_no_losses_is_the_users_statement(losses, quote):
    clean, saving = "Policy period 1/1/2022 - 1/1/2026\nNo losses\n", ("--quote", quote, "--save")
    assert json.loads(losses(clean, "--json")[1])["no_losses"] is True
    assert losses(clean, *saving, quote)[0] == 2
    assert losses(clean, *saving, quote, "--no-losses")[0] == 0
    assert read_quote(quote).experience.losses == ()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("Year,Make,Cost new\n2020,Ford,40000\n", "is not a loss run"),
        ("Claim,Date of loss,Paid\n", "lists no claims"),
        ("", "is empty"),
        ("Claim,Date of loss,Paid\n" + "1,1/1/24,5\n" * 50_001, "limit of 50,000"),
    ],
    ids=["schedule", "headings", "empty", "long"],
)
def test_unusable_files(losses, content, cause):
    status, out = losses(content)
    assert (status, "run.csv" in out, cause in out) == (2, True, True)
