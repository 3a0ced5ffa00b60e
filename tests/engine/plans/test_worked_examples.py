"""The four worked examples of CA-2022-RCP1, with their hypothetical factors, and Rule 24.C.3."""

import pytest
from msgspec.structs import replace

from engine.manuals.company import Company
from engine.manuals.library import shipped_library
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Audit
from engine.set_up.company_tables import CellEdit, CompanyLibrary
from engine.terms.audit import rate_audit
from tests.engine.extras.test_extras import extra
from tests.quotes import entered, rate, vehicle

EXAMPLE = Audit("gross_receipts", 15, False, 1_500_000, 1_400_000, past=10_000_000, estimated=0)


def with_cells(quote, *cells):
    edits = [CellEdit("WY-2020", table, (row,), column, text) for table, row, column, text in cells]
    return rate_quote(quote, library=CompanyLibrary(shipped_library(), Company(), edits))


def test_a_liability_deductible_at_an_increased_limit_is_2986():
    bought = {"liability_limit": 500_000, "liability_deductible": 1000}
    truck = vehicle("33399", judgment=entered(2000, "liability"))
    result = with_cells(
        rate(truck, manual="WY-2020", coverages=bought).quote,
        ("23.B.5.c", "333", "Liability", "1.00"),
        ("98.A.1", "1,000", "Combined single limit, zone-rated", "0.963"),
        ("100.B", "500", "4. Zone-rated trucks, tractors and trailers", "1.53"),
    )
    assert result.vehicles[0].line("liability").premium == 2986


def test_the_trailer_interchange_minimum_is_6():
    fields = {"peril": "comprehensive", "limit": 9000, "radius": "intermediate"}
    bought = [extra("trailer_interchange", fields | {"trailers": 1, "days": 1})]
    result = with_cells(
        rate(manual="WY-2020", extras=bought, vehicles=[]).quote,
        (
            "24.B.2.b.(2)(b)(LC)",
            "1,000",
            "Intermediate, comprehensive or specified causes",
            "0.010",
        ),
        ("24.B.2.b.(2)(e)(ii)", "Mountain", "Comprehensive", "1.66"),
    )
    assert result.total == 6


def audited(codes=("33229",) * 5, manual="WY-2020", medical=None, **terms):
    result = rate(*map(vehicle, codes), manual=manual, coverages={"medical_payments": medical})
    return rate_audit(result, replace(EXAMPLE, **terms))


def test_gross_receipts_earn_2_175_000():
    audit = audited(estimated=12_000_000, audited=15_000_000)
    assert (audit.rate.value, audit.advance[0].premium) == (14.5, 1_740_000)
    assert (audit.earned[0].premium, audit.earned[0].status) == (2_175_000, "rated")
    assert audit.balance == 435_000


def test_mileage_earns_1_885_000():
    audit = audited(basis="mileage", past=5_000_000, audited=6_500_000, manual="WY-2022")
    assert (str(audit.rate.value), audit.earned[0].premium) == ("0.29", 1_885_000)
    assert audit.earned[0].status == "indicative"


def test_hire_and_rentals_to_carriers_count_at_15_percent():
    audit = audited(long_term_hire_premium=1_000_000, estimated=850_000, estimated_rented=1_000_000)
    assert audit.advance[0].premium == 160_000


def test_medical_payments_take_a_share_of_the_basic_limit_premium():
    terms = {"medical": 5000, "estimated": 10_000_000}
    assert audited(basic_limit_premium=800_000, **terms).advance[1].premium == 47_200
    assert audited(**terms).advance[1].status == "referred"


@pytest.mark.parametrize(
    ("terms", "why"),
    [
        ({"codes": ["33129"] * 10}, None),
        ({"codes": ["33129"] * 9 + ["7391"]}, "needs 10 trucks"),
        ({"codes": ["33129"] * 10, "basis": "mileage"}, "local trucker"),
        ({"codes": ["33229"] * 4 + ["68299"]}, "needs 10 trucks"),
        ({"codes": ["33229"] + ["68199"] * 9, "basis": "mileage"}, None),
        ({"codes": ["01183"] * 10}, "truckers' classes only"),
        ({"codes": ["68199"] * 10}, "truckers' classes only"),
        ({"codes": ["33129"] * 9 + ["33183"]}, "has 9 and 0 in the classes of truckers"),
        ({"codes": ["33103"] * 10 + ["01199"]}, None),
        ({"months_in_business": 14}, "under 15 months"),
        ({"mainly_trip_leased": True}, "trip-leased"),
        ({"past": 0}, "exposure is zero"),
    ],
)
def test_eligibility(terms, why):
    (line,) = audited(**terms).advance
    assert why in line.reason if why else line.status == "rated"
