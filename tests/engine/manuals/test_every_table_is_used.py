from itertools import product

from engine.classes.class_catalog import class_catalog
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import Manual
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Audit, Coverages, Quote, Vehicle
from engine.terms.audit import rate_audit
from tests.engine.extras.test_extras import ELSEWHERE, INTERCHANGE, PRICED, extra, judged
from tests.quotes import ROOT, rate


def every_kind_of_quote(manual):
    catalog = class_catalog(manual)
    codes = [each.own_code + ("99" if each.use else "") for each in catalog.primaries]
    codes += [f"011{industry}" for industry in catalog.industries]
    vehicles = [
        Vehicle("1", code, 2023, 48_000, stated, mechanical_lift=True)
        for code, stated in product(codes, (None, 30_000))
    ]
    terms = rate(manual=manual.id).quote
    for form, glass, theft, split in [
        *product(["comprehensive"], (False, True), (False, True), ["100000"]),
        ("fire", False, False, "100000/300000"),
    ]:
        coverages = Coverages(
            1_000_000, 1000, "combined", 5000, split, 500, form, 500, glass, theft
        )
        yield Quote(
            "",
            manual.id,
            "111",
            terms.effective,
            None,
            None,
            None,
            True,
            coverages,
            tuple(vehicles),
        )
    bought = [extra(name, fields) for name, fields, *_ in PRICED + ELSEWHERE]
    both = {"garaging_metropolitan": True, "terminal_metropolitan": True}
    bought += [extra("trailer_interchange", INTERCHANGE | both)]
    bought += [extra("dealer_extended_reporting", judged(1, "premium"))]
    yield rate(manual=manual.id, extras=bought).quote


def test_rating_reads_every_table_in_the_database(monkeypatch):
    library, read, look_up = Library(ROOT / "tables.db"), set(), Manual._look_up

    def watched(manual, name, table_id, *cell):
        if table_id in manual.sources:
            read.add((manual.sources[table_id].table_set, table_id))
        return look_up(manual, name, table_id, *cell)

    monkeypatch.setattr(Manual, "_look_up", watched)
    for manual in library.by_id.values():
        for quote in every_kind_of_quote(manual):
            result = rate_quote(quote, library=library)
        rate_audit(result, Audit(long_term_hire_premium=1, past=1, past_rented=1))
    held = {(name, table) for name, ids in shipped_library().table_ids.items() for table in ids}
    assert held - read == set()
