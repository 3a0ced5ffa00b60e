"""What a class code says about a vehicle."""

from enum import StrEnum

from msgspec import Struct

from engine.manuals.axis import Band

# Base classes: the rows of a territory's loss cost page.
TRUCKS = "Trucks, tractors and trailers"
PRIVATE_PASSENGER = "Private passenger types"
TAXIS = "Taxicabs and limousines"
SCHOOL_AND_CHURCH_BUSES = "School and church buses"
OTHER_BUSES = "Other buses"
VAN_POOLS = "Van pools"
DEALERS = "Auto dealers"

LONG_DISTANCE = "Long distance"
LIGHT_TRUCKS = "Light trucks"

BUSINESS_AUTO = "7391"
FLEET_AUTO = "7398"
FLEET_FARM_AUTO = "7399"


class VehicleType(StrEnum):
    TRUCK = "Truck"
    TRACTOR = "Truck-tractor"
    TRAILER = "Trailer"
    PRIVATE_PASSENGER = "Private passenger"
    PUBLIC = "Public auto"


class VehicleClass(Struct, frozen=True, cache_hash=True):
    """`name` is a truck's size class or another vehicle's class, as its table prints it.

    `secondary` is a truck's industry code, or a secondary-rated bus's seating code.
    """

    type: VehicleType
    base_class: str
    name: str
    non_fleet_code: str
    fleet_code: str
    primary_table: str
    primary_row: str
    use: str = ""
    radius: str = ""
    industry: str = ""
    seats: str = ""
    secondary: str = ""
    weight: Band | None = None
    zone_rated: bool = False

    @property
    def is_trailer(self) -> bool:
        return self.type is VehicleType.TRAILER

    @property
    def is_school_bus(self) -> bool:
        return self.name.startswith("School bus")

    def code(self, is_fleet: bool) -> str:
        return self.fleet_code if is_fleet else self.non_fleet_code

    @property
    def own_code(self) -> str:
        """The code that a quote stores, which names this class at any fleet size."""
        is_private = self.type is VehicleType.PRIVATE_PASSENGER
        return self.primary_row if is_private else self.non_fleet_code

    @property
    def short_name(self) -> str:
        if self.base_class == TRUCKS:
            return self.name.removesuffix("s")
        return self.type if self.type is VehicleType.PRIVATE_PASSENGER else self.name

    @property
    def description(self) -> str:
        if self.type is VehicleType.PRIVATE_PASSENGER:
            return f"{self.type}: {self.name.lower()}"
        use = "" if self.use == "All uses" else self.use
        seats = f"{self.seats} seats" if any(c.isdigit() for c in self.seats) else self.seats
        details = [detail.lower() for detail in (use, self.radius, seats) if detail]
        words = ", ".join([self.short_name, *details])
        return f"{words} · {self.industry}" if self.industry else words
