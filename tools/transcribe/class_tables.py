"""The classification tables of CA-2022-RCP1, with one row a class."""

import re
from dataclasses import replace

from tools.transcribe.draft import Draft, Repair
from tools.transcribe.filing import Filing, Row, figures, fill_down, sentence_case

_CODES = ["Non-fleet code", "Fleet code"]
_TRUCK_LABELS = ["Size class", "Weight (lb)", "Radius", "Use", *_CODES]
_BY_COVERAGE = ["Liability", "Collision", "Other than collision"]
_LIABILITY_AND_DAMAGE = ["Liability", "Physical damage"]
_SEATS = ["1 to 8", "9 to 20", "21 to 60", "Over 60"]
_RADII = ["Local", "Intermediate", "Long distance"]

_INDUSTRY_GROUPS = {
    "0": "Truckers",
    "2": "Truckers",
    "3": "Food delivery",
    "4": "Specialized delivery",
    "5": "Waste disposal",
    "6": "Farmers",
    "7": "Dump and transit mix",
    "8": "Contractors",
    "9": "Other",
}
# Our own short names, where the page prints a description.
_INDUSTRY_NAMES = {
    "02": "Private and for-hire carriage",
    "06": "Leased to other truckers",
    "22": "Contract carriers, general",
    "25": "Exempt carriers, general",
    "61": "Individual or family farm",
    "72": "Sand and gravel",
    "83": "Electrical, plumbing, masonry, etc.",
}
_PRIVATE_PASSENGER_NAMES = {
    "7391": "Business use only",
    "7398": "Fleet auto",
    "7399": "Fleet farm auto",
    **{
        str(first_code + offset): f"Personal use, {drivers}, {commute}"
        for first_code, drivers in (
            (7381, "all drivers licensed 5+ years"),
            (7386, "occasional newer driver"),
            (7392, "main driver licensed under 5 years"),
        )
        for offset, commute in enumerate(
            ("no commute", "commute under 15 miles", "commute 15+ miles")
        )
    },
}
_PUBLIC_NAMES = {
    "5718": "Taxicab, owner-driver",
    "5719": "Taxicab, all other",
    "4118": "Limousine, up to 8 seats",
    "4119": "Limousine, over 8 seats",
    "615": "School bus, publicly owned",
    "625": "School bus, all other",
    "525": "Airport bus or limousine",
    "565": "Athletes' and entertainers' bus",
    "645": "Social service auto, employee-operated",
    "655": "Social service auto, all other",
}


def _size_and_weight(printed: str) -> list[str]:
    name, _, detail = printed.partition(" (")
    size = sentence_case(name).removesuffix("s") + "s"
    bounds = re.findall(r"\d[\d,]*", detail)
    if not bounds:
        return [size, "Any"]
    if "Load Capacity" in detail:
        return [size, f"Load to {bounds[1]}"]
    if detail.startswith("Over"):
        return [size, f"Over {bounds[0]}"]
    return [size, " to ".join(bounds if len(bounds) == 2 else ["0", *bounds])]


def _truck_row(size: str, radius: str, use: str, codes: str, factors: Row) -> Row:
    radius = next(name for name in _RADII if name.startswith(radius.rstrip("*")))
    return [*_size_and_weight(size), radius, use, *re.findall(r"\d{3}", codes), *factors]


def _truck_table(table: str, title: str, columns: list[str], rows: list[Row]) -> Draft:
    return Draft(table, title, _TRUCK_LABELS, columns, rows, keys=["Non-fleet code"])


def truck_primaries(filing: Filing) -> list[Draft]:
    territory = [
        _truck_row(size, radius, use, codes, factors)
        for size, radius, use, codes, *factors in fill_down(filing.rows("223.B", 3), 2)
    ]
    zone = [
        _truck_row(size, "Long", use, codes, factors)
        for size, use, codes, *factors in fill_down(filing.rows("225.C.2", 3), 1)
    ]
    return [
        _truck_table("223.B", "Truck primary factors", _BY_COVERAGE, territory),
        _truck_table("225.C.2", "Zone-rated truck primary factors", _BY_COVERAGE, zone),
    ]


def legacy_truck_primaries(filing: Filing) -> Draft:
    rows = [
        _truck_row(size, "Long", use or "All uses", codes, factors)
        for size, use, _, codes, *factors in fill_down(filing.rows("23.B.5.c", 2), 1)
    ]
    title = "Long-distance truck primary factors"
    return _truck_table("23.B.5.c", title, _LIABILITY_AND_DAMAGE, rows)


def _industry_labels(filing: Filing) -> dict[str, Row]:
    labels = {}
    for row in filing.rows("223.C.4", 4):
        code = row[2][-2:]
        name = _INDUSTRY_NAMES.get(code, sentence_case(row[1]))
        labels[code] = [_INDUSTRY_GROUPS[code[0]], name, code]
    return labels


def _industry_table(table: str, title: str, columns: list[str], rows: list[Row]) -> Draft:
    return Draft(table, title, ["Group", "Industry", "Code"], columns, rows, keys=["Code"])


