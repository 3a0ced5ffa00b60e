import re

import pytest
from msgspec.structs import replace

from app.documents.comparison_document import options_document
from app.documents.layout import lay_out
from app.documents.options_table import options_table
from app.editing.history import Draft
from app.editing.scenario_edits import add_settings, add_without
from app.exports.text_document import text_document
from app.quote_files.quote_reader import read_quote
from engine.premiums.rating import rate_quote
from engine.quotes.states import manuals_used
from engine.what_ifs.comparison import Comparison
from tests.quotes import ROOT, rate, vehicle

EXAMPLES = sorted((ROOT / "examples").glob("*.json"))
SHOP_TALK = r"filing|table|stand.in|on hand|loss cost|manual|multiplier|judgment|referred|WY-20"


def with_options(quote, *settings, without=()):
    draft = Draft(replace(quote, scenarios=()))
    for each in settings:
        draft = add_settings(draft, each)
    return rate_quote((add_without(draft, without) if without else draft).quote)


def table(base):
    grid, *_ = options_table(base, [Comparison(base, each) for each in base.quote.scenarios])
    return [[" ".join(cell.marked.split()) for cell in row.cells] for row in grid.rows]


def test_terms_stand_above_premiums_with_their_differences_marked():
    rows = table(
        with_options(
            read_quote(ROOT / "examples" / "contractor.json"),
            {"liability_limit": 2_000_000},
            {"collision_deductible": None, "uninsured_motorists": "100000"},
            without=[1, 3],
        )
    )
    limit, own = "$1,000,000 limit", "$1,000 deductible; unit 6: $2,000 deductible"
    terms, premiums = rows[: rows.index(["Premiums"])], rows[rows.index(["Premiums"]) :]
    assert ["Vehicles", "8", "8", "8", "• 6; without units 2, 4"] in terms
    assert ["Liability", limit, "• $2,000,000 limit", limit, limit] in terms
    assert ["Collision", own, own, "• Not covered; unit 6: $2,000 deductible", own] in terms
    assert ["Uninsured motorists", "–", "–", "To be quoted", "–"] in premiums
    assert premiums[-2:] == [
        ["Total", "$8,629", "$9,380", "To be quoted", "$5,938"],
        ["Against the quote", "", "+$751", "To be quoted", "−$2,691"],
    ]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_the_page_speaks_to_a_broker(example):
    quote = read_quote(example)
    others = [{"lcm": None}, {"liability_limit": 123_456}, {"manual": "WY-2020"}]
    said = " ".join(text_document(options_document(with_options(quote, *others))).split())
    assert re.findall(SHOP_TALK, said, re.I) == []
    assert "Option A: Not an offer" in said or quote.lcm is None
    assert ("catastrophic claims" in said) == ("MI-2020" in manuals_used(quote))


@pytest.mark.parametrize("paper", ["letter", "a4"])
def test_four_options_for_a_large_fleet_take_one_page(paper):
    amounts = [500, 1000, 2000, 3000, 5000]
    fleet = [
        vehicle(id=f"Truck {at}", coverages={"collision_deductible": amounts[at % 5]})
        for at in range(200)
    ]
    limits = [{"liability_limit": limit} for limit in (500_000, 2_000_000, 5_000_000)]
    document = options_document(with_options(rate(*fleet).quote, *limits, without=range(50)))
    assert len(lay_out(document, paper).pages) == 1


def test_the_foot_of_an_indication_says_so():
    base = with_options(read_quote(ROOT / "examples" / "contractor.json"), without=[0])
    assert "An indication, not a binder" in repr(options_document(base))
    assert "A quotation" not in repr(options_document(base))
