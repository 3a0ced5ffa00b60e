"""`--json` is written a vehicle at a time, letter for letter as it would be whole."""

import json
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from app.exports.json_pieces import pieces
from app.exports.json_report import json_pieces, json_report
from engine.premiums.rating import rate_quote
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Judgment, Vehicle
from tests.engine.book.test_book import TERMS
from tests.engine.book.test_value_parts import with_own_deductibles

TEXT = st.text(st.characters(exclude_categories=()), max_size=5) | st.just("%s %")
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXT,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(TEXT, inner, max_size=3),
    max_leaves=8,
)


@given(st.dictionaries(TEXT, VALUES, max_size=3))
def test_any_report_is_as_the_json_module_writes_it(report):
    lazy = {key: iter(own) if isinstance(own, list) else own for key, own in report.items()}
    assert "".join(pieces(lazy)) == json.dumps(report, indent=2) + "\n"


@pytest.mark.parametrize(("seed", "size"), [(0, 40), (1, 40), (2, 40), (0, 0)])
def test_a_fleet_is_as_its_whole_report(seed, size):
    result, more = rate_quote(with_own_deductibles(seed, size)), {"notices": ["é"], "last": 1}
    wanted = json.dumps(json_report(result) | more, indent=2) + "\n"
    assert "".join(json_pieces(result, more)) == wanted


def test_equal_figures_keep_their_own_decimal_places():
    entries = [Judgment(Coverage.LIABILITY, "Why", Decimal(cost)) for cost in ("80.5", "80.50")]
    vehicles = tuple(Vehicle("1", "01183", 2020, 30_000, judgments=(x,)) for x in entries)
    report = json.loads("".join(json_pieces(rate_quote(replace(TERMS, vehicles=vehicles)), {})))
    assert [v["lines"][0]["steps"][0]["value"] for v in report["vehicles"]] == ["80.5", "80.50"]
