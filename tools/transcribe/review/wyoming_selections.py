"""What the actuaries of CA-2020-BRLA1 selected, and the trends of the review before it."""

from tools.transcribe.filing import Filing, Row
from tools.transcribe.review.exhibit_text import DATE, ExhibitText, iso_date
from tools.transcribe.review.wyoming_data import DAMAGE, PARTS, VEHICLES

_DAMAGE_SEGMENTS = [f"{vehicle}_{coverage}" for vehicle in VEHICLES for coverage in DAMAGE]
_PUBLIC_AUTOS = {
    "taxi": "Taxis & Limos",
    "school_bus": "School and Church Buses",
    "other_bus": "Other Buses",
    "van_pool": "Van Pools",
}


def _dates(text: ExhibitText) -> dict[str, str]:
    (effective,) = text.find(f"utilizing a {DATE} trend")
    text.find("^CA-2019-BRLA1$")
    (last,) = text.find(f"^{DATE}$")
    return {"effective": iso_date(effective), "last_revision": iso_date(last)}


def _credibility(text: ExhibitText) -> dict[str, str]:
    found = {"bodily_injury.trend_constant": text.figures("K equals #$")[0]}
    (found["property_damage.trend_constant"],) = text.figures("^for bodily injury and # for")
    for vehicle in VEHICLES:
        for law, name in (("tort", "constant"), ("no-fault", "no_fault_constant")):
            injury = text.figures(rf"^Bodily Injury \({law}\) # #$")
            for age, constant in zip((15, 27), injury, strict=True):
                found[f"{vehicle}_bodily_injury.{name}_{age}"] = constant
        (found[f"{vehicle}_property_damage.constant_15"],) = text.figures("^Property Damage # -")
    (full,), (middle,) = (text.figures(f"If {years} year Avg. claims > #,") for years in (2, 3))
    standards = {f"{vehicle}_liability": [middle, full] for vehicle in VEHICLES}
    standards |= {name: text.figures("(?:OTC|Collision) # #$") for name in _DAMAGE_SEGMENTS}
    for name, (middle, full) in standards.items():
        found |= {f"{name}.full_standard": full, f"{name}.three_year_standard": middle}
    return found


def _changes(text: ExhibitText) -> dict[str, str]:
    """A filed change is a selection only where it is "no change": the rest are the indications."""
    found = {}
    for vehicle in VEHICLES:
        for coverages in (("liability",), DAMAGE):
            (filed,) = text.find(r"^\(11\) FILED CHANGE. (.*)")
            for coverage, change in zip(coverages, filed.split(), strict=True):
                found[f"{vehicle}_{coverage}.change"] = "none" if change == "N.C." else "indicated"
    # The filing has no experience of public autos. A company's is taken as it indicates.
    public = (f"{name}_{coverage}" for name in _PUBLIC_AUTOS for coverage in ("liability", *DAMAGE))
    return found | {f"{name}.change": "indicated" for name in public}


def _expenses(text: ExhibitText) -> dict[str, str]:
    found = {}
    for part in PARTS:
        (load,) = text.figures(r"^\(5\) Selected Factor #")
        found[f"{part}.expense"] = "1" + load.removeprefix("0")
    (found["physical_damage.expense"],) = text.figures(r"^\(4\) Selected #")
    return found


def _relativities(text: ExhibitText) -> dict[str, str]:
    text.find("Public Automobiles Liability Differentials")
    found = {
        f"{name}.liability_relativity": text.figures(f"^{printed} #$")[0]
        for name, printed in _PUBLIC_AUTOS.items()
    }
    for group in ("taxi_and_van_pool", "bus"):
        for coverage in DAMAGE:
            (found[f"{group}.{coverage}_relativity"],) = text.figures("Collision:? #$")
    (found["specified_causes.relativity"],) = text.figures("Cause of Loss Relativity #")
    return found


def _trends(text: ExhibitText) -> list[Row]:
    """Liability's trend is worked out in the filing, so only the prior one is a figure here."""
    rows = []
    text.find("^Selected Claim Frequency Trends")
    for part in PARTS:
        rows.append([f"{part}.frequency_trend", *text.figures(" # #$")])
    text.find("^Selected Pure Premium Trends")
    for part in PARTS:
        rows.append([f"{part}.loss_trend", "indicated", text.figures(r"\) # #$")[1]])
    for trend in ("loss_trend", "cost_new_trend"):
        for name in _DAMAGE_SEGMENTS:
            rows.append([f"{name}.{trend}", *text.figures("(?:OTC|Collision) # #$")])
    return rows


def assumptions(filing: Filing) -> list[Row]:
    text = ExhibitText(filing)
    filed = _dates(text) | _credibility(text) | _changes(text)
    filed |= _expenses(text) | _relativities(text)
    rows = [[name, value, ""] for name, value in filed.items()]
    return [["name", "filed", "prior"], *rows, *_trends(text)]
