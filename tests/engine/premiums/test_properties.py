import re
from fractions import Fraction
from itertools import pairwise
from math import floor

from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from app.exports.json_report import json_report
from engine.lines.choices import choices
from engine.manuals.library import shipped_library
from engine.premiums.rating import rate_quote
from tests.strategies import quotes, vehicles


def lines(result):
    return [line for found in result.vehicles for line in found.lines]


@given(quotes())
def test_a_higher_limit_never_costs_less(quote):
    results = [
        rate_quote(replace(quote, coverages=replace(quote.coverages, liability_limit=limit)))
        for limit in choices(shipped_library().manual(quote.manual)).liability_limits
    ]
    for lower, higher in pairwise(results):
        for before, after in zip(lines(lower), lines(higher), strict=True):
            assert before.premium is None or after.premium >= before.premium


@given(quotes(), st.randoms())
def test_vehicle_order_changes_nothing(quote, random):
    order = random.sample(range(len(quote.vehicles)), len(quote.vehicles))
    result = rate_quote(quote)
    shuffled = rate_quote(replace(quote, vehicles=tuple(quote.vehicles[at] for at in order)))
    assert shuffled.vehicles == tuple(result.vehicles[at] for at in order)
    assert (shuffled.total, shuffled.by_coverage) == (result.total, result.by_coverage)


@given(quotes())
def test_the_steps_reproduce_the_premium(quote):
    """Works the printed formula again in fractions, taking each number from the printed steps."""
    report = json_report(rate_quote(quote))
    every = [x for found in report["vehicles"] for x in found["lines"]] + report["extras"]
    priced = [line for line in every if line["premium"] is not None]
    for line in priced:
        number = re.compile(r"-?\d+(?:\.\d+)?")
        assert number.findall(line["formula"]) == [step["value"] for step in line["steps"]]
        source = number.sub(r"Fraction('\g<0>')", line["formula"])
        exact = eval(source.translate(str.maketrans("×−÷", "*-/")), {"Fraction": Fraction})
        assert floor(exact + Fraction(1, 2)) == line["premium"] >= 0
    assert report["total"] == sum(line["premium"] for line in priced)


@given(quotes())
def test_every_figure_is_the_cell_that_it_cites(quote):
    manual = shipped_library().manual(quote.manual)
    for figure in (figure for line in rate_quote(quote).lines for figure in line.figures):
        if figure.citation is None:
            assert figure.origin in ("quote", "judgment") or figure.name.startswith(
                "Days in the min"
            )
            continue
        table = manual.table(figure.citation.table)
        (row,) = (r for at, r in enumerate(table.rows) if table.row_name(at) == figure.citation.row)
        assert row.cells[table.columns.index(figure.citation.column)] == str(figure.value)
        assert table.layout.filing == figure.citation.filing


@given(quotes())
def test_strict_mode_refers_indicative_lines_and_no_others(quote):
    for usual, strict in zip(
        rate_quote(quote).lines, rate_quote(quote, strict=True).lines, strict=True
    ):
        assert strict.status == "referred" if usual.status == "indicative" else strict == usual


@given(quotes(), st.data())
def test_rating_an_edit_equals_rating_afresh(quote, data):
    edited = list(quote.vehicles)
    at = data.draw(st.integers(0, len(edited) - 1))
    others = st.lists(vehicles(shipped_library().manual(quote.manual)), max_size=2)
    edited[at : at + 1] = data.draw(others)
    after = replace(quote, vehicles=tuple(edited))
    assert rate_quote(after, previous=rate_quote(quote)) == rate_quote(after)
