"""The coverages that are reviewed, each on its own experience."""

from msgspec import Struct

from engine.plans.vehicle_class import PRIVATE_PASSENGER, TRUCKS

LIABILITY, OTHER_THAN_COLLISION, COLLISION = "liability", "other_than_collision", "collision"
LIABILITY_PARTS = ("bodily_injury", "property_damage")
# The review's names for the classes, and the territory pages'.
CLASSES = {
    "truck": TRUCKS,
    "private_passenger": PRIVATE_PASSENGER,
    "taxi": "Taxicabs and limousines",
    "school_bus": "School and church buses",
    "other_bus": "Other buses",
    "van_pool": "Van pools",
}
VEHICLES = {"truck": "Trucks", "private_passenger": "Private passenger"}
CLASS_TITLES = CLASSES | VEHICLES


def spoken(name: str) -> str:
    return name.replace("_", " ")


class Segment(Struct, frozen=True):
    vehicle: str
    coverage: str

    @property
    def key(self) -> str:
        return f"{self.vehicle}_{self.coverage}"

    @property
    def title(self) -> str:
        return f"{CLASS_TITLES[self.vehicle]}, {spoken(self.coverage)}"

    @property
    def model(self) -> "Segment":
        """Whose trends, development and standards it takes: a public auto takes the trucks'."""
        return self if self.vehicle in VEHICLES else Segment("truck", self.coverage)

    @property
    def is_liability(self) -> bool:
        return self.coverage == LIABILITY

    @property
    def parts(self) -> tuple[str, ...]:
        """The kinds of loss that are developed and trended apart."""
        return LIABILITY_PARTS if self.is_liability else (self.coverage,)


EVERY_SEGMENT = tuple(
    Segment(vehicle, coverage)
    for vehicle in CLASSES
    for coverage in (LIABILITY, OTHER_THAN_COLLISION, COLLISION)
)
SEGMENTS = tuple(each for each in EVERY_SEGMENT if each.vehicle in VEHICLES)  # the filing's six
