"""A schedule's columns for the facts that a company's steps go by."""

import json
from decimal import Decimal

import pytest

from app.editing.history import Draft
from app.schedule.export import schedule_bytes
from app.schedule.reader import read_schedule
from app.schedule.updates import updated
from engine.quotes.quote import Quote, Vehicle
from tests.company import done, rated
from tests.own_plan import INDUSTRY, YEARS
from tests.quotes import document, vehicle

SCHEDULE = """Unit,Year,Class code,Cost new,NAICS Code,Years in Business
1,2023,01183,48000,484110,0
2,2023,01183,48000,,12
3,2023,01183,48000,#N/A,-
"""


@pytest.fixture
def schedule(tmp_path):
    (path := tmp_path / "fleet.csv").write_text(SCHEDULE)
    return path


@pytest.fixture
def steps():
    done("company", "add-step", "Industry", INDUSTRY)
    done("company", "add-step", "Years", YEARS)


def test_a_column_is_a_fact_only_where_the_company_has_it(schedule):
    assert not any(each.facts for each in read_schedule(schedule).vehicles)


def test_facts_are_read_and_rated_on_the_bulk_path(schedule, steps, tmp_path):
    read = done("import", schedule, "--json")
    facts = [{"naics": "484110", "years_in_business": 0}, {"years_in_business": 12}, None]
    assert [each.get("facts") for each in read["vehicles"]] == facts
    assert [(each["row"], each["field"]) for each in read["problems"]] == [(4, "facts.naics")]
    own = {"naics": "238220", "years_in_business": 5}
    (quote := tmp_path / "quote.json").write_text(json.dumps(document(facts=own)))
    total = rated(*(vehicle(facts=each) for each in facts), facts=own).total
    assert f"${total:,}" in done("rate", quote, "--schedule", schedule, "--csv", tmp_path / "o.csv")


def test_a_column_may_be_a_field_and_a_fact(tmp_path):
    (path := tmp_path / "step.csv").write_text("use,liability\nRetail,1.1\nFarm,0.9\n")
    done("company", "add-step", "Use", path)
    path.write_text("Unit,Year,Body,GVW,Use,Radius\n1,2023,Box truck,15000,Retail,Local\n")
    (found,) = read_schedule(path).vehicles
    assert (found.class_code[:2], found.facts) == ("22", (("use", "Retail"),))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_an_export_comes_back_whole_where_no_step_asks(tmp_path, kind):
    facts = (("naics", "011110"), ("radius", "None"), ("score", Decimal("2.5")), ("tier", "=A"))
    vehicles = [
        Vehicle("1", "01183", 2023, 48_000, facts=facts),
        Vehicle("2", "01183", 2023, 9_000),
    ]
    (path := tmp_path / f"out.{kind}").write_bytes(schedule_bytes(vehicles, kind))
    assert [each.facts for each in read_schedule(path).vehicles] == [facts, ()]


def test_a_later_schedule_changes_only_the_facts_that_it_gives(tmp_path, steps):
    vin, path = "1FTFW1E50PFA00001", tmp_path / "later.csv"
    path.write_text(f"Unit,Year,VIN,NAICS\n1,2023,{vin},484110\n")
    old = Vehicle("1", "01183", 2023, vin=vin, facts=(("naics", "1"), ("score", 3)))
    update = updated(Draft(Quote(vehicles=(old,))), read_schedule(path))
    assert update.draft.quote.vehicles[0].facts == (("naics", "484110"), ("score", 3))
    assert "NAICS code 1 → 484110" in update.changes[0].message
