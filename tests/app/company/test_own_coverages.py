"""A company's own coverages and forms."""

import json
from datetime import date
from decimal import Decimal

import pytest
from msgspec.structs import replace

from app.company.current import current_library
from app.company.setting_changes import put_setting
from app.quote_files.quote_writer import quote_bytes
from app.words.values import BadValueError
from engine.book.rating import rate_book
from engine.lines.notices import notices, required_forms
from engine.manuals.own_plan import CompanyCoverage, CompanyForm
from engine.premiums.rating import rate_like
from engine.quotes.coverage import Coverage
from engine.what_ifs.what_if import WhatIf
from engine.working.expression import whole_dollars
from tests.company import done, rated, refused
from tests.own_plan import INDUSTRY, step_of
from tests.pdfs import pdf_text
from tests.quotes import FORMATS, document, vehicle

FLEET = (vehicle(), vehicle("7391", id="2"), vehicle("68199", id="3"))
PLUS = CompanyCoverage("Plus", "percent", Decimal("12.5"), of=("collision", "non_ownership"))
TOWING = CompanyCoverage("Towing", "vehicle", Decimal(15))
NON_OWNERSHIP = {"coverage": "non_ownership", "employees": 10}


def bought(own, **fields):
    return {"id": own.name, "coverage": own.coverage, **fields}


@pytest.mark.parametrize(
    ("own", "fields", "year", "fifth"),
    [
        (CompanyCoverage("Flat", "flat", Decimal(250)), {}, 250, 50),
        (
            CompanyCoverage("Cost", "flat", Decimal(250), rated_with=Coverage.COLLISION),
            {},
            500,
            100,
        ),
        (TOWING, {}, 30, 6),
        (replace(TOWING, on_trailers=True, minimum=Decimal(20)), {}, 45, 20),
        (CompanyCoverage("Each", "unit", Decimal("2.5"), unit="driver"), {"count": 9}, 23, 5),
        (CompanyCoverage("Each", "unit", Decimal("2.5"), unit="driver"), {}, None, None),
    ],
)
def test_each_basis_for_a_year_and_a_short_term(own, fields, year, fifth):
    put_setting(own)
    terms = {"lcm": "2", "extras": [bought(own, **fields)]}
    results = (rated(*FLEET, **terms), rated(*FLEET, **terms, expiration="2026-03-29"))
    assert [each.extras[0].line.premium for each in results] == [year, fifth]
    assert results[0].extras[0].name == own.name


@pytest.mark.parametrize("expiration", [None, "2026-03-29"])
def test_a_percentage_is_of_the_premiums_on_every_path(expiration):
    put_setting(PLUS)
    result = rated(*FLEET, lcm="2", extras=[bought(PLUS), NON_OWNERSHIP], expiration=expiration)
    base = result.by_coverage["collision"].premium + result.extras[1].line.premium
    assert result.extras[0].line.premium == whole_dollars(base * Decimal("0.125"))
    assert result.extras[0].line.status == "indicative"
    assert rate_book(result.quote, library=current_library()).subtotal == result.subtotal
    changed = replace(result.quote.coverages, collision_deductible=5_000)
    again = rate_like(result, replace(result.quote, coverages=changed))
    assert again.extras[0].line.premium < result.extras[0].line.premium
    assert WhatIf(result).outcome({"collision_deductible": 5_000}).total == again.subtotal


def test_a_percentage_of_a_referred_line_is_referred_whatever_its_minimum():
    put_setting(replace(PLUS, minimum=Decimal(50)))
    line = rated(vehicle(cost_new=None), extras=[bought(PLUS)]).extras[0].line
    assert (line.premium, "collision premium" in line.reason) == (None, True)


def test_a_step_may_reach_it():
    put_setting(TOWING)
    put_setting(step_of("Size", "fleet_size,Towing;1+,3", [TOWING]))
    assert rated(extras=[bought(TOWING)]).extras[0].line.premium == 45


def test_an_entered_premium_holds_only_for_its_count_of_vehicles():
    put_setting(TOWING)
    first = rated(extras=[bought(TOWING, judgment={"premium": 99, "reason": "Agreed"})])
    more = rate_like(first, replace(first.quote, vehicles=first.quote.vehicles * 2))
    assert first.extras[0].line.premium == 99
    assert "vehicles 1, now 2" in more.extras[0].line.reason


