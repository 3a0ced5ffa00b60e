import json
import shutil
import sqlite3
from contextlib import closing
from decimal import Decimal

import pytest

from app.company.current import company_path, current_library
from app.company.setting_changes import drop_setting, put_setting
from app.words.values import BadValueError
from engine.checks.catalog import checks_of
from engine.manuals.company import MinimumLimits, Multiplier
from engine.quotes.coverage import Coverage
from tests.company import done, rated
from tests.quotes import FORMATS, ROOT

WYOMING = MinimumLimits("Wyoming", 50_000, 100_000, 25_000)


def versions(folder):
    done("company", "export", folder / "ours.fleetrate")
    with closing(sqlite3.connect(company_path())) as database:
        stored = database.execute("PRAGMA user_version").fetchone()[0]
    return stored, json.loads((folder / "ours.fleetrate").read_text())["company_format"]


def messages(**fields):
    return [check.message for check in checks_of(rated(**fields))]


def test_the_companys_minimum_replaces_the_built_in_one():
    bought = {"liability_limit": 100_000}
    put_setting(WYOMING)
    assert "50/100/25, which takes a single limit of $125,000" in messages(coverages=bought)[0]
    assert "250/500/10" in messages(coverages=bought, manual="MI-2020")[0]
    drop_setting(WYOMING)
    assert messages(coverages=bought) == []


@pytest.mark.parametrize("amounts", [(25, 50, 20), (100_000, 50_000, 20_000)])
def test_limits_that_make_no_sense_are_refused(amounts):
    with pytest.raises(BadValueError):
        put_setting(MinimumLimits("Wyoming", *amounts))


def test_a_file_is_version_2_only_while_it_holds_something_new(tmp_path):
    put_setting(Multiplier(Decimal("1.5")))
    assert versions(tmp_path) == (1, 1)
    put_setting(WYOMING)
    assert versions(tmp_path) == (2, 2)
    drop_setting(WYOMING)
    assert versions(tmp_path) == (2, 1)  # the history still has them


def test_the_version_2_samples_open(home, tmp_path):
    done("company", "import", FORMATS / "company-2.fleetrate")
    assert current_library().company.minimum_limits == (WYOMING,)
    assert versions(tmp_path) == (2, 2)
    shutil.copy(FORMATS / "company-2.db", company_path())
    assert "Minimum limits set: Wyoming" in done("company", "history")


def test_rate_says_both_multipliers():
    example = ROOT / "examples" / "contractor.json"
    put_setting(Multiplier(Decimal("1.550")))
    put_setting(Multiplier(Decimal("1.70"), "Michigan"))
    put_setting(Multiplier(Decimal("1.70"), "", Coverage.UNINSURED_MOTORISTS))
    assert done("rate", example, "--json")["checks"] == []
    put_setting(Multiplier(Decimal("1.80")))
    assert "multiplier 1.55, in place of the company's 1.80" in done("rate", example)
    report = done("rate", example, "--json")
    assert (report["total"], [c["code"] for c in report["checks"]]) == (8_629, ["own_multiplier"])
