"""Sorts out the fields of fillable ACORD forms, and drops those that FleetRate has no use for."""

import re
from collections.abc import Iterable
from typing import Protocol

# A field's value by its name, as "Vehicle_ModelYear". A ticked box holds some text.
Boxes = dict[str, str]
# By the row's letter.
FormPage = dict[str, Boxes]

# Some copies wrap a name, as F[0].P1[0].Vehicle_ModelYear_A[0].
_NAME = re.compile(r"(?:.*\.)?([A-Z][A-Za-z]+(?:_[A-Za-z0-9]+)+)_([A-Z]{1,2})(?:\[\d+\])?")
_ACORDS = ("Vehicle_", "Driver_", "NamedInsured_", "Policy_", "Producer_", "Form_", "LossHistory_")
# Nothing about drivers, and no tax number, gets past this.
_WANTED = re.compile(
    r"Vehicle_(?!.*(?:Driver|Question|Operator))\w+|Producer_FullName"
    r"|Policy_(?:Effective|Expiration)Date|NamedInsured_(?:FullName|MailingAddress_\w+|NAICSCode"
    r"|LegalEntity_IndividualIndicator|BusinessStartDate)"
)
_VEHICLES_OWN = re.compile(
    r"Vehicle_(?:ProducerIdentifier|ModelYear|ManufacturersName|ModelName|BodyCode|VINIdentifier"
    r"|CostNewAmount|RateClassCode|GrossVehicleWeight)"
)
_POLICYS_OWN = re.compile(
    r"Vehicle_(?:BusinessAutoSymbol|CombinedSingleLimit|BodilyInjury|PropertyDamage|Comprehensive"
    r"|MedicalPayments|UninsuredMotorists|HiredBorrowed|NonOwned)\w+"
)


class Named(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def value(self) -> str: ...


def form_page(fields: Iterable[Named]) -> FormPage | None:
    """None for a page that is no ACORD form's."""
    page: FormPage = {}
    is_acord = False
    for field in fields:
        if named := _NAME.fullmatch(field.name[-300:]):
            is_acord |= named[1].startswith(_ACORDS)
            if _WANTED.fullmatch(named[1]):
                boxes = page.setdefault(named[2], {})
                boxes[named[1]] = field.value or boxes.get(named[1], "")
    return page if is_acord else None


def names_a_vehicle(boxes: Boxes) -> bool:
    return any(value and _VEHICLES_OWN.fullmatch(name) for name, value in boxes.items())


def lists_vehicles(page: FormPage) -> bool:
    """Forms 127 and 137 both have a box named for the collision deductible."""
    return any(_VEHICLES_OWN.fullmatch(name) for boxes in page.values() for name in boxes)


def gives_coverages(page: FormPage) -> bool:
    return any(_POLICYS_OWN.fullmatch(name) for boxes in page.values() for name in boxes)
