"""The vehicles of ACORD 127 and 129, as a sheet with the headings that a schedule has."""

from app.sheets.acord_fields import Boxes, FormPage, lists_vehicles, names_a_vehicle
from app.sheets.sheet import Sheet
from engine.lines.notices import named_few
from engine.quotes.coverage import COMPREHENSIVE, OTHER_THAN_COLLISION_FORMS

SHEET_NAME = "ACORD vehicles"
_COPIED = {
    "Unit": "ProducerIdentifier",
    "Model year": "ModelYear",
    "Make": "ManufacturersName",
    "Model": "ModelName",
    "Body type": "BodyCode",
    "VIN": "VINIdentifier",
    "Garaging state": "PhysicalAddress_StateOrProvinceCode",
    "Garaging ZIP": "PhysicalAddress_PostalCode",
    "Territory": "RatingTerritoryCode",
    "GVW / GCW": "GrossVehicleWeight",
    "Class code": "RateClassCode",
    "Secondary class code": "SpecialIndustryClassCode",
    "Seats": "SeatingCapacityCount",
    "Radius": "RadiusOfUse",
    "Terminal zone": "FarthestZoneCode",
    "Cost new": "CostNewAmount",
}
_ALWAYS = ("Unit", "Model year", "Make", "Model", "VIN", "Cost new")
_BROKERS_CODES = ("Territory", "Class code", "Secondary class code", "Terminal zone")
_USES = {
    use.title().replace(" ", ""): use
    for use in ("Pleasure", "Farm", "Commercial", "Retail", "Service", "For hire")
}
_FORMS = {
    "Comprehensive": COMPREHENSIVE,
    "SpecifiedCauseOfLoss": "specified_causes",
    "LimitedSpecifiedPerils": "limited_specified_causes",
    "FireTheftWindstorm": "fire_theft_windstorm",
    "FireTheft": "fire_theft",
    "Fire": "fire",
}
_BOUGHT = (
    "Liability",
    "MedicalPayments",
    "UninsuredMotorists",
    "UnderinsuredMotorists",
    "Collision",
)
_NOT_CARRIED = {
    "NoFault": "No-fault",
    "AdditionalNoFault": "Additional no-fault",
    "TowingAndLabour": "Towing and labor",
    "RentalReimbursement": "Rental reimbursement",
    "ValuationAgreedAmount": "An agreed amount, read as a stated amount,",
    "Other": "Another coverage",
}
_NONE = "No coverage"


def vehicle_sheet(pages: list[FormPage]) -> Sheet:
    """It has only its headings where the forms list no vehicle."""
    vehicles = [
        {name.removeprefix("Vehicle_"): value for name, value in page[row].items() if value}
        for page in filter(lists_vehicles, pages)
        for row in sorted(page, key=lambda letters: (len(letters), letters))
        if names_a_vehicle(page[row])
    ]
    rows = [_described(boxes) | _covered(boxes) for boxes in vehicles]
    every = _described({}) | _covered({})
    headings = [name for name in every if name in _ALWAYS or any(row[name] for row in rows)]
    cautions = []
    for coverage, name in _NOT_CARRIED.items():
        numbers = [str(at) for at, boxes in enumerate(vehicles, start=2) if _has(boxes, coverage)]
        if numbers:
            where = f"row{'s' * (len(numbers) > 1)} {named_few(numbers)}"
            cautions.append(f"{name} is ticked for {where}: see that the quote has what is meant.")
    return Sheet(
        SHEET_NAME,
        [headings, *([row[name] for name in headings] for row in rows)],
        cautions=tuple(cautions),
        evidence_columns=frozenset(
            at for at, name in enumerate(headings) if name in _BROKERS_CODES
        ),
    )


def _has(boxes: Boxes, coverage: str) -> bool:
    return f"Coverage_{coverage}Indicator" in boxes


def _described(boxes: Boxes) -> dict[str, str]:
    row = {heading: boxes.get(name, "") for heading, name in _COPIED.items()}
    if "VehicleType_PrivatePassengerIndicator" in boxes:
        row["Description"] = "Private passenger"
    uses = [use for name, use in _USES.items() if f"Use_{name}Indicator" in boxes]
    if "Use_OtherIndicator" in boxes:
        uses.append(boxes.get("Use_OtherDescription", "Other"))
    is_stated = _has(boxes, "ValuationStatedAmount") or _has(boxes, "ValuationAgreedAmount")
    amount = boxes.get("Coverage_AgreedOrStatedAmount", "")
    if is_stated and not amount:
        amount = "ticked, with no amount"
    elif _has(boxes, "ValuationActualCashValue") and not is_stated:
        amount = ""
    return {
        **row,
        "Description": row.get("Description", ""),
        "Use": " and ".join(uses),
        "Stated amount": amount,
    }


def _covered(boxes: Boxes) -> dict[str, str]:
    """Where some of a vehicle's coverages are ticked, the others are not bought."""
    unticked = _NONE if any(_has(boxes, each) for each in (*_BOUGHT, *_FORMS)) else ""

    def bought(*coverages: str) -> str:
        return "Yes" if any(_has(boxes, each) for each in coverages) else unticked

    deductible = boxes.get("Coverage_ComprehensiveOrSpecifiedCauseOfLossDeductibleAmount", "")
    forms = [
        OTHER_THAN_COLLISION_FORMS[form] for name, form in _FORMS.items() if _has(boxes, name)
    ] or [
        OTHER_THAN_COLLISION_FORMS[form]
        for name, form in _FORMS.items()
        if _has(boxes, f"{name}Deductible")
    ]
    return {
        "Liability limit": bought("Liability"),
        "Medical payments": bought("MedicalPayments"),
        "Uninsured motorists": bought("UninsuredMotorists", "UnderinsuredMotorists"),
        "Collision deductible": boxes.get("Collision_DeductibleAmount") or bought("Collision"),
        "Other than collision": " and ".join(forms) or ("Yes" if deductible else unticked),
        "Other than collision deductible": deductible,
        "Full glass": "Yes" if _has(boxes, "FullGlass") else "",
    }
