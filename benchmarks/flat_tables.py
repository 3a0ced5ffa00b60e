"""Writes the 2022 manual as the 24 flat tables that the plain pandas script merges."""

import json
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

from app.exports.premium_csv import csv_bytes
from engine.classes.class_catalog import class_catalog
from engine.lines.choices import choices
from engine.plans.policy import Policy
from engine.plans.vehicle_class import TRUCKS, VehicleClass
from engine.premiums.vehicle_rating import rate_vehicle
from engine.quotes.coverage import Coverage
from engine.quotes.quote import Vehicle

_OLDEST = 27
_DAMAGE = (Coverage.COLLISION, Coverage.OTHER_THAN_COLLISION)
_ONE, _NONE = Decimal(1), Decimal(0)


class _Flattener:
    """Reads each factor off the worksheet of a sample vehicle."""

    def __init__(self, policy: Policy) -> None:
        self.policy, self.year = policy, policy.current_model_year or 0
        self.keys: dict[str, list[str]] = {}
        self.rows: dict[str, dict[tuple[object, ...], object]] = defaultdict(dict)

    def steps(
        self, of: VehicleClass, age: int = 0, price: int = 50_000, territory: str | None = None
    ) -> dict[str, dict[str, Decimal]]:
        sample = Vehicle("", of.own_code, self.year - age, price, territory=territory)
        lines = rate_vehicle(sample, self.policy).lines
        return {line.coverage: {f.name: f.value for f in line.figures} for line in lines}

    def put(self, table: str, factor: Decimal | None, **keys: object) -> None:
        self.keys[table] = list(keys)
        self.rows[table][tuple(keys.values())] = factor

    def add_class(self, number: int, found: VehicleClass) -> None:
        for coverage, steps in self.steps(found).items():
            primary = steps.get("Primary class factor") or steps["Class factor"]
            secondary = steps.get("Secondary class factor", _NONE)
            if found.base_class != TRUCKS:  # a bus's is added
                primary, secondary = primary + secondary, _ONE
            fleet = steps.get("Fleet size factor", _ONE)
            factors = {"class": primary * fleet}
            if coverage != Coverage.MEDICAL_PAYMENTS:
                factors = {"primary": primary, "secondary": secondary, "fleet": fleet}
                factors["discount"] = steps.get("Deductible discount", _NONE)
            if coverage == Coverage.LIABILITY:
                factors["limit"] = steps["Increased limit factor"]
            for name, factor in factors.items():
                self.put(f"{coverage}_{name}", factor, number=number)

    def add_kind(self, kind: int, found: VehicleClass, bands: list[int]) -> None:
        for territory in choices(self.policy.manual).territories:
            for coverage, steps in self.steps(found, territory=territory).items():
                self.put(f"{coverage}_cost", steps["Loss cost"], kind=kind, territory=territory)
                self.put("multiplier", steps["Loss cost multiplier"], territory=territory)
        for band, price in enumerate(bands):
            for age in range(_OLDEST + 1):
                lines = self.steps(found, age, price)
                steps = lines[Coverage.LIABILITY]
                self.put("liability_age", steps.get("Age factor", _ONE), kind=kind, age=age)
                factor = steps.get("Cost new factor", _ONE)
                self.put("liability_price", factor, kind=kind, band=band)
                for coverage in _DAMAGE:
                    value = lines[coverage].get("Vehicle value factor")
                    self.put(f"{coverage}_value", value, kind=kind, band=band, age=age)


def write_flat_tables(folder: Path, policy: Policy) -> None:
    flat, manual = _Flattener(policy), policy.manual
    prices = manual.table("301.D.1.b")
    assert prices
    bands = [band.low for band in prices.row_axis.bands]
    kinds: dict[str, int] = {}
    classes: list[list[object]] = [["class_code", "number", "kind"]]
    for number, found in enumerate(c for c in class_catalog(manual).classes if not c.zone_rated):
        kind = found.name if found.base_class == TRUCKS else found.base_class
        if kind not in kinds:
            flat.add_kind(kinds.setdefault(kind, len(kinds)), found, bands)
        flat.add_class(number, found)
        classes.append([found.own_code, number, kinds[kind]])
    (folder / "classes.csv").write_bytes(csv_bytes(classes))
    for name, rows in flat.rows.items():
        table = [(*flat.keys[name], name), *((*key, factor) for key, factor in rows.items())]
        (folder / f"{name}.csv").write_bytes(csv_bytes(table))
    merges = {"classes": ["class_code"], **flat.keys}
    if len(merges) != 24:
        raise RuntimeError(f"the yardstick has {len(merges)} merges, not 24")
    terms = {"current_model_year": flat.year, "oldest": _OLDEST, "floor": 0.1, "merges": merges}
    terms["bands"] = [*bands, 10**10]
    (folder / "terms.json").write_text(json.dumps(terms), encoding="utf-8")
