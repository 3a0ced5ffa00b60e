"""Every class that a manual has, read from its class tables."""

from collections.abc import Iterable, Iterator
from functools import cache, cached_property, lru_cache

from msgspec.structs import replace

from engine.manuals.axis import read_band
from engine.manuals.library import Library, shipped_library
from engine.manuals.manual import Manual
from engine.plans import PLANS
from engine.plans import vehicle_class as classes
from engine.plans.vehicle_class import VehicleClass, VehicleType
from engine.quotes.quote import Quote, Vehicle
from engine.quotes.states import other_manuals

NOT_SECONDARY_RATED = "Not rated by seats"
_NO_SECONDARY_CODE = "9"


def _truck_type(size: str) -> VehicleType:
    if size.lower().endswith("trailers"):
        return VehicleType.TRAILER
    return VehicleType.TRACTOR if size.endswith("tractors") else VehicleType.TRUCK


def _industry_name(record: dict[str, str]) -> str:
    group, industry = record["Group"], record["Industry"]
    if industry.startswith("All other"):
        return "All other industries" if group == "Other" else f"{group}: all other"
    return industry if group == "Other" else f"{group}: {industry.lower()}"


class ClassCatalog:
    def __init__(self, manual: Manual) -> None:
        self._manual = manual
        self._tables = PLANS[manual.entry.plan].tables
        self.industries = {
            record["Code"]: _industry_name(record)
            for table in self._tables.truck_secondaries
            for record in self._records(table)
        }
        self._trucks: dict[str, VehicleClass] = {}
        for truck in self._read_trucks():
            self._trucks.setdefault(truck.non_fleet_code, truck)
            self._trucks.setdefault(truck.fleet_code, truck)
        self._others = [*self._read_private_passenger(), *self._read_public()]
        self._by_code: dict[str, VehicleClass] = {}
        for other in self._others:
            if other.type is VehicleType.PUBLIC:
                self._by_code[other.fleet_code] = other
            self._by_code[other.own_code] = other

        self._is_self_propelled = lru_cache(maxsize=10_000)(
            lambda code: not ((found := self.find(code)) and found.is_trailer)
        )

    def find(self, code: str | None) -> VehicleClass | None:
        """The class of a fleet or non-fleet code.

        A truck is found by its first three digits, so that an industry code that the manual
        lacks refers only the lines that take a secondary factor.
        """
        if code is None:
            return None
        found = self._by_code.get(code)
        if found is None and len(code) == 5 and code.isdecimal() and code[:3] in self._trucks:
            found = self._by_code[code] = self._in_industry(self._trucks[code[:3]], code[3:])
        return found

    def self_propelled(self, vehicles: Iterable[Vehicle]) -> int:
        """A vehicle with no known class counts, as it is not known to be a trailer."""
        if (whole := whole_catalog(self._manual)) is not self:
            return whole.self_propelled(vehicles)
        return sum(map(self._is_self_propelled, [vehicle.class_code for vehicle in vehicles]))

    def as_rated(self, found: VehicleClass, is_fleet: bool, with_light_truck: bool) -> VehicleClass:
        """The class whose factors apply, which is not always the class that was picked."""
        if found.type is VehicleType.PRIVATE_PASSENGER:
            return self._by_code.get(found.code(is_fleet), found)
        if with_light_truck and found.is_trailer and found.zone_rated:
            nearer = next(
                truck
                for truck in self._trucks.values()
                if truck.name == found.name and truck.radius == "Intermediate"
            )
            return replace(
                found,
                zone_rated=False,
                primary_table=nearer.primary_table,
                primary_row=nearer.primary_row,
            )
        return found

    @cached_property
    def primaries(self) -> list[VehicleClass]:
        """Every class in the order of its code, trucks first and without their industry."""
        return sorted(set(self._trucks.values()), key=_picker_order) + self._others

    @cached_property
    def classes(self) -> list[VehicleClass]:
        return [
            self._in_industry(primary, code) if code else primary
            for primary in self.primaries
            for code in (self.industries if primary.base_class == classes.TRUCKS else [""])
        ]

    def _in_industry(self, truck: VehicleClass, code: str) -> VehicleClass:
        return replace(
            truck,
            non_fleet_code=truck.non_fleet_code + code,
            fleet_code=truck.fleet_code + code,
            secondary=code,
            industry=self.industries.get(code, f"Industry code {code}"),
        )

    def _records(self, table_id: str) -> list[dict[str, str]]:
        table = self._manual.table(table_id)
        return table.records() if table else []

    def _read_trucks(self) -> Iterator[VehicleClass]:
        for table in self._tables.truck_primaries:
            for record in self._records(table):
                size, radius = record["Size class"], record["Radius"]
                yield VehicleClass(
                    _truck_type(size),
                    classes.TRUCKS,
                    size,
                    record["Non-fleet code"],
                    record["Fleet code"],
                    table,
                    record["Non-fleet code"],
                    use=record["Use"],
                    radius=radius,
                    weight=read_band(record["Weight (lb)"]),
                    zone_rated=radius == classes.LONG_DISTANCE and size != classes.LIGHT_TRUCKS,
                )

    def _read_private_passenger(self) -> Iterator[VehicleClass]:
        table = self._tables.private_passenger
        for record in reversed(self._records(table)):
            code = record["Code"]
            yield VehicleClass(
                VehicleType.PRIVATE_PASSENGER,
                classes.PRIVATE_PASSENGER,
                record["Class"],
                classes.BUSINESS_AUTO if code == classes.FLEET_AUTO else code,
                code if code == classes.FLEET_FARM_AUTO else classes.FLEET_AUTO,
                table,
                code,
            )

    def _read_public(self) -> Iterator[VehicleClass]:
        seating = self._records(self._tables.bus_secondaries)
        for record in self._records(self._tables.public_primaries):
            category, radius = record["Category"], record["Radius"]
            public = VehicleClass(
                VehicleType.PUBLIC,
                category,
                record["Class"],
                record["Non-fleet code"],
                record["Fleet code"],
                self._tables.public_primaries,
                record["Non-fleet code"],
                radius=radius,
                zone_rated=category == classes.OTHER_BUSES and radius == classes.LONG_DISTANCE,
            )
            if len(public.fleet_code) == 4:
                yield public
                continue
            bands = {row["Code"]: row["Seats"] for row in seating if row["Category"] == category}
            for digit, seats in (bands | {_NO_SECONDARY_CODE: NOT_SECONDARY_RATED}).items():
                yield replace(
                    public,
                    non_fleet_code=public.non_fleet_code + digit,
                    fleet_code=public.fleet_code + digit,
                    seats=seats,
                    secondary=digit if digit in bands else "",
                )
        for record in self._records(self._tables.van_pools):
            code, name = record["Code"], f"Van pool, {record['Class'].lower()}"
            yield VehicleClass(
                VehicleType.PUBLIC,
                classes.VAN_POOLS,
                name,
                code,
                code,
                self._tables.van_pools,
                code,
                seats=record["Seats"],
            )


