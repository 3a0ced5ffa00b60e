import json

import pytest

from tests.company import done, refused, written
from tests.engine.extras.test_extras import INTERCHANGE, extra
from tests.pdfs import pdf_text
from tests.quotes import document, rate, vehicle


def test_changes_are_priced_saved_and_cancelled(tmp_path, saved):
    path = saved(document())
    one, two = rate().total, rate(vehicle(), vehicle("7391")).total
    car = written(
        tmp_path, [["Unit", "Class code", "Year", "Cost new"], ["2", "7391", 2023, 48000]]
    )
    recorded = ("--recount", "--save", path)
    added = done("change", path, "--on", "2026-03-29", "--add", car, *recorded, "--json")
    assert added["changes"][0]["amount"] == round((two - one) * 292 / 365)
    done("change", path, "--on", "2026-11-03", "--remove", "2", *recorded)
    account = done("cancel", path, "--on", "2026-11-03", "--pdf", tmp_path / "out.pdf", "--json")
    assert [each["amount"] for each in account["changes"]][1] == -round((two - one) / 5)
    assert account["cancellation"]["return_premium"] == round(one / 5)
    text = pdf_text(tmp_path / "out.pdf")
    for words in ("Cancellation worksheet", "Add unit 2", "Drop unit 2", f"{one:,} × 73 ÷ 365"):
        assert words in text


def test_a_change_can_be_a_setting_or_another_file(tmp_path, saved):
    other = tmp_path / "other.json"
    other.write_text(json.dumps(document(coverages={"liability_limit": 500_000})))
    change = ("change", saved(document()), "--on", "2026-01-15", "--json")
    by_setting = done(*change, "--set", "liability_limit=500000")
    assert by_setting == done(*change, "--to", other)
    assert by_setting["written"] == rate(coverages={"liability_limit": 500_000}).total


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        (["cancel", "--on", "2027-01-16"], "quote.json: 01/16/2027 is outside the term"),
        (["cancel", "--on", "2027-02-29"], "--on: must be a date"),
        (["cancel"], "--on: give the date"),
        (
            ["cancel", "--on", "2026-02-01", "--expired-premium", "9"],
            "needs the date of the notice",
        ),
        (["change", "--on", "2026-01-14", "--remove", "1"], "outside the term"),
        (["change", "--on", "2026-02-01"], "Nothing is changed"),
        (["change", "--on", "2026-02-01", "--remove", "9"], "has 0 items"),
        (["change", "--on", "2026-02-01", "--set", "lcm=2"], "--set: the key"),
        (["audit", "--past", "-5"], "--past: must not be negative"),
    ],
)
def test_unusable_input_leaves_no_file(tmp_path, saved, arguments, error):
    pdf = tmp_path / "out.pdf"
    assert error in refused(arguments[0], saved(document()), *arguments[1:], "--pdf", pdf)
    assert not pdf.exists()


def test_an_audit_takes_flags_over_the_quotes_own_figures(tmp_path, saved):
    terms = {"months_in_business": 24, "premium_year_before": 1_500_000, "past": 1}
    path = saved(
        document(*[vehicle("33229")] * 5, audit=terms, coverages={"medical_payments": None})
    )
    flags = ("--premium-quarter-before", "1,400,000", "--past", "10000000", "--estimated", "12000k")
    result = done(
        "audit", path, *flags, "--audited", "$15,000,000", "--pdf", tmp_path / "a.pdf", "--json"
    )
    assert (result["rate"], result["audited"][0]["premium"]) == ("14.5000", 2_175_000)
    assert "$2,175,000" in pdf_text(tmp_path / "a.pdf")
    assert "trip-leased" in done("audit", path, *flags, "--mainly-trip-leased")


@pytest.mark.parametrize(
    ("bought", "error"),
    [
        (extra("towing", {}), r'extras[0] (id "x1"), coverage: must be one of'),
        (extra("tapes", {"autos": "3"}), 'autos: must be a whole number, not "3"'),
        (extra("tapes", {"autos": -3}), "autos: must not be negative"),
        (extra("tapes", {"count": 3}), "count: is not a field of tapes, which takes autos"),
        (extra("antique", {"peril": "flood"}), "peril: must be one of"),
        (extra("dealer_damage", {"deductible": "high"}), "must be an amount, or a pair"),
    ],
)
def test_a_faulty_additional_coverage_is_unusable(saved, bought, error):
    assert error in refused("rate", saved(document(extras=[bought])))


def test_additional_coverages_are_on_every_document(tmp_path, saved):
    bought = [
        extra("trailer_interchange", INTERCHANGE),
        extra("snowmobile_liability", {"count": 1}),
    ]
    scenario = {
        "name": "Tapes",
        "changes": [{"put_extra": extra("tapes", {"id": "t", "autos": 2})}],
    }
    path = saved(document(vehicles=[], extras=bought, scenarios=[scenario]))
    assert done("rate", path, "--pdf", tmp_path / "q.pdf").startswith(
        "Total premium $725 (leaves out 1"
    )
    text = " ".join(pdf_text(tmp_path / "q.pdf").split())
    for words in ("terminal zone Pacific", "CA 20 32", "excluding the passenger hazard", "1.981"):
        assert words in text
    assert "Zone factor: CA-2022-RCP1" in done("rate", path)
    assert done("compare", path, "--json")["scenarios"][0]["change"] == 18
    assert "Tapes, records and discs" in done("compare", path)
