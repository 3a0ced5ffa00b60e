"""Wyoming's (CA-2020-BRLA1) and Michigan's (CA-2019-RLC1) loss cost pages."""

import re

from tools.transcribe.draft import Draft, Repair
from tools.transcribe.filing import Filing, Row, TranscriptionError

_TRUCKS, _PRIVATE = "Trucks, tractors and trailers", "Private passenger types"
_TAXIS, _SCHOOL, _BUSES = "Taxicabs and limousines", "School and church buses", "Other buses"
_VAN_POOLS, _DEALERS = "Van pools", "Auto dealers"
_CLASSES = [_TRUCKS, _PRIVATE, _TAXIS, _SCHOOL, _BUSES, _VAN_POOLS, _DEALERS]

_WYOMING_TERRITORIES = ["111", "112", "113"]
_MICHIGAN_TERRITORIES = [
    *("111", "112", "113", "117", "118", "119", "123", "124", "125"),
    *("126", "128", "130", "131", "132", "133", "134", "135"),
]
# A Michigan page's lines of figures in order, with the PIP columns that each one has.
_MICHIGAN_LINES = [
    (_TRUCKS, "Intrastate", ["Not covered by workers' comp", "Covered by workers' comp"]),
    (_TRUCKS, "Interstate", ["All autos"]),
    (_PRIVATE, "All", ["Not employee operated", "Employee operated"]),
    (_TAXIS, "All", ["Owner operated", "Not owner operated"]),
    (_SCHOOL, "Intrastate", ["All autos"]),
    (_SCHOOL, "Interstate", ["All autos"]),
    (_BUSES, "Intrastate", ["All autos"]),
    (_BUSES, "Interstate", ["All autos"]),
    (_VAN_POOLS, "Intrastate", ["Employer furnished", "All other"]),
    (_VAN_POOLS, "Interstate", ["All autos"]),
    (_DEALERS, "All", ["All autos"]),
]


def _pages(filing: Filing, heading: str) -> list[list[Row]]:
    """The lines of whole-dollar figures on each page that starts with `heading`."""
    pages: list[list[Row]] = []
    for page in "\n".join(filing.lines).split("\f"):
        if re.search(rf"^{heading}", page, re.MULTILINE) and "RULE 23." in page:
            lines = [line for line in page.split("\n") if re.match(r" ?\$ +\d", line)]
            pages.append([re.findall(r"\$ *(\d+)", line) for line in lines])
    return pages


def wyoming(filing: Filing) -> list[Draft]:
    def rows(heading: str, classes: list[str]) -> list[Row]:
        return [
            [territory, name, *costs]
            for territory, page in zip(_WYOMING_TERRITORIES, _pages(filing, heading), strict=True)
            for name, costs in zip(classes, page, strict=True)
        ]

    labels = ["Territory", "Class"]
    liability = rows("LIABILITY MEDICAL PAYMENTS", _CLASSES)
    order = Repair(
        "noted", "The filing's text has lost most territory headings; Exhibit A2 confirms them."
    )
    return [
        Draft(
            "LC-liability",
            "Territory loss costs: liability at $100,000",
            labels,
            ["Liability"],
            [row[:3] for row in liability],
            repairs=[order],
        ),
        Draft(
            "LC-medical-payments",
            "Territory loss costs: medical payments",
            labels,
            ["500", "1,000", "2,000", "5,000"],
            [row[:2] + (row[3:] or ["Refer"] * 4) for row in liability],
            column_kind="amount",
            note="Auto dealers' medical payments follow Rule 49, which is not on hand.",
            repairs=[order],
        ),
        Draft(
            "LC-physical-damage",
            "Territory loss costs: physical damage",
            labels,
            ["Specified causes of loss", "Comprehensive", "Collision"],
            rows("PHYSICAL DAMAGE", _CLASSES[:-1]),
            note="Physical damage is at a cost new of $15,001 to $20,000 and a $500 deductible.",
            repairs=[order],
        ),
    ]


def _michigan_territories(filing: Filing) -> list[Draft]:
    liability, injury = [], []
    pages = _pages(filing, "LIABILITY PROPERTY PROTECTION")
    for territory, page in zip(_MICHIGAN_TERRITORIES, pages, strict=True):
        for (name, operation, groups), costs in zip(_MICHIGAN_LINES, page, strict=True):
            labels = [territory, name, operation]
            liability.append(labels + costs[:2])
            injury += [[*labels, *pair] for pair in zip(groups, costs[2:], strict=True)]
    numbering = Repair(
        "inferred",
        "Only the first Michigan page keeps its territory number. "
        "This one's is inferred from the order of the pages.",
        {"Territory": _MICHIGAN_TERRITORIES[1:]},
    )
    return [
        Draft(
            "LC-liability",
            "Territory loss costs: liability at $100,000 and property protection",
            ["Territory", "Class", "Operation"],
            ["Liability", "Property protection"],
            liability,
            repairs=[numbering],
        ),
        Draft(
            "LC-injury-protection",
            "Territory loss costs: personal injury protection",
            ["Territory", "Class", "Operation", "Group"],
            ["Personal injury protection"],
            injury,
            repairs=[numbering],
        ),
    ]


def _michigan_single(filing: Filing, table: str, title: str, row: str) -> Draft:
    match = re.fullmatch(r"\$ (\d+\.\d+)", filing.block(table)[-1].strip())
    if not match:
        raise TranscriptionError(f"Table {table} does not end in one loss cost")
    return Draft(table, title, ["Applies to"], ["Loss cost"], [[row, match[1]]])


def _michigan_uninsured(filing: Filing, table: str, limits: str, row_kind: str) -> Draft:
    lines = [line.replace("$", " ").split() for line in filing.block(table)]
    return Draft(
        table,
        f"Uninsured motorists loss costs: {limits} limits",
        ["Limit"],
        [_PRIVATE, "All other types"],
        [cells for cells in lines if cells[0][0].isdigit()],
        row_kind,
    )


def michigan(filing: Filing) -> list[Draft]:
    return [
        *_michigan_territories(filing),
        _michigan_single(
            filing, "90.B.3.b.(LC)", "Hired auto liability loss cost", "Each $100 of cost of hire"
        ),
        _michigan_single(filing, "93.D.(LC)", "Broadened PIP loss cost", "Each named individual"),
        _michigan_uninsured(filing, "97.B.1.a.(LC)", "single", "amount"),
        _michigan_uninsured(filing, "97.B.1.b.(LC)", "split", "name"),
        _michigan_single(
            filing,
            "97.B.2.a.(4)(LC)",
            "Uninsured motorists charge for an individual named insured",
            "Each vehicle",
        ),
    ]
