"""The vehicle coverages and their forms, under the names that quote files and results use."""

from enum import StrEnum


class Coverage(StrEnum):
    LIABILITY = "liability"
    PROPERTY_PROTECTION = "property_protection"
    PERSONAL_INJURY_PROTECTION = "personal_injury_protection"
    MEDICAL_PAYMENTS = "medical_payments"
    UNINSURED_MOTORISTS = "uninsured_motorists"
    COLLISION = "collision"
    OTHER_THAN_COLLISION = "other_than_collision"

    @property
    def label(self) -> str:
        return self.replace("_", " ").capitalize()


COMPREHENSIVE = "comprehensive"
SPECIFIED_CAUSES = "specified_causes"

# The labels are also the rows of the limited form tables.
OTHER_THAN_COLLISION_FORMS = {
    COMPREHENSIVE: "Comprehensive",
    SPECIFIED_CAUSES: "Specified causes of loss",
    "limited_specified_causes": "Limited specified causes of loss",
    "fire_theft_windstorm": "Fire, theft and windstorm only",
    "fire_theft": "Fire and theft only",
    "fire": "Fire only",
}

# The labels are also the columns of the liability deductible tables.
DEDUCTIBLE_BASES = {"combined": "Combined single limit", "property_damage": "Property damage"}

AUDIT_BASES = {"gross_receipts": "Gross receipts", "mileage": "Mileage"}
