import pytest

from engine.checks.catalog import checks_of
from engine.extras.covered_autos import symbols_of
from tests.quotes import rate

HIRED = {"coverage": "hired_auto_liability", "cost_of_hire": 10_000}
NON_OWNED = {"coverage": "non_ownership", "employees": 5}
HIRED_COLLISION = {"coverage": "hired_auto_damage", "peril": "Collision", "cost_of_hire": 10_000}
DEALER = {"coverage": "dealer_liability", "rating_units": 3}


def codes(**fields):
    return [check.code for check in checks_of(rate(**fields))]


@pytest.mark.parametrize(
    ("extras", "liability", "collision"),
    [
        ([], (7,), (7,)),
        ([HIRED, NON_OWNED], (7, 8, 9), (7,)),
        ([HIRED_COLLISION], (7,), (7, 8)),
        ([DEALER], (21,), (27,)),
    ],
)
def test_symbols_follow_the_coverages_bought_and_raise_no_check(extras, liability, collision):
    symbols = symbols_of(rate(extras=extras))
    assert (symbols["liability"], symbols["collision"]) == (liability, collision)
    assert "uninsured_motorists" not in symbols
    stated = {coverage: list(numbers) for coverage, numbers in symbols.items()}
    assert codes(extras=extras, account={"symbols": stated}) == []


@pytest.mark.parametrize(
    ("symbols", "extras", "found"),
    [
        ({"liability": [1]}, [], ["symbol_without_line"] * 2),
        ({"liability": "1"}, [HIRED], ["symbol_without_line"]),
        ({"liability": 1}, [HIRED, NON_OWNED], []),
        ({"liability": "7, 9"}, [], ["symbol_without_line"]),
        ({"collision": [7, 8]}, [HIRED], ["symbol_without_line"]),
        ({"other_than_collision": [7, 8]}, [HIRED_COLLISION], ["symbol_without_line"]),
        ({"liability": [2]}, [HIRED], ["line_without_symbol"]),
        ({"liability": [8]}, [HIRED], ["line_without_symbol"]),
        ({"liability": [27]}, [], ["symbol_of_another_form"]),
    ],
)
def test_symbols_that_disagree_with_the_lines(symbols, extras, found):
    assert codes(extras=extras, account={"symbols": symbols}) == found


def test_dates_that_disagree():
    dates = {"quoted_on": "2026-01-05", "valid_until": "2026-01-04"}
    assert codes(account=dates) == ["offer_ends_first"]
    rejected = {"uninsured_motorists_rejected_on": "2026-01-02"}
    assert codes(account=rejected) == []
    bought = {"uninsured_motorists": "100000"}
    assert codes(account=rejected, coverages=bought) == ["rejected_and_bought"]
