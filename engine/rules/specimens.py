"""Made-up risks, rated by the plan on a manual of dummy figures to show the shape of each line."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import lru_cache
from itertools import product

from msgspec import Struct
from msgspec.structs import replace

from engine.classes.class_catalog import class_catalog
from engine.extras.catalog import EXTRAS
from engine.extras.description import Description
from engine.extras.liability import HIRED_AUTO_TABLE
from engine.extras.rating import rate_extra
from engine.lines.choices import choices
from engine.manuals.axis import Key
from engine.manuals.manual import Manual, Source
from engine.manuals.table import Table
from engine.plans import PLANS
from engine.plans.policy import SMALLEST_FLEET, Policy, policy_of
from engine.plans.vehicle_class import BUSINESS_AUTO, FLEET_AUTO, TRUCKS, VehicleClass, VehicleType
from engine.premiums.rating import rate_quote
from engine.premiums.vehicle_rating import rate_vehicle
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Audit, Coverages, Extra, Quote, Vehicle
from engine.rules.edition import Edition
from engine.rules.links import UNINSURED_MOTORISTS, family
from engine.terms.audit import rate_audit
from engine.working.expression import Citation, Expression, Figure, Origin

AUDIT = "audit"
_BARE = Coverages(100_000, 0, "combined", 500, "100000", 500, "comprehensive")
_WHOLE = replace(_BARE, liability_deductible=1_000)
_FORMS = {"comprehensive": "comprehensive", "specified_causes": "specified causes"}
_FORMS |= {"fire": "limited forms"}
_SMALL, _LARGE = 1_000, 1_000_000


class Specimen(Struct, frozen=True):
    """`whole` has every factor that can apply, and `bare` only those that always do."""

    title: str
    whole: Expression
    bare: Expression | None = None
    kind: str = ""
    option: str = ""


class _Dummy(Manual):
    """Has every cell that is asked for, so that a formula comes out whole."""

    def __init__(self, manual: Manual) -> None:
        def load(table_set: str, table_id: str) -> Table:
            table = manual.table(table_id)
            assert table
            return table

        super().__init__(replace(manual.entry, sources=()), manual.state_rules, {}, load)
        tables = PLANS[manual.entry.plan].tables
        sought = (HIRED_AUTO_TABLE, tables.snowmobile_liability, tables.snowmobile_discounts)
        self.sources = dict.fromkeys(sought, Source("")) | manual.sources

    def figure(
        self, name: str, table_id: str, row: Key, column: Key, field: str | None = None
    ) -> Figure:
        # What is taken off a figure must leave something, but less than a floor of 1.
        discounts = PLANS[self.entry.plan].tables.snowmobile_discounts
        is_credit = name.startswith("Deductible") or table_id == discounts
        cell = Citation("", table_id, "", "")
        return Figure(name, Decimal("0.5" if is_credit else 1), Origin.MANUAL, cell)


@lru_cache(maxsize=8)
def _policies(edition: Edition) -> tuple[Policy, Policy]:
    """With everything that adds a factor, and with nothing."""
    manual, day = _Dummy(edition.manual), edition.day or date.min
    territory = next(iter(choices(edition.manual).territories), "1")
    bare = Quote(manual=manual.id, territory=territory, effective=day, lcm=Decimal(1))
    whole = replace(bare, coverages=_WHOLE, individual_named_insured=True)
    return (
        policy_of(whole, manual, SMALLEST_FLEET, False, edition.library),
        policy_of(replace(bare, coverages=_BARE), manual, 1, False, edition.library),
    )


def specimens(edition: Edition, name: str) -> Iterator[Specimen]:
    """`name` is an additional coverage, a family of classes or the audit."""
    if name in EXTRAS:
        if EXTRAS[name].is_offered(edition.manual):
            yield from _of_extra(edition, EXTRAS[name])
    elif name == AUDIT:
        yield from _of_audit(edition)
    elif edition.manual.entry.rates_vehicles:
        is_uninsured = name == UNINSURED_MOTORISTS
        kinds: dict[str, VehicleClass] = {}
        for each in class_catalog(edition.manual).primaries:
            if is_uninsured or family(each) == name:
                kinds.setdefault("" if is_uninsured else _kind(each), each)
        for kind, rated_as in kinds.items():
            found = _of_class(edition, rated_as, kind)
            uninsured = Coverage.UNINSURED_MOTORISTS.label
            yield from (x for x in found if (x.title == uninsured) == is_uninsured)


def _kind(rated_as: VehicleClass) -> str:
    if rated_as.base_class == TRUCKS:
        return "trailers" if rated_as.is_trailer else "trucks and tractors"
    if rated_as.type is VehicleType.PRIVATE_PASSENGER:
        is_base = rated_as.primary_row in (BUSINESS_AUTO, FLEET_AUTO)
        return f"{BUSINESS_AUTO} and {FLEET_AUTO}" if is_base else "other classes"
    if rated_as.zone_rated:
        return "zone-rated buses"
    return "buses rated by seats" if rated_as.secondary else "other classes"


def _of_class(edition: Edition, rated_as: VehicleClass, kind: str) -> Iterator[Specimen]:
    whole, bare = _policies(edition)
    code = rated_as.own_code
    if rated_as.base_class == TRUCKS:
        code = code[:3] + next(iter(class_catalog(edition.manual).industries), "99")
    elif rated_as.type is VehicleType.PRIVATE_PASSENGER:
        # Its class changes with the size of the fleet, so both policies need the size that fits.
        size = SMALLEST_FLEET if rated_as.code(True) == code else 1
        whole, bare = (replace(policy, fleet_size=size) for policy in (whole, bare))
    plain = Vehicle("", code, 1, _SMALL, garaging_zone="-", terminal_zone="-")
    for form, form_name in _FORMS.items():
        vehicle = replace(plain, overrides=(("other_than_collision", form),))
        least = {line.coverage: line.expression for line in rate_vehicle(vehicle, bare).lines}
        for line in rate_vehicle(replace(vehicle, mechanical_lift=True), whole).lines:
            coverage = Coverage(line.coverage)
            option = form_name if coverage is Coverage.OTHER_THAN_COLLISION else ""
            yield Specimen(coverage.label, line.expression, least[coverage], kind, option)


def _of_extra(edition: Edition, described: Description) -> Iterator[Specimen]:
    manual, inputs = edition.manual, {each.name: each for each in described.inputs}
    peril = inputs.get("peril")
    perils = peril.options(manual, {}) if peril and peril.options else [None]
    changes: dict[str, dict[str, object]] = {"": {}}
    if amounts := inputs.keys() & {"limit", "balance"}:
        changes["above the table's bands"] = dict.fromkeys(amounts, _LARGE)
    if "passenger_hazard" in inputs:
        changes["without the passenger hazard"] = {"passenger_hazard": False}
    for chosen, (option, changed) in product(perils, changes.items()):
        lines = []
        for policy, place in zip(_policies(edition), (-1, 0), strict=True):
            extra = Extra(
                "", described.coverage, _fields(manual, described, chosen, place) | changed
            )
            lines.append(rate_extra(extra, policy).line.expression)
        kind = peril.spelled(chosen).lower() if peril else ""
        yield Specimen(described.title, lines[0], lines[1], kind, option)


def _fields(manual: Manual, described: Description, peril: object, place: int) -> dict[str, object]:
    """Each list gives the choice at `place`. The first deductible may take no factor."""
    fields: dict[str, object] = {"peril": peril} if peril else {}
    for each in described.inputs:
        if each.name not in fields and each in described.applying(manual, fields):
            offered = each.options(manual, fields) if each.options else ()
            usual = {"flag": bool(each.usual), "text": "-"}.get(each.kind, _SMALL)
            fields[each.name] = offered[place] if offered else usual
    return fields


def _of_audit(edition: Edition) -> Iterator[Specimen]:
    if "24.C.3.d" not in edition.manual.sources:
        return
    result = replace(rate_quote(Quote()), policy=_policies(edition)[0])
    bare = Audit(premium_year_before=1, premium_quarter_before=1, basic_limit_premium=1)
    bare = replace(bare, past=1, estimated=1)
    whole = replace(bare, long_term_hire_premium=1)
    pairs = zip(*(rate_audit(result, terms).advance for terms in (whole, bare)), strict=True)
    for line, least in pairs:
        title = f"Advance premium on receipts: {Coverage(line.coverage).label.lower()}"
        yield Specimen(title, line.expression, least.expression)
