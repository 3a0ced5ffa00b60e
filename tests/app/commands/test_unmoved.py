import json

from hypothesis import given, settings
from hypothesis import strategies as st

from app.editing.history import Draft
from app.editing.scenario_edits import add_settings
from engine.premiums.rating import rate_like
from engine.what_ifs.comparison import Comparison
from engine.what_ifs.what_if import WhatIf
from tests.company import done
from tests.pdfs import pdf_text
from tests.quotes import ROOT, document, rate, vehicle

EXAMPLE = ROOT / "examples" / "contractor.json"
VARY = ("--vary", "collision_deductible=2000,5000")
TERMS = st.fixed_dictionaries(
    {},
    optional={
        "liability_limit": st.sampled_from([None, 500_000, 1_000_000]),
        "collision_deductible": st.sampled_from([None, 1_000, 2_000]),
        "other_than_collision_deductible": st.sampled_from([500, 1_000]),
    },
)


def scenarios(*arguments):
    return done("compare", *arguments, "--json")["scenarios"]


def test_compare_names_the_vehicles_that_a_change_passes_by(tmp_path):
    assert [each["unmoved"] for each in scenarios(EXAMPLE, *VARY)] == [[], ["6"]]
    text = done("compare", EXAMPLE, *VARY, "--pdf", tmp_path / "out.pdf")
    for said in (text, pdf_text(tmp_path / "out.pdf")):
        assert "Unit 6 keeps its own collision deductible." in said
    assert "Unit 5 keeps its own territory." in done("compare", EXAMPLE, "--vary", "territory=112")


def test_all_vehicles_gives_what_a_quote_without_own_coverages_does(saved):
    quote = json.loads(EXAMPLE.read_text())
    del quote["vehicles"][5]["coverages"]
    reached, plain = scenarios(EXAMPLE, *VARY, "--all-vehicles"), scenarios(saved(quote), *VARY)
    assert [(s["total"], s["unmoved"]) for s in reached] == [(s["total"], []) for s in plain]
    assert "keeps its own" not in done("compare", EXAMPLE, *VARY, "--all-vehicles")


def test_a_saved_scenario_passes_by_only_the_vehicles_that_it_says_nothing_of(saved):
    own = {"collision_deductible": 500}
    fleet = [vehicle(id=key, key=key, coverages=own) for key in ("kept", "set", "dropped")]
    changes = [
        {"field": "collision_deductible", "value": 5000},
        {"field": "collision_deductible", "value": 1000, "vehicles": ["set"]},
        {"remove": ["dropped"]},
        {"add": [vehicle(id="added", coverages=own)]},
    ]
    path = saved(document(*fleet, scenarios=[{"name": "Higher", "changes": changes}]))
    (plain,), (reached,) = scenarios(path), scenarios(path, "--all-vehicles")
    assert (plain["unmoved"], reached["unmoved"]) == (["kept"], [])
    assert reached["total"] < plain["total"]
    assert "Unit kept keeps its own collision deductible." in " ".join(
        done("compare", path).split()
    )


@settings(max_examples=40)
@given(st.lists(TERMS, min_size=1, max_size=3), TERMS, st.booleans())
def test_a_cell_of_the_grid_equals_the_scenario_made_from_it(own, varied, all_vehicles):
    base = rate(*(vehicle(id=str(at), coverages=terms) for at, terms in enumerate(own)))
    outcome = WhatIf(base, all_vehicles=all_vehicles).outcome(varied)
    quote = add_settings(Draft(base.quote), varied, all_vehicles).quote
    result = Comparison(rate_like(base, quote), quote.scenarios[0]).result
    assert outcome.total == result.subtotal
    bought = {v.id: v.coverages(result.quote.coverages) for v in result.quote.vehicles}
    missed = [u for u, c in bought.items() if any(getattr(c, k) != v for k, v in varied.items())]
    assert list(outcome.unmoved) == missed
