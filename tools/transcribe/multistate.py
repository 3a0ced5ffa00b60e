"""CA-2009-RLC09: the multistate loss costs, and the one table that Washington keeps."""

from tools.transcribe.draft import Draft, Repair, single_figure
from tools.transcribe.filing import Filing, amounts, fill_down, sentence_case

_SINGLE_LOSS_COSTS = {
    "79.B.1.a.(LC)": ("Repossessed autos liability loss cost", "Each auto"),
    "80.B.2.(LC)": ("Snowmobile medical payments loss cost at $500", "Each snowmobile"),
    "89.C.2.b.(LC)": ("Volunteers liability loss cost", "Each volunteer"),
    "89.C.2.d.(LC)": ("Volunteer donors liability loss cost", "Each volunteer donor"),
    "96.B.(LC)": ("Tapes, records and discs loss cost", "Each auto"),
}
_MINIMUM_PREMIUMS = {
    "24.C.2.b.(5)(LC)": "Truckers' cost of hire liability",
    "79.B.1.d.(LC)": "Repossessed autos liability",
    "89.C.2.e.(LC)": "Social service agency liability",
    "90.B.3.g.(LC)": "Hired auto liability",
    "90.C.3.e.(LC)": "Hired auto physical damage",
}
_NAMED_LOSS_COSTS = {
    "66.B.2.(LC)": ("Antique auto loss costs per $100, at a $50 deductible", "Peril"),
    "75.B.3.b.(LC)": ("Conversion loss costs per $100", "Vehicle type"),
    "77.B.4.a.(2)(LC)": ("Motorcycle physical damage loss costs per $100", "Peril"),
    "80.B.1.(LC)": ("Snowmobile liability loss costs", "Option"),
    "94.B.3.(LC)": ("Rental reimbursement loss costs per $100", "Peril"),
}
_LOSS_COSTS_BY_AMOUNT = {
    "49.G.3.d.(LC)": ("False pretense loss costs per $100 of inventory", "Limit"),
    "95.B.2.a.(LC)": ("Electronic equipment loss costs per auto", "Added limit"),
}
_COST = ["Loss cost"]


def _trailer_interchange(filing: Filing) -> Draft:
    table = "24.B.2.b.(2)(b)(LC)"
    perils = ["comprehensive or specified causes"]
    perils += [f"collision {deductible}" for deductible in ("100", "250", "500", "1,000")]
    columns = [
        f"{r}, {peril}" for r in ("Local", "Intermediate", "Long distance") for peril in perils
    ]
    rows = filing.amount_rows(table, len(columns))
    rows[-1][0] = f"Each additional 1,000 over {rows[-2][0]}"
    heading = Repair(
        "noted",
        "This heading is cut off in the text; Washington's withdrawn page gives it whole.",
        columns=columns[::5],
    )
    title = "Trailer interchange daily loss costs per trailer"
    return Draft(table, title, ["Limit"], columns, rows, "amount", repairs=[heading])


def _drive_away(filing: Filing, table: str, basis: str) -> Draft:
    miles, deductibles, *_ = [cells for cells in filing.cells(table) if not cells[0]]
    bands = [amounts(band).replace("Miles", "miles") for band in miles if band]
    columns = [
        f"{bands[index // 3]}, {amounts(deductible)} deductible"
        for index, deductible in enumerate(deductibles[1:])
    ]
    rows = [row for row in filing.amount_rows(table, len(columns)) if row[0]]
    title = f"Drive-away collision loss costs per car and trip: {basis}"
    return Draft(table, title, ["Price new"], columns, rows, "band")


def _irregular_tables(filing: Filing) -> list[Draft]:
    pickup = [
        [amounts(miles).removesuffix(" Miles"), cost]
        for miles, cost in filing.rows("49.D.1.(LC)", 1)
    ]
    snowmobiles = [
        [f"Comprehensive, {peril.lower()}" if "ice" in peril else peril, cost]
        for peril, cost in filing.rows("80.B.5.(LC)", 1)
    ]
    employees = [
        [amounts(band), code, cost] for code, band, cost in filing.rows("89.C.1.a.(1)(LC)", 1)
    ]
    hired = [
        [sentence_case(peril), amounts(deductible.split(" Ded")[0]).replace("No", "None"), cost]
        for peril, deductible, cost in fill_down(filing.rows("90.C.3.c.(LC)", 1), 1)
    ]
    return [
        Draft(
            "49.D.1.(LC)",
            "Dealers' pick-up and delivery loss costs per driver and trip",
            ["Miles"],
            _COST,
            pickup,
            "band",
        ),
        Draft(
            "80.B.5.(LC)",
            "Snowmobile physical damage loss costs per $100, at a $100 deductible",
            ["Peril"],
            _COST,
            snowmobiles,
        ),
        Draft(
            "89.C.1.a.(1)(LC)",
            "Non-ownership liability loss costs",
            ["Employees", "Class code"],
            _COST,
            employees,
            "band",
            keys=["Employees"],
        ),
        Draft(
            "90.C.3.c.(LC)",
            "Hired auto physical damage loss costs per $100 of cost of hire",
            ["Peril", "Deductible"],
            _COST,
            hired,
        ),
    ]


def multistate(filing: Filing) -> list[Draft]:
    return [
        _trailer_interchange(filing),
        _drive_away(filing, "49.G.3.e.(5)(a)(LC)", "individual"),
        _drive_away(filing, "49.G.3.e.(5)(b)(LC)", "blanket"),
        *_irregular_tables(filing),
        *(
            single_figure(filing, table, title, row, "Loss cost")
            for table, (title, row) in _SINGLE_LOSS_COSTS.items()
        ),
        *(
            single_figure(filing, table, f"{subject} minimum premium", subject, "Minimum premium")
            for table, subject in _MINIMUM_PREMIUMS.items()
        ),
        *(
            Draft(table, title, [label], _COST, filing.named_rows(table, 1))
            for table, (title, label) in _NAMED_LOSS_COSTS.items()
        ),
        *(
            Draft(table, title, [label], _COST, filing.amount_rows(table, 1), "amount")
            for table, (title, label) in _LOSS_COSTS_BY_AMOUNT.items()
        ),
    ]


def washington(filing: Filing) -> list[Draft]:
    table = "70.C.1.a.(LC)"
    perils = ("Comprehensive", "Collision", "Fire and theft", "Conversion")
    columns = [f"{peril}, {age}" for peril in perils for age in ("new", "used")]
    rows = [
        [band.split(" (")[0].split(" pPer")[0], *costs]
        for band, *costs in filing.amount_rows(table, len(columns), after="SINGLE INTEREST")
    ]
    title = "Single interest loss costs"
    note = "The last row is a rate per $100 of the balance."
    return [Draft(table, title, ["Unpaid balance"], columns, rows, "band", note=note)]
