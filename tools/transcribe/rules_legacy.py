"""The legacy plan: the withdrawn Rules 11-101 in the second half of CA-2022-RCP1."""

from dataclasses import replace

from tools.transcribe import class_tables, rules_2022
from tools.transcribe.draft import Draft, Repair, figure_in_text, single_figure
from tools.transcribe.filing import Filing, figures
from tools.transcribe.value_tables import by_age

_SINGLE_FACTORS = {
    "22.C.2.b": ("Truck fleet factor: liability", "Fleets"),
    "23.D.3": ("Amusement device factor", "Amusement devices"),
    "24.C.3.c.(2)": ("Long-term hire factor", "Long-term hire"),
    "25.C.2.b": ("Zone-rated fleet factor: liability and no-fault", "Fleets"),
    "39.C.2.d": ("Mechanical lift factor", "Mechanical lift"),
    "41.C.2.d": ("Zone-rated mechanical lift factor", "Mechanical lift"),
    "98.B.3.a": ("Dealers' blanket collision factor: $500 deductible", "500"),
    "98.B.3.b": ("Dealers' blanket collision factor: $1,000 deductible", "1,000"),
}
_PRIVATE, _TRUCKS, _ZONE = "private passenger", "trucks and public autos", "zone-rated"
_DEDUCTIBLE_TABLES = {
    "98.B.1.b.(1)(a)": f"{_PRIVATE}, comprehensive, all perils, full glass",
    "98.B.1.b.(1)(b)": f"{_PRIVATE}, comprehensive, theft only, full glass",
    "98.B.1.b.(1)(c)": f"{_TRUCKS}, comprehensive, all perils, full glass",
    "98.B.1.b.(1)(d)": f"{_TRUCKS}, comprehensive, theft only, full glass",
    "98.B.1.b.(2)(a)": f"{_PRIVATE}, comprehensive, all perils",
    "98.B.1.b.(2)(b)": f"{_PRIVATE}, comprehensive, theft only",
    "98.B.1.b.(2)(c)": f"{_TRUCKS}, comprehensive, all perils",
    "98.B.1.b.(2)(d)": f"{_TRUCKS}, comprehensive, theft only",
    "98.B.1.b.(3)(a)": f"{_PRIVATE}, collision",
    "98.B.1.b.(3)(b)": f"{_TRUCKS}, collision",
    "98.B.1.b.(4)(a)": f"{_PRIVATE}, specified causes of loss",
    "98.B.1.b.(4)(b)": f"{_TRUCKS}, specified causes of loss",
    "98.B.2.b.(1)(a)": f"{_ZONE}, comprehensive, all perils, full glass",
    "98.B.2.b.(1)(b)": f"{_ZONE}, comprehensive, theft only, full glass",
    "98.B.2.b.(2)(a)": f"{_ZONE}, comprehensive, all perils",
    "98.B.2.b.(2)(b)": f"{_ZONE}, comprehensive, theft only",
    "98.B.2.b.(3)": f"{_ZONE}, collision",
}
_DAMAGE = ["Other than collision", "Collision"]


def _from_successor(table: str, successor: Draft) -> Draft:
    reason = (
        "The struck-out page is hard to read, and the filing keeps this rule's values, "
        f"so they are taken from Table {successor.id}."
    )
    return replace(successor, id=table, repairs=[Repair("noted", reason)])


def _public_fleet_factors(table: str, successor: Draft) -> Draft:
    (factors,) = {tuple(row[1:]) for row in successor.rows if int(row[0].split()[0]) >= 5}
    return replace(
        _from_successor(table, successor),
        title=successor.title.replace("fleet size", "fleet"),
        labels=["Category"],
        columns=["Factor"],
        rows=[list(pair) for pair in zip(successor.columns, factors, strict=True)],
        row_kind="name",
    )


def _damage_tables(filing: Filing) -> list[Draft]:
    drafts = [
        Draft(
            table,
            f"Deductible factors: {subject}",
            ["Deductible"],
            ["Factor"],
            filing.amount_rows(table, 1),
            row_kind="amount",
        )
        for table, subject in _DEDUCTIBLE_TABLES.items()
    ]
    for table, title in (("22.C.3.d", "Truck"), ("25.C.3.b", "Zone-rated")):
        rows = [["Fleets", *row] for row in filing.rows(table, 2)]
        title += " fleet factors: physical damage"
        drafts.append(Draft(table, title, ["Applies to"], _DAMAGE, rows))
    for part, subject in (("(1)", _TRUCKS), ("(2)", _PRIVATE), ("(4)", _ZONE)):
        prices, ages = f"101.A.4.a.{part}(a)", f"101.A.4.a.{part}(b)"
        price_rows, age_rows = filing.amount_rows(prices, 2), by_age(filing.rows(ages, 2))
        drafts += [
            Draft(
                prices, f"Cost new factors: {subject}", ["Cost new"], _DAMAGE, price_rows, "band"
            ),
            Draft(ages, f"Age factors: {subject}", ["Age"], _DAMAGE, age_rows, "band"),
        ]
    return drafts


def _gross_receipts_medical_payments(filing: Filing) -> Draft:
    limits, factors = filing.cells("24.C.3.d")[-2:]
    return Draft(
        "24.C.3.d",
        "Gross receipts and mileage rating: medical payments factors",
        ["Applies to"],
        [f"{int(limit):,}" for limit in figures(limits[1:])],
        [["Liability premium at $100,000", *figures(factors[1:])]],
        column_kind="amount",
    )


def transcribe(filing: Filing, plan_2022: list[Draft]) -> list[Draft]:
    successors = {draft.id: draft for draft in plan_2022}
    zones = [f"24.B.2.b.(2)(e)({n})" for n in ("i", "ii", "iii")]
    return [
        *(
            single_figure(filing, table, title, row, "Factor")
            for table, (title, row) in _SINGLE_FACTORS.items()
        ),
        class_tables.legacy_truck_primaries(filing),
        *class_tables.legacy_truck_secondaries(filing),
        rules_2022.limited_forms(filing, "23.D.8", "Truck limited form factors", ["Factor"]),
        rules_2022.limited_forms(filing, "40.F", "Public auto limited form factors", ["Factor"]),
        *rules_2022.zone_combinations(filing, zones),
        _gross_receipts_medical_payments(filing),
        figure_in_text(
            filing,
            "24.C.3.b",
            "Gross receipts and mileage rating: share of rentals to carriers",
            "Rentals to carriers",
            r"\(b\) (\.\d+) of the (?:total amount|mileage)",
        ),
        rules_2022.extended_reporting_cap(filing, "50.B.1.d"),
        _public_fleet_factors("39.C.2.b", successors["239.B.2.a"]),
        _public_fleet_factors("39.C.3.d", successors["239.B.2.c"]),
        _from_successor("40.D.3.a", successors["240.C.3.a"]),
        _from_successor("40.D.3.b", successors["240.C.3.b"]),
        _from_successor("40.E", successors["240.D"]),
        _from_successor("100.B", successors["300.B"]),
        Draft(
            "98.A.1",
            "Liability deductible factors",
            ["Deductible"],
            rules_2022.LIABILITY_DEDUCTIBLE_COLUMNS,
            filing.amount_rows("98.A.1", 4),
            row_kind="amount",
        ),
        Draft(
            "98.B.4",
            "Dealers' other than collision deductible factors",
            ["Form"],
            rules_2022.DEALER_DEDUCTIBLES,
            filing.named_rows("98.B.4", 3),
        ),
        *_damage_tables(filing),
    ]