def _picker_order(truck: VehicleClass) -> tuple[int, str]:
    return list(VehicleType).index(truck.type), truck.non_fleet_code


@cache
def class_catalog(manual: Manual) -> ClassCatalog:
    return ClassCatalog(manual)


def whole_catalog(manual: Manual) -> ClassCatalog:
    """For telling what a vehicle is, which needs every kind to choose from.

    A manual that lacks a class table takes its plan's codes from the shipped manual.
    """
    tables = PLANS[manual.entry.plan].tables
    needed = {*tables.truck_primaries, *tables.truck_secondaries, tables.private_passenger}
    needed |= {tables.public_primaries, tables.van_pools, tables.bus_secondaries}
    is_whole = needed <= manual.sources.keys()
    return class_catalog(manual if is_whole else shipped_library().model_of(manual.entry.plan))


def self_propelled_on(quote: Quote, library: Library) -> int:
    """In every state, each by its own manual's classes."""
    by_manual: dict[str, Iterable[Vehicle]] = {quote.manual: quote.vehicles}
    if others := other_manuals(quote):
        by_manual = {
            name: [each for each in quote.vehicles if (each.manual or quote.manual) == name]
            for name in (quote.manual, *others)
        }
    return sum(
        class_catalog(library.manual_or_absent(name, quote.effective)).self_propelled(vehicles)
        for name, vehicles in by_manual.items()
    )
