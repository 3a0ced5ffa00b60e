"""The data of CA-2020-BRLA1, in the order that it is printed."""

from tools.transcribe.filing import Filing, Row
from tools.transcribe.review.exhibit_text import ExhibitText, Grids, across, padded

VEHICLES = ("truck", "private_passenger")
DAMAGE = ("other_than_collision", "collision")
PARTS = ("bodily_injury", "property_damage")
_TERRITORY = r"(11[123])"
# The territory exhibits come in this order.
_TERRITORY_PAGES = [f"{vehicle}_liability" for vehicle in VEHICLES] + [
    f"{vehicle}_{coverage}" for vehicle in VEHICLES for coverage in DAMAGE
]
# This year's losses go into the indications at a dollar more than the wind and water exhibits give.
_UNMATCHED_WIND_YEAR = "2015"
_MEDICAL_PAGES = (("truck", "private_passenger", "other_bus"), ("school_bus", "taxi", "van_pool"))


def _territory_claims(text: ExhibitText) -> tuple[dict[str, Row], list[Row]]:
    text.find("^CLAIMS PER TERRITORY")
    liability = text.rows(_TERRITORY, 3)
    text.find("^Claims for Trend")
    for_trend = text.figures("^# #$")
    damage = text.rows(_TERRITORY, 3)
    columns = [*list(zip(*liability, strict=True))[1:], *list(zip(*damage, strict=True))[1:]]
    totals = [[f"{part}.trend_claims", n] for part, n in zip(PARTS, for_trend, strict=True)]
    return dict(zip(_TERRITORY_PAGES, map(list, columns), strict=True)), totals


def _wind(text: ExhibitText) -> tuple[Grids, str]:
    wind = [["class", "year", "wind", "total"]]
    for vehicle in VEHICLES:
        text.find("^ADJ OTC")
        wind += [[vehicle, *row[:3]] for row in text.rows(r"(\d{4})", 32)]
    long_term, one_year = text.rows("([ABC])", 3), text.rows("([ABC])", 3)
    (provision,) = text.figures("^#$")
    example = [["territory", "ratio", "five_year_losses", "losses", "claims", "claim_cost"]]
    for first, second, third in zip(long_term, one_year, text.rows("([ABC])", 3), strict=True):
        example.append([*first[:3], second[2], *third[1:3]])
    return {"wind": wind, "wind-example": example}, provision


def _experience(text: ExhibitText) -> Grids:
    liability = [["class", "year", "aggregate", *PARTS, "claims"]]
    other = [["class", "year", "aggregate", "claims"]]
    collision = [["class", "year", "aggregate", "paid", "claims"]]
    adjusted = [["class", "year", "paid"]]
    for vehicle in VEHICLES:
        text.find("^NUMBER OF$")
        ratios = text.yearly(5)
        text.find("^ACC. YEAR")
        for ratio, losses in zip(ratios, text.yearly(5), strict=True):
            liability.append([vehicle, *ratio[:2], *losses[1:], ratio[-1]])
        text.find("^NUMBER OF$")
        claims = [row[-1] for row in text.yearly(10)]
        text.find("^ACC. YEAR")
        paid = text.yearly(5)
        text.find("^ACC. YEAR")
        for at, (year, first, second) in enumerate(text.yearly(5)):
            other.append([vehicle, year, first, claims[at]])
            collision.append([vehicle, year, second, paid[at][2], claims[at + 5]])
            if year == _UNMATCHED_WIND_YEAR:
                adjusted.append([vehicle, year, paid[at][1]])
    grids = {"liability": liability, "other_than_collision": other, "collision": collision}
    return grids | {"printed-paid": adjusted}


def _territories(text: ExhibitText, claims: dict[str, Row]) -> list[Row]:
    rows = [["coverage", "territory", "car_years", "underlying", "experience", "claims", "present"]]
    for segment in _TERRITORY_PAGES:
        for row, count in zip(text.rows(_TERRITORY, 3), claims[segment], strict=True):
            rows.append([segment, *row[:4], count, row[8]])
    return rows


