from datetime import date
from decimal import Decimal

import pytest

from app.words import typed
from app.words.values import BadValueError


@pytest.mark.parametrize(
    ("read", "entry", "value"),
    [
        (typed.price, " $48,000 ", 48_000),
        (typed.price, "48.5K", 48_500),
        (typed.price, "999.50", Decimal("999.50")),
        (typed.price, "", None),
        (typed.pounds, "26,001 lbs", 26_001),
        (typed.multiplier, ".95", Decimal("0.95")),
        (typed.us_date, "1/2/26", date(2026, 1, 2)),
        (typed.us_date, "2026-01-02", date(2026, 1, 2)),
    ],
)
def test_entries_as_people_type_them(read, entry, value):
    assert read(entry) == value


@pytest.mark.parametrize(
    ("read", "entry"),
    [
        *((typed.price, entry) for entry in ("48,00", "-1", "1e9", "NaN", "$", ".", "9" * 500)),
        (typed.multiplier, "1,5"),
        (typed.model_year, "23"),
        (typed.us_date, "15/1/2026"),
    ],
)
def test_a_doubtful_entry_is_not_guessed_at(read, entry):
    with pytest.raises(BadValueError, match="must"):
        read(entry)
