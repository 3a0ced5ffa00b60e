"""What CA-2020-BRLA1 prints for comparison alone. No result is worked out from it."""

from tools.transcribe.filing import Filing, Row
from tools.transcribe.review.exhibit_text import DATE, ExhibitText, Grids, iso_date, plain
from tools.transcribe.review.wyoming_data import DAMAGE, PARTS, VEHICLES

_EVALUATIONS = 16
_DEDUCTIBLES = {"other_than_collision": 10, "collision": 8}  # how many each exhibit lists


def _deductible_shares(text: ExhibitText) -> list[Row]:
    rows = [["coverage", "deductible", "share"]]
    for vehicle in VEHICLES:
        for coverage in DAMAGE:
            text.find("^Deductible: Percent of Losses")
            for _ in range(_DEDUCTIBLES[coverage]):
                deductible, share = text.find(r"^(Full|\$[\d,]+) #$")
                amount = "0" if deductible == "Full" else plain(deductible)
                rows.append([f"{vehicle}_{coverage}", amount, plain(share)])
    return rows


def _past_trends(text: ExhibitText) -> list[Row]:
    text.find("Multistate Paid Claim Cost Trends")
    found = (text.find(f"^{DATE} # #$") for _ in range(_EVALUATIONS))
    return [["period", *PARTS], *([iso_date(day), *map(plain, rest)] for day, *rest in found)]


def _prior_factors(text: ExhibitText) -> list[Row]:
    rows = [["name", "filed", "prior"]]
    for scope, heading in (("state", "Wyoming"), ("weighted", "Credibility-Weighted")):
        text.find(f"^{heading} Claim Cost Trends")
        rows += [[f"{part}.{scope}_trend", *text.figures(r"\) # #$")] for part in PARTS]
    for name in (f"{vehicle}_{part}" for vehicle in VEHICLES for part in PARTS):
        for age in (39, 27, 15):
            rows.append([f"{name}.factor_{age}", *text.figures(f"^{age} to Ultimate # #$")])
    text.find("^Unallocated Loss Adjustment Expense factors")
    for kind in (*PARTS, "physical_damage"):
        rows.append([f"{kind}.expense", *text.figures("(?:Injury|Damage) # #$")])
    return rows


def history(filing: Filing) -> Grids:
    text = ExhibitText(filing)
    return {
        "deductible-shares": _deductible_shares(text),
        "past-trends": _past_trends(text),
        "prior-factors": _prior_factors(text),
    }