def truck_secondaries(filing: Filing) -> list[Draft]:
    labels = _industry_labels(filing)
    columns = ["Liability", "Other than collision", "Collision, trucks", "Collision, trailers"]

    def read(table: str, title: str, lost: dict[str, Row]) -> Draft:
        factors = {row[2][-2:]: row[3:] for row in filing.rows(table, 4)} | lost
        return _industry_table(table, title, columns, [labels[c] + factors[c] for c in labels])

    zone = read("225.C.3.d", "Zone-rated truck secondary factors", {"29": ["1.00"] * 4})
    zone.repairs = [
        Repair(
            "inferred",
            "Code 29 is lost from Table 225.C.3.d; it takes the 1.00 of the other truckers.",
            {"Code": ["29"]},
        ),
        Repair(
            "noted",
            "The text heads this group as truckers; it is named here as in Table 223.C.4.",
            {"Group": ["Food delivery"]},
        ),
    ]
    return [read("223.C.4", "Truck secondary factors", {}), zone]


def legacy_truck_secondaries(filing: Filing) -> list[Draft]:
    labels = _industry_labels(filing)
    drafts = []
    for table in (f"23.C.{paragraph}" for paragraph in range(4, 12)):
        rows = [
            labels[cells[2][-2:]] + figures([cells[1]])
            for cells in filing.cells(table)
            if len(cells) == 3 and re.match(r"[a-z]\. ", cells[0])
        ]
        title = f"Truck secondary factors: {rows[0][0].lower()}"
        drafts.append(_industry_table(table, title, ["Factor"], rows))
    return drafts


def private_passenger_classes(filing: Filing) -> Draft:
    rows = []
    for cells in filing.cells("231.C", after="Private Passenger Types Classification"):
        at = next(index for index, cell in enumerate(cells) if cell in _PRIVATE_PASSENGER_NAMES)
        code, factors = cells[at], figures(cells[at + 1 :])
        lost = ["1.00"] if code == "7391" else []
        rows.append([_PRIVATE_PASSENGER_NAMES[code], code, *factors, *lost])
    repair = Repair(
        "inferred",
        "The last factor of code 7391 is lost from Table 231.C; it takes 1.00, like the other two.",
        {"Code": ["7391"]},
        ["Other than collision"],
    )
    title = "Private passenger class factors"
    labels = ["Class", "Code"]
    return Draft("231.C", title, labels, _BY_COVERAGE, rows, keys=["Code"], repairs=[repair])


def _public_primaries(filing: Filing) -> Draft:
    printed = [cells for cells in filing.cells("240.C.3.a") if len(cells) > 12][2:]
    printed = [cells for cells in printed if cells[2] != "Non-fleet"]
    # The last class has slipped one cell to the left.
    printed = [["", *cells] if len(cells) == 13 else cells for cells in printed]
    rows = []
    for category, name, *cells in fill_down(printed, 1):
        name = _PUBLIC_NAMES.get(cells[0].rstrip("-"), sentence_case(name))
        for index, radius in enumerate(_RADII):
            non_fleet, fleet, *factors = cells[index * 4 : index * 4 + 4]
            if non_fleet != "N/A":
                codes = [non_fleet.rstrip("-"), fleet.rstrip("-")]
                rows.append([sentence_case(category), name, radius, *codes, *figures(factors)])
    return Draft(
        "240.C.3.a",
        "Public auto primary factors",
        ["Category", "Class", "Radius", *_CODES],
        _LIABILITY_AND_DAMAGE,
        rows,
        keys=["Non-fleet code"],
        note="Urban buses and paratransit have no long-distance class.",
    )


def _by_seats(filing: Filing, table: str) -> list[Row]:
    """Turns each pair of a factor line and a code line into a row a seating band."""
    lines = [cells for cells in filing.cells(table) if len(cells) == 10]
    factor_lines = [cells for cells in lines if cells[1] == "Factor"]
    code_lines = [cells for cells in lines if cells[1].startswith("Code")]
    return [
        [sentence_case(factors[0]), seats, codes[at].lstrip("-"), *figures(factors[at::4])]
        for factors, codes in zip(factor_lines, code_lines, strict=True)
        for at, seats in enumerate(_SEATS, start=2)
    ]


def public_classes(filing: Filing) -> list[Draft]:
    van_pools = Draft(
        "240.C.3.b",
        "Van pool primary factors",
        ["Class", "Seats", "Code"],
        _LIABILITY_AND_DAMAGE,
        _by_seats(filing, "240.C.3.b"),
        keys=["Code"],
    )
    buses = replace(
        van_pools,
        id="240.D",
        title="Bus secondary factors",
        labels=["Category", "Seats", "Code"],
        rows=_by_seats(filing, "240.D"),
        keys=["Category", "Code"],
        note="Other public autos, and buses whose code ends in 9, have a secondary factor of zero.",
    )
    return [_public_primaries(filing), van_pools, buses]