def expense_table(text: ExhibitText, items: dict[str, str]) -> list[Row]:
    """`items` are the columns to make, each with the words that its printed row starts with."""
    years = text.figures("ITEM # # # # #")
    columns = [text.figures(f"{words} # # # # #$") for words in items.values()]
    return across(["year", *items], years, *columns)


def _expenses(text: ExhibitText) -> Grids:
    losses = {"losses": "Direct Losses Incurred"}
    liability = losses | {"allocated": "^Expenses Incurred", "expenses": "^Expense Incurred"}
    grids = {f"expense-{part}": expense_table(text, liability) for part in PARTS}
    damage = expense_table(text, losses | {"expenses": "^Incurred"})
    return grids | {"expense-physical_damage": damage}


def _frequencies(rows: list[Row], width: int) -> list[Row]:
    """Some rows print a change after each frequency."""
    return [row if len(row) == width + 1 else [row[0], *row[1::2]] for row in rows]


def _trends(text: ExhibitText) -> Grids:
    costs = text.dated(12)
    grids = {
        "claim-costs-state": [["period", *PARTS], *([r[0], r[1], r[3]] for r in costs)],
        "claim-costs-multistate": [["period", *PARTS], *([r[0], r[5], r[7]] for r in costs)],
    }
    for vehicle in VEHICLES:
        text.find("^ENDING ACTUAL")
        rows = _frequencies(text.dated(24), 2)
        grids[f"frequency-{vehicle}_liability"] = [["period", *PARTS], *rows]
    for segment in _TERRITORY_PAGES[2:]:
        for measure in ("frequency", "severity"):
            deductibles = text.figures("# Deductible # Deductible # Deductible")
            rows = _frequencies(text.dated(10), 3)
            grids[f"{measure}-{segment}"] = [["period", *deductibles], *rows]
    for vehicle in VEHICLES:
        text.find("^AVERAGE OCN RELATIVITIES")
        grids[f"cost-new-{vehicle}"] = [["period", *DAMAGE], *text.dated(10)]
    return grids


def _triangles(text: ExhibitText) -> Grids:
    grids = {}
    for vehicle in VEHICLES:
        for part in PARTS:
            text.find("39 Months Months Months")
            # Amounts are whole dollars, and the ratios after them are not.
            rows = [[cell for cell in row if "." not in cell] for row in text.yearly(12)]
            grids[f"state-{vehicle}_{part}"] = padded([["year", "15", "27", "39"], *rows])
        for part in PARTS:
            grids[f"multistate-{vehicle}_{part}"] = text.triangle(12, 7)
    for segment in _TERRITORY_PAGES[2:]:
        grids[f"multistate-{segment}"] = text.triangle(12, 7)
    return grids


def _medical_payments(text: ExhibitText) -> list[Row]:
    limits = text.figures("^Territory # # # # ")
    territories, *_ = zip(*(first := text.rows(_TERRITORY, 3)), strict=True)
    text.find("^500 1000")
    pages = ([row[1:] for row in first], [text.figures(" ".join("#" * 12)) for _ in territories])
    rows = [["class", "territory", *limits]]
    for classes, page in zip(_MEDICAL_PAGES, pages, strict=True):
        for at, name in enumerate(classes):
            for territory, row in zip(territories, page, strict=True):
                rows.append([name, territory, *row[4 * at : 4 * at + 4]])
    return rows


def data(filing: Filing) -> Grids:
    text = ExhibitText(filing)
    text.find("^Quarterly Consumer Price Index")
    grids = {"bodywork-prices": [["period", "index"], *(row[:2] for row in text.dated(16))]}
    claims, totals = _territory_claims(text)
    wind, provision = _wind(text)
    for vehicle in VEHICLES:
        total_limits = text.figures(r"^Single Limit Liability #\$? N.C.")
        totals.append([f"{vehicle}_liability.total_limits", *total_limits])
    totals.append(["wind_example.provision", provision])
    grids |= wind | {"totals": [["name", "value"], *totals]} | _experience(text)
    grids["territories"] = _territories(text, claims)
    grids |= _expenses(text) | _trends(text) | _triangles(text)
    return grids | {"medical-payments": _medical_payments(text)}
