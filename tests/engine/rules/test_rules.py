import os
import re
from decimal import Decimal
from pathlib import Path

import pytest
from msgspec.structs import replace

from app.quote_files.quote_reader import parse_quote
from engine.checks.catalog import RULES
from engine.extras.catalog import offered
from engine.manuals.company import MULTIPLIER, Multiplier
from engine.manuals.library import shipped_library
from engine.manuals.table import holds_loss_costs, is_territory_table
from engine.plans import PLANS
from engine.premiums.rating import rate_quote
from engine.quotes.coverage import Coverage
from engine.rules.edition import Edition
from engine.rules.formulas import formulas
from engine.rules.links import rule_of_check, rule_of_class, rule_of_line, rule_of_step
from engine.rules.rate_coverage import coverage_of
from engine.rules.rule_book import rule_book
from engine.working.expression import given, leaves
from tests.own_plan import library_with, step_of
from tests.quotes import CASES, rate, vehicle

MANUALS = shipped_library().by_id
FILINGS = os.environ.get("FLEETRATE_FILINGS")
QUOTES = sorted(path for path in CASES.glob("*.json") if "expected" not in path.name)


def rated(path, library=None, **changes):
    quote = parse_quote(path.read_text(encoding="utf-8"), path.name)
    return rate_quote(replace(quote, **changes), library=library)


def said(manual, number):
    return {each.on: each for each in rule_book(MANUALS[manual]).rules[number].says}


def printed(edition, number):
    return {each.title: each.words for each in formulas(edition, number)}


@pytest.mark.parametrize("manual", MANUALS.values(), ids=MANUALS)
def test_each_table_is_in_one_rule_and_each_coverage_has_a_formula(manual):
    rules = rule_book(manual).rules
    held = [table for rule in rules.values() for table in rule.tables]
    assert sorted(held) == sorted(t for t in manual.sources if not is_territory_table(t))
    assert not rules["A"].tables
    titles = [title for number in rules for title in printed(Edition(manual), number)]
    assert [x.title for x in offered(manual) if not any(x.title in t for t in titles)] == []
    assert len({rule.title for rule in rules.values()}) == len(rules)


def test_a_rule_is_its_plans_and_stands_in_elsewhere():
    assert "Rounding" in said("WY-2020", "11")
    assert "Rounding" not in said("WY-2022", "211")
    assert not said("WY-2022", "211")["Renewal exception"].stands_in
    assert said("MI-2020", "11")["Return premium"].stands_in
    assert said("WY-2022", "240")["Owner-driver"].stands_in
    assert not said("WY-2020", "40")["Owner-driver"].stands_in
    assert "Rule 225" in said("WY-2022", "223")["Radius"].text
    # A state's law and forms never stand in for another's.
    assert "Required" not in said("MI-2020", "97")
    assert "Loss costs" in said("WY-2020", "97").keys() - said("MI-2020", "97").keys()


def test_a_formula_follows_the_plan_and_the_companys_steps(monkeypatch):
    assert printed(Edition(MANUALS["WY-2020"]), "22")["Collision: trucks and tractors"] == (
        "Loss cost × (Primary class factor [23] + Secondary class factor [23]) × Fleet factor° × "
        "Age factor [101] × (Cost new factor [101] − Deductible factor [98]) × Loss cost multiplier"
    )
    monkeypatch.setattr(type(PLANS["2022"]), "medical_payments", lambda *_: (given("Luck", 1),))
    library = library_with(step_of("Tenure", "Years,Medical payments;0 or greater,1.1"))
    assert printed(Edition.of(library, "WY-2022", None), "222")["Medical payments"] == (
        "Loss cost × Luck × Tenure factor × Loss cost multiplier"
    )


@pytest.mark.parametrize("path", QUOTES, ids=lambda path: path.stem)
def test_a_rated_lines_factors_are_in_its_rules_formulas_and_each_step_has_a_rule(path):
    result = rated(path)
    manual = result.policy.manual
    lines = [(x, found.vehicle_class) for found in result.vehicles for x in found.lines]
    for line, rated_as in [*lines, *((found.line, None) for found in result.extras)]:
        assert all(rule_of_step(manual, x, line, rated_as) for x in leaves(line.expression))
        rule = rule_of_line(manual, line, rated_as)
        if line.premium is not None and line.status != "judgment" and rated_as:
            words = " ".join(printed(Edition(manual), rule.number).values())
            steps = (x.name for x in line.figures if x.citation and "$" not in x.name)
            assert [name for name in steps if name not in words] == []


@pytest.mark.parametrize("path", QUOTES, ids=lambda path: path.stem)
def test_a_pages_rate_takes_the_multiplier_that_its_line_takes(path):
    values = {coverage: Decimal(at) for at, coverage in enumerate(Coverage, 2)}
    library = library_with(multipliers=tuple(Multiplier(v, "", c) for c, v in values.items()))
    result = rated(path, library, lcm=None)
    manual, checked = result.policy.manual, 0
    for line in result.lines:
        taken = [figure.value for figure in line.figures if figure.name == MULTIPLIER]
        for cell in (x.citation for x in line.figures if x.citation and x.name == "Loss cost"):
            table = manual.table(cell.table)
            if taken and holds_loss_costs(cell.table):
                row = next(n for n in range(len(table.rows)) if table.row_name(n) == cell.row)
                coverage = coverage_of(manual, table, row, table.columns.index(cell.column))
                assert values[coverage] == taken[0], cell
                checked += 1
    assert checked


@pytest.mark.parametrize(
    ("manual", "code", "classed", "priced"),
    [
        ("WY-2022", "01183", "223", "222"),
        ("WY-2022", "7391", "231", "232"),
        ("WY-2022", "6153", "240", "239"),
        ("WY-2022", "40321", "223", "225"),
        ("WY-2020", "7381", "32", "32"),
    ],
)
def test_a_class_and_its_liability_lead_to_their_rules(manual, code, classed, priced):
    (found,) = rate(vehicle(code), manual=manual).vehicles
    manual, rated_as = MANUALS[manual], found.vehicle_class
    assert rule_of_class(manual, rated_as).number == classed
    assert rule_of_check(manual, "class_disagrees", "gvw", rated_as).number == classed
    assert rule_of_line(manual, found.line(Coverage.LIABILITY), rated_as).number == priced


def test_the_rules_name_only_checks_that_exist():
    named = {c for each in shipped_library().rules for rule in each.rules for c in rule.checks}
    assert named <= RULES.keys()
    manual = MANUALS["WY-2022"]
    assert rule_of_check(manual, "limit_below_minimum", "liability_limit").number == "300"
    assert rule_of_check(manual, "limit_below_minimum", "uninsured_motorists").number == "297"


@pytest.mark.skipif(not FILINGS, reason="set FLEETRATE_FILINGS to a folder of the filings' text")
def test_no_run_of_eight_words_is_a_filings():
    def runs(text):
        words = re.findall(r"[a-z0-9]+", re.sub("</?u>", "", text.lower()))
        return {" ".join(words[at : at + 8]) for at in range(len(words) - 7)}

    theirs = runs(" ".join(path.read_text("utf-8") for path in Path(FILINGS).glob("*.txt")))
    rules = (rule for chapter in shipped_library().rules for rule in chapter.rules)
    ours = runs(" ".join(each.text for rule in rules for each in rule.says))
    assert theirs
    assert not ours & theirs
