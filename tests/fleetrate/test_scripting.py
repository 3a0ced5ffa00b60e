import doctest
import os
import subprocess
import sys
from datetime import date
from decimal import Decimal

import pytest

import fleetrate
from app.company.setting_changes import put_setting
from app.quote_files.saved_quote import save_quote
from engine.manuals.company import Multiplier
from tests.quotes import ROOT, document, entered, rate, vehicle


def test_the_examples_in_the_docs_run(monkeypatch):
    monkeypatch.chdir(ROOT)
    outcome = doctest.testfile(
        str(ROOT / "docs" / "scripting.md"), module_relative=False, encoding="utf-8"
    )
    assert (outcome.failed, outcome.attempted > 10) == (0, True)


def test_it_rates_on_the_companys_tables_or_as_quoted(saved):
    path = saved(document(lcm=None))
    save_quote(path, fleetrate.rate(path))
    put_setting(Multiplier(Decimal(2)))
    assert fleetrate.rate(str(path)).total == rate(lcm=2).total
    assert fleetrate.rate(path, as_quoted=True).total == rate().total


def test_a_referred_premium_is_missing_and_never_zero(saved):
    result = fleetrate.rate(saved(document(coverages={"collision_deductible": 123})))
    table = fleetrate.lines(result).set_index("coverage")
    assert table.premium.isna().tolist() == [False, False, True, False]
    assert (table.premium.sum(), "123" in table.reason["collision"]) == (result.total, True)


def test_a_change_takes_pythons_own_values_and_keeps_a_judgment_to_its_terms(saved):
    path = saved(document(vehicle(judgment=entered(7000, "liability", kind="premium"))))
    quote = fleetrate.changed(path, lcm=1.15, effective=date(2026, 3, 1))
    assert (str(quote.lcm), fleetrate.rate(quote).complete) == ("1.15", True)
    assert not fleetrate.rate(fleetrate.changed(quote, liability_limit=3_000_000)).complete


@pytest.mark.parametrize(
    ("fields", "error"),
    [
        ({"limit": 5}, "limit: must be one of"),
        ({"liability_limit": -5}, "liability_limit: must not be negative"),
        ({"fleet_size": 0}, "fleet_size: is 0, below"),
    ],
)
def test_an_unusable_value_is_named(saved, fields, error):
    with pytest.raises(fleetrate.InputError, match=error):
        fleetrate.changed(saved(document()), **fields)
    with pytest.raises(fleetrate.InputError, match=error):
        fleetrate.compare(saved(document()), **{name: [x] for name, x in fields.items()})


@pytest.mark.parametrize("own", ["app.py", "engine/__init__.py", "ui.py"])
@pytest.mark.parametrize("first", ["", "import {}"])
def test_a_file_that_hides_one_of_our_packages_is_named(tmp_path, own, first):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).touch()
    name = own.split("/")[0].removesuffix(".py")
    (tmp_path / "mine.py").write_text(f"{first.format(name)}\nimport fleetrate")

    def run(*flags):
        command = [sys.executable, *flags, tmp_path / "mine.py"]
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)

    assert f"{tmp_path / own} hides it" in run().stderr
    assert first or run("-P").returncode == 0


def test_one_value_several_files_and_a_wrong_answer():
    path, schedule = ROOT / "examples" / "contractor.json", ROOT / "examples" / "schedule.csv"
    assert list(fleetrate.compare(path, liability_limit=2_000_000).total) == [9_380]
    imported = fleetrate.import_schedule([schedule, schedule], use="service", radius=100)
    assert imported.quote.vehicles[0].class_code == "01299"
    with pytest.raises(fleetrate.InputError, match=r"^industry: "):
        fleetrate.import_schedule(schedule, industry="excavation")
