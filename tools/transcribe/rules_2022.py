"""The 2022 class plan: Rules 211-308 of CA-2022-RCP1."""

from tools.transcribe import class_tables
from tools.transcribe.draft import Draft, figure_in_text, single_figure
from tools.transcribe.filing import Filing
from tools.transcribe.value_tables import TRUCK_SIZES, value_tables

LIABILITY_DEDUCTIBLE_COLUMNS = [
    "Combined single limit",
    "Combined single limit, zone-rated",
    "Property damage",
    "Property damage, zone-rated",
]
DEALER_DEDUCTIBLES = ["100/500", "250/1,000", "500/2,500"]
_BY_COVERAGE = ["Liability", "Collision", "Other than collision"]
_PUBLIC = ["Van pools", "Taxicabs and limousines", "School and church buses", "Other buses"]
_OTHER_THAN_COLLISION = [
    "Comprehensive, theft only",
    "Comprehensive, all perils",
    "Comprehensive, theft only, full glass",
    "Comprehensive, all perils, full glass",
    "Specified causes of loss",
]
_TRUCK_DAMAGE = ["Collision, trucks", "Collision, trailers", *_OTHER_THAN_COLLISION]
_TRUCK_USES = ["Service", "Retail", "Commercial", "Extra-heavy vehicles", "Trailer types"]

_FLEET_SIZE_TABLES = {
    "222.B.1.a": ("Truck fleet size factors: liability", TRUCK_SIZES),
    "222.B.1.b": ("Truck fleet size factors: collision", _TRUCK_USES),
    "222.B.1.c": ("Truck fleet size factors: other than collision", ["Factor"]),
    "225.C.1": ("Zone-rated fleet size factors", _BY_COVERAGE),
    "232.A.3": ("Private passenger fleet size factors", _BY_COVERAGE),
    "239.B.2.a": ("Public auto fleet size factors: liability and medical payments", _PUBLIC),
    "239.B.2.b": ("Public auto fleet size factors: collision", _PUBLIC),
    "239.B.2.c": ("Public auto fleet size factors: other than collision", _PUBLIC),
}
_DEDUCTIBLE_TABLES = {
    "298.A.2": ("Liability deductible discounts", LIABILITY_DEDUCTIBLE_COLUMNS),
    "298.B.2.a": ("Private passenger deductible discounts", ["Collision", *_OTHER_THAN_COLLISION]),
    "298.B.2.b": ("Truck and public auto deductible discounts", _TRUCK_DAMAGE),
    "298.B.3": ("Zone-rated deductible discounts", _TRUCK_DAMAGE),
    "298.B.4.a": ("Dealers' blanket collision deductible factors", ["Factor"]),
}


def zone_combinations(filing: Filing, tables: list[str]) -> list[Draft]:
    pairs = ["metropolitan to metropolitan", "regional to regional", "metropolitan and regional"]
    return [
        Draft(
            table,
            f"Trailer interchange factors from zone 41 (Mountain): {pair}",
            ["Terminal zone"],
            ["Specified causes of loss", "Comprehensive", "Collision"],
            filing.rows(table, 3),
        )
        for table, pair in zip(tables, pairs, strict=True)
    ]


def limited_forms(filing: Filing, table: str, title: str, columns: list[str]) -> Draft:
    rows = filing.named_rows(table, len(columns))
    return Draft(table, title, ["Form"], columns, rows, note="A stated amount is referred.")


def extended_reporting_cap(filing: Filing, table: str) -> Draft:
    title = "Cap on the extended reporting premium, times the annual premium"
    return figure_in_text(filing, table, title, "Extended reporting period", r"exceed (\S+) times")


def _minimum_value_factor(filing: Filing) -> Draft:
    """Rule 298.B.1.c gives this figure in a sentence, not in a table."""
    (line,) = (line for line in filing.block("298.B.2.a") if "minimum value of" in line)
    minimum = line.split("minimum value of ")[1].split(". ")[0]
    rows = [["Value factor less deductible discount", minimum]]
    return Draft("298.B.1.c", "Minimum vehicle value factor", ["Applies to"], ["Minimum"], rows)


def transcribe(filing: Filing) -> list[Draft]:
    drafts = [
        Draft(table, title, [label], columns, filing.amount_rows(table, len(columns)), kind)
        for tables, label, kind in (
            (_FLEET_SIZE_TABLES, "Self-propelled vehicles", "band"),
            (_DEDUCTIBLE_TABLES, "Deductible", "amount"),
        )
        for table, (title, columns) in tables.items()
    ]
    moved = limited_forms(filing, "223.C", "Truck limited form factors", ["Factor"])
    moved.note = "The filing moves these factors to Table 308.A, which rating uses."
    dealers = Draft(
        "298.B.4.b",
        "Dealers' other than collision deductible factors",
        ["Form"],
        [f"{on}, {pair}" for on in ("Theft only", "All perils") for pair in DEALER_DEDUCTIBLES],
        filing.named_rows("298.B.4.b", 6),
    )
    limits = Draft(
        "300.B",
        "Increased liability limits",
        ["Limit (000s)"],
        [
            "1. Light and medium trucks",
            "2. Heavy trucks and truck-tractors",
            "3. Extra-heavy trucks and truck-tractors",
            "4. Zone-rated trucks, tractors and trailers",
            "5. All other risks",
        ],
        filing.amount_rows("300.B", 5),
        row_kind="amount",
        row_unit=1000,
    )
    return [
        *drafts,
        *class_tables.truck_primaries(filing),
        *class_tables.truck_secondaries(filing),
        moved,
        *zone_combinations(filing, [f"224.B.2.b.(2)(b)(iii){n}" for n in ("i", "ii", "iii")]),
        class_tables.private_passenger_classes(filing),
        *class_tables.public_classes(filing),
        single_figure(
            filing, "277.B.7.b", "Motorcycle uninsured motorists factor", "Motorcycles", "Factor"
        ),
        extended_reporting_cap(filing, "250.B.1.d"),
        _minimum_value_factor(filing),
        dealers,
        limits,
        *value_tables(filing),
        limited_forms(filing, "308.A", "Limited form factors", ["Not zone-rated", "Zone-rated"]),
    ]