def test_it_follows_mid_term_changes_and_a_cancellation(saved):
    put_setting(replace(TOWING, rate=Decimal(365)))
    put_setting(replace(PLUS, rate=Decimal(100)))
    extras = [bought(TOWING), bought(PLUS)]
    path = saved(document(*FLEET, extras=extras))
    year, after = (rated(*each, extras=extras, fleet_size=2).total for each in (FLEET, FLEET[1:]))
    done("bind", path, "--save", path)
    put_setting(TOWING)
    changed = done("change", path, "--on", "2026-03-29", "--remove", "1", "--save", path, "--json")
    assert changed["changes"][0]["amount"] == round((after - year) * 4 / 5)
    cancelled = done("cancel", path, "--on", "2026-11-03", "--json")
    assert cancelled["cancellation"]["return_premium"] == round(after / 5)


def test_a_laptop_that_lacks_it_refers_the_line(saved, monkeypatch, tmp_path):
    put_setting(TOWING)
    result = rated(extras=[bought(TOWING)])
    path = saved(json.loads(quote_bytes(result.quote)))
    assert json.loads(path.read_text())["format"] == 2
    done("company", "export", shared := tmp_path / "ours.fleetrate")
    monkeypatch.setenv("FLEETRATE_HOME", str(tmp_path / "other"))
    (line,) = done("rate", path, "--json")["extras"]
    assert (line["name"], line["status"]) == ("Towing", "referred")
    done("company", "import", shared)
    assert done("rate", path, "--json")["total"] == result.total
    assert "count" in refused("rate", saved(document(extras=[bought(TOWING, count="two")])))


@pytest.mark.parametrize(
    "own",
    [
        replace(TOWING, name="Collision"),
        replace(TOWING, basis="unit"),
        replace(PLUS, of=()),
        replace(PLUS, rated_with=Coverage.LIABILITY),
        CompanyForm("AB 1", "Title", "towing"),
    ],
)
def test_one_that_could_not_be_rated_is_refused(own):
    with pytest.raises(BadValueError):
        put_setting(own)


def test_forms_go_always_or_with_a_coverage_by_state_and_date(saved, tmp_path):
    for part in (
        TOWING,
        CompanyForm("AB 1", "Common conditions", edition="01/25"),
        CompanyForm("AB 1", "Common conditions", edition="07/26", start=date(2026, 7, 1)),
        CompanyForm("AB 2", "Roadside help", TOWING.line_kind),
        CompanyForm("AB 3", "Deductible waiver", "collision"),
        CompanyForm("AB 4", "Michigan changes", state="Michigan"),
    ):
        put_setting(part)

    def own_forms(**fields):
        return [form for form in required_forms(rated(**fields)) if form.startswith("AB")]

    assert own_forms() == ["AB 1 (Ed. 01/25)", "AB 3"]
    later = {"effective": "2026-07-01", "coverages": {"collision_deductible": None}}
    assert own_forms(**later, extras=[bought(TOWING)]) == ["AB 1 (Ed. 07/26)", "AB 2"]
    done("rate", saved(document(extras=[bought(TOWING)])), "--pdf", pdf := tmp_path / "out.pdf")
    for words in ("Towing", "AB 2", "Roadside help", "Common conditions"):
        assert words in pdf_text(pdf)


def test_the_notice_of_naics_goes_where_the_company_has_such_a_step():
    done("company", "add-step", "Industry", INDUSTRY, "--from", "2026-07-01")
    before, after = (" ".join(notices(rated(effective=f"2026-0{m}-01"))) for m in (6, 7))
    assert ("NAICS" in before, "NAICS" in after, "heavy dumping" in after) == (True, False, True)


def test_the_stored_samples_open_whole():
    quote = FORMATS / "quote-2-own-plan.json"
    quoted = done("rate", quote, "--as-quoted", "--json")
    done("company", "import", FORMATS / "company-2-own-plan.fleetrate")
    now = done("rate", quote, "--json")
    assert (now["total"], now["complete"]) == (quoted["total"], True)
    assert now["forms"][-1] == quoted["forms"][-1] == "AB 10 (Ed. 07/26)"
