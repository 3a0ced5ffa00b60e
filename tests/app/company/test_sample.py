"""The sample company is marked wherever its figures go, and never mixes with a real set-up."""

import csv
from decimal import Decimal

import openpyxl
import pytest

import fleetrate
from app.company.current import company_path, current_library, draft_library, drafting
from app.company.publishing import publish
from app.company.setting_changes import put_setting
from app.quote_files.saved_quote import save_quote
from app.system.errors import InputError
from engine.manuals.company import INVENTED, Multiplier, Profile
from tests.company import done, run
from tests.pdfs import page_texts
from tests.quotes import ROOT

CHANGE = ("--on", "2027-07-01", "--set", "liability_limit=500000")


@pytest.fixture
def insurer():
    put_setting(Profile("Ridgeline Mutual"))
    put_setting(Multiplier(Decimal("1.2")))


@pytest.fixture
def quote(insurer, tmp_path):
    done("company", "load-sample", "--save", tmp_path / "sample.json")
    return tmp_path / "sample.json"


def check_marked(folder, *command, kinds=("pdf",)):
    """On standard output, in the JSON, and on each page, sheet and row."""
    assert INVENTED in done(*command, "--json")["notices"]
    assert INVENTED in done(*command)
    for kind in kinds:
        path = folder / f"{command[0]}.{kind}"
        done(*command, f"--{kind}", path)
        if kind == "pdf":
            parts = page_texts(path)
            # A renewal names the real rates of its new year, but takes no real letterhead.
            assert "Ridgeline" not in " ".join(parts).replace("Ridgeline Mutual rates of", "")
        elif kind == "xlsx":
            parts = [sheet["A1"].value for sheet in openpyxl.load_workbook(path)]
        else:
            parts = [row["warning"] for row in csv.DictReader(path.read_text().splitlines())]
        assert parts
        assert all(INVENTED in part for part in parts)


def test_its_quote_is_fully_rated_with_an_own_step(quote):
    result = fleetrate.rate(quote, strict=True)
    assert {line.status for line in result.lines} == {"rated"}
    steps = {figure.name: figure.value for figure in next(result.lines).figures}
    assert (steps["Loss cost"], steps["Years in business factor"]) == (200, Decimal("0.90"))
    assert set(fleetrate.lines(result)["warning"]) == {INVENTED}


def test_every_output_is_marked(quote, tmp_path):
    check_marked(tmp_path, "rate", quote, kinds=("pdf", "xlsx", "csv"))
    vary = ("--vary", "liability_limit=500000")
    check_marked(tmp_path, "compare", quote, *vary, kinds=("pdf", "xlsx"))
    check_marked(tmp_path, "impact", quote, "--after", "WY-2020", kinds=("pdf", "xlsx"))
    check_marked(tmp_path, "audit", quote, "--basis", "mileage")
    done("pages", "WY-2022", "--territory", "111", "--pdf", tmp_path / "page.pdf")
    assert all(INVENTED in page for page in page_texts(tmp_path / "page.pdf"))


def test_the_bulk_path_writes_the_same_marked_rows(quote, tmp_path):
    command = ("rate", quote, "--schedule", ROOT / "examples" / "schedule.csv", "--csv")
    assert INVENTED in done(*command, tmp_path / "bulk.csv")
    done(*command, tmp_path / "whole.csv", "--json")
    assert (tmp_path / "bulk.csv").read_bytes() == (tmp_path / "whole.csv").read_bytes()


def test_a_saved_quote_and_a_policy_keep_the_mark_without_it(quote, tmp_path):
    policy = tmp_path / "policy.json"
    done("bind", quote, "--save", policy)
    before = done("change", policy, *CHANGE, "--json")
    save_quote(quote, fleetrate.rate(quote))
    done("company", "remove-sample")
    for kept in (quote, policy):
        check_marked(tmp_path, "rate", kept, "--as-quoted", kinds=("pdf", "xlsx", "csv"))
    check_marked(tmp_path, "change", policy, *CHANGE)
    check_marked(tmp_path, "cancel", policy, "--on", "2027-07-01")
    check_marked(tmp_path, "renew", policy, kinds=("pdf", "xlsx"))
    assert done("change", policy, *CHANGE, "--json") == before
    now = done("rate", quote, "--json")
    assert (INVENTED in now["notices"], "invented. Now" in now["notices"][-1]) == (False, True)
    status, _, errors = run("change", policy, "--export-rates", tmp_path / "out.fleetrate")
    assert (status, "sample company" in errors) == (2, True)


def test_a_real_policy_is_changed_on_its_own_rates_under_the_sample(insurer, tmp_path):
    policy = tmp_path / "policy.json"
    done("bind", ROOT / "examples" / "contractor.json", "--save", policy)
    before = done("change", policy, *CHANGE, "--json")
    done("company", "load-sample")
    assert done("change", policy, *CHANGE, "--json") == before


def test_nothing_goes_in_or_out_of_the_real_set_up(quote, tmp_path):
    stored = company_path().read_bytes()
    for command in (
        ("tables", "confirm", "MI-2020"),
        ("tables", "export", "WY-2022", "LC-liability", tmp_path / "out.csv"),
        ("tables", "export", "WY-2022", "all", tmp_path / "out.xlsx"),
        ("company", "export", tmp_path / "out.fleetrate"),
        ("company", "revert", 1),
        ("company", "lock"),
    ):
        status, _, errors = run(*command)
        assert (status, "remove-sample" in errors) == (2, True), command
    done("company", "remove-sample")
    assert (company_path().read_bytes(), list(tmp_path.glob("out.*"))) == (stored, [])
    assert current_library().company.profile.name == "Ridgeline Mutual"
    assert not current_library().manual("WY-2022").is_invented


def test_a_draft_waits_until_the_sample_is_removed(insurer):
    with drafting():
        put_setting(Multiplier(Decimal("1.3")))
    done("company", "load-sample")
    with pytest.raises(InputError, match="sample company"):
        publish()
    assert draft_library().company.is_sample
    done("company", "remove-sample")
    publish()
    assert current_library().company.multipliers[0].value == Decimal("1.3")
