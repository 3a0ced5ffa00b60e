import json
from decimal import Decimal

import pytest
from hypothesis import HealthCheck, given, settings

from app.company.setting_changes import add_manual, put_setting
from app.exports.json_report import json_report
from app.quote_files.saved_quote import read_saved, save_quote
from engine.manuals.company import Multiplier
from engine.premiums.rating import rate_quote
from engine.set_up.company_tables import OwnManual
from tests.company import done, rated, refused, run
from tests.pdfs import pdf_text
from tests.quotes import FORMATS, document
from tests.strategies import quotes


@settings(max_examples=50, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(quotes())
def test_a_saved_quote_keeps_every_figure(tmp_path, quote):
    result = rate_quote(quote)
    save_quote(tmp_path / "quote.json", result)
    saved = read_saved(tmp_path / "quote.json")
    kept = saved.as_quoted(saved.rate())
    assert list(kept.lines) == list(result.lines)
    assert json_report(kept) | {"notices": []} == json_report(result) | {"notices": []}


@pytest.fixture
def quoted(tmp_path):
    put_setting(Multiplier(Decimal("1.5")))
    save_quote(tmp_path / "quote.json", rated(lcm=None))
    put_setting(Multiplier(Decimal(3)))
    return tmp_path / "quote.json"


def test_the_command_line_gives_now_beside_as_quoted(quoted, tmp_path):
    then, now = (rated(lcm=lcm).total for lcm in ("1.5", "3"))
    result = done("rate", quoted, "--json")
    assert (result["total"], result["as_quoted"]["total"]) == (now, then)
    assert f"${then:,}. Now: ${now:,}" in run("rate", quoted)[2]
    done("rate", quoted, "--as-quoted", "--pdf", tmp_path / "then.pdf")
    assert "premiums as quoted on" in pdf_text(tmp_path / "then.pdf")
    assert (
        done("cancel", quoted, "--on", "2026-01-15", "--json")["cancellation"]["return_premium"]
        == then
    )


def test_premiums_are_not_shown_for_a_quote_that_was_edited_elsewhere(quoted, saved):
    quoted.write_text(quoted.read_text().replace("48000", "96000"))
    assert "as_quoted" not in done("rate", quoted, "--json")
    assert "keeps no premiums" in refused("rate", saved(document()), "--as-quoted")


@pytest.mark.parametrize(
    "damage",
    [
        lambda record: record["figures"][0].update(value="161"),
        lambda record: record["figures"][0].update(value="NaN"),
        lambda record: record["lines"].pop(),
        lambda record: record.update(lines=["rated *9|liability"] * 4),
        lambda record: record.update(vehicles=7),
    ],
)
def test_damaged_premiums_are_reported_and_the_quote_still_rates(quoted, damage):
    content = json.loads(quoted.read_text())
    damage(content["as_quoted"])
    quoted.write_text(json.dumps(content))
    assert "saved premiums are damaged" in done("rate", quoted, "--json")["notices"][-1]
    assert "damaged" in refused("rate", quoted, "--as-quoted")


def test_a_quote_opens_on_a_laptop_that_lacks_its_manual(tmp_path, monkeypatch):
    add_manual(OwnManual("WY-2030", "Wyoming, 2030", "Wyoming", "2022", based_on="WY-2022"))
    result = rated(manual="WY-2030")
    save_quote(tmp_path / "quote.json", result)
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "another"))
    now = done("rate", tmp_path / "quote.json", "--json")
    assert (now["complete"], now["as_quoted"]["total"]) == (False, result.total)
    assert "WY-2030 is not on this computer" in now["notices"][0]


def test_format_1_opens_with_its_premiums():
    result = done("rate", FORMATS / "quote-1-as-quoted.json", "--as-quoted", "--json")
    assert (result["total"], result["complete"]) == (1738, True)


def test_a_change_is_priced_on_the_tables_that_the_policy_was_quoted_on(
    quoted, tmp_path, monkeypatch
):
    change = ("change", quoted, "--on", "2026-01-15", "--remove", "1")
    account = done(*change, "--json")
    assert (account["changes"][0]["amount"], account["written"]) == (-rated(lcm="1.5").total, 0)
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "another"))
    assert "quoted on are not on this computer" in refused(*change)
