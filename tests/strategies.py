"""Quotes of every kind that a manual can rate or refer."""

from datetime import date
from decimal import Decimal

from hypothesis import strategies as st

from engine.classes.class_catalog import class_catalog
from engine.extras.catalog import EXTRAS
from engine.lines.choices import choices
from engine.manuals.library import shipped_library
from engine.quotes.coverage import DEDUCTIBLE_BASES, OTHER_THAN_COLLISION_FORMS, Coverage
from engine.quotes.quote import Coverages, Extra, Judgment, Quote, Vehicle

prices = st.integers(0, 200_000) | st.decimals("0.01", "1200000", places=2)


def _maybe(values):
    return st.sampled_from([*values, None])


def coverages(manual):
    offered = choices(manual)
    return st.builds(
        Coverages,
        _maybe(offered.liability_limits),
        st.sampled_from(offered.liability_deductibles),
        st.sampled_from(list(DEDUCTIBLE_BASES)),
        _maybe(offered.medical_payments),
        _maybe(offered.uninsured_motorists),
        _maybe(offered.collision_deductibles),
        _maybe(OTHER_THAN_COLLISION_FORMS),
        st.sampled_from(offered.other_than_collision_deductibles),
        st.booleans(),
        st.booleans(),
    )


def vehicles(manual):
    codes = st.builds(
        lambda primary, industry: primary.own_code + (industry if primary.use else ""),
        st.sampled_from(class_catalog(manual).primaries),
        st.sampled_from(list(class_catalog(manual).industries)),
    )
    judgment = st.builds(
        Judgment,
        st.sampled_from(Coverage),
        st.just("Company rate"),
        st.decimals(0, 5000, places=2),
    )
    return st.builds(
        Vehicle,
        st.text(max_size=4),
        codes,
        st.integers(1990, 2029),
        prices,
        st.one_of(st.none(), st.none(), prices),
        _maybe(choices(manual).territories),
        *[st.booleans()] * 5,
        overrides=st.sampled_from(
            [(), (("collision_deductible", None),), (("collision_deductible", 500),)]
        ),
        judgments=st.just(()) | st.tuples(judgment),
    )


@st.composite
def extras(draw, manual, name="x1"):
    described, fields = draw(st.sampled_from(list(EXTRAS.values()))), {}
    for each in described.inputs:
        options = each.options(manual, fields) if each.options else None
        kinds = {"flag": st.booleans(), "text": st.just("Gulf"), "count": st.integers(0, 2000)}
        values = (
            st.sampled_from(options) if options else kinds.get(each.kind, st.integers(0, 30_000))
        )
        fields[each.name] = draw(values)
    if not draw(st.integers(0, 4)):
        kind = draw(st.sampled_from(["loss_cost", "premium"]))
        fields["judgment"] = {kind: draw(st.decimals(0, 900, places=2)), "reason": "Company rate"}
    return Extra(name, described.coverage, fields)


@st.composite
def quotes(draw):
    manual = draw(st.sampled_from(list(shipped_library().manuals.values())))
    bought = [draw(extras(manual, f"x{n}")) for n in range(draw(st.integers(0, 2)))]
    return Quote(
        insured=draw(st.text(max_size=10)),
        manual=manual.id,
        territory=draw(st.sampled_from(choices(manual).territories)),
        effective=draw(st.dates(date(2026, 1, 1), date(2026, 12, 31))),
        expiration=draw(st.sampled_from([None, None, date(2027, 1, 1)])),
        lcm=draw(st.none() | st.decimals(Decimal("0.5"), 3, places=3)),
        fleet_size=draw(st.none() | st.integers(7, 400)),
        individual_named_insured=draw(st.booleans()),
        coverages=draw(coverages(manual)),
        vehicles=tuple(draw(st.lists(vehicles(manual), min_size=1, max_size=7))),
        extras=tuple(bought),
    )
