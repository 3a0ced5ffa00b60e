"""Rule 301 of CA-2022-RCP1: factors by price and age, with the repairs of its lost pages."""

from tools.transcribe.draft import Draft, Repair
from tools.transcribe.filing import Filing, Row, TranscriptionError

TRUCK_SIZES = [
    "Light trucks",
    "Medium trucks",
    "Heavy trucks",
    "Extra-heavy trucks",
    "Heavy truck-tractors",
    "Extra-heavy truck-tractors",
    "Semitrailers",
    "Trailers",
    "Service or utility trailers",
]
_VEHICLE_GROUPS = {
    "a.(1)": "collision, zone-rated trailers",
    "a.(2)": "collision, zone-rated vehicles other than trailers",
    "a.(3)": "collision, private passenger types",
    "a.(4)": "collision, trailers",
    "a.(5)": "collision, all other vehicles",
    "b.(1)": "other than collision, zone-rated vehicles",
    "b.(2)": "other than collision, private passenger types",
    "b.(3)": "other than collision, all other vehicles",
}


def age_labels(count: int) -> list[str]:
    labels = ["Current model year"]
    for age in range(1, count):
        suffix = "th" if 10 < age < 20 else {1: "st", 2: "nd", 3: "rd"}.get(age % 10, "th")
        labels.append(f"{age}{suffix} {'and older' if age == count - 1 else 'preceding'}")
    return labels


_AGES = age_labels(28)


def by_age(rows: list[Row]) -> list[Row]:
    return [[label, *row[1:]] for label, row in zip(age_labels(len(rows)), rows, strict=True)]


def _split_at_lost_page(rows: list[Row], bands: list[str]) -> tuple[list[Row], list[Row]]:
    places = [bands.index(row[0]) for row in rows]
    (cut,) = (at for at in range(1, len(rows)) if places[at] != places[at - 1] + 1)
    return rows[:cut], rows[cut:]


def _fill_from_twin(draft: Draft, twin_id: str, twin: list[Row], bands: list[str]) -> None:
    own, spare = {row[0]: row for row in draft.rows}, {row[0]: row for row in twin}
    inferred = [band for band in bands if band not in own and band in spare]
    lost = [band for band in bands if band not in own and band not in spare]
    draft.rows = [own.get(b) or spare.get(b) or [b, *["Lost"] * len(_AGES)] for b in bands]
    if inferred:
        reason = f"This row is lost from Table {draft.id}, and taken from its twin, {twin_id}."
        draft.repairs.append(Repair("inferred", reason, {"Cost new": inferred}))
    reason = f"The page of Table {draft.id} with this row is missing from the filing's text."
    draft.repairs.append(Repair("lost", reason, {"Cost new": lost}))


def _note_differences(first: Draft, second: Draft) -> None:
    for row, twin_row in zip(first.rows, second.rows, strict=True):
        ages = [age for age, a, b in zip(_AGES, row[1:], twin_row[1:], strict=True) if a != b]
        for draft, twin in ((first, second), (second, first)) if ages else ():
            reason = f"Its twin, Table {twin.id}, differs by 0.01 here. Each is kept as printed."
            draft.repairs.append(Repair("noted", reason, {"Cost new": [row[0]]}, ages))


def _cost_new_tables(filing: Filing, bands: list[str]) -> list[Draft]:
    printed = {
        part: filing.amount_rows(f"301.C.2.{part}", len(_AGES))
        for part in _VEHICLE_GROUPS
        if part not in ("a.(1)", "a.(4)")  # their captions are on the lost pages
    }
    printed["a.(1)"], printed["a.(2)"] = _split_at_lost_page(printed["a.(2)"], bands)
    printed["a.(4)"], printed["a.(5)"] = _split_at_lost_page(printed["a.(5)"], bands)
    drafts = {
        part: Draft(
            f"301.C.2.{part}",
            f"Vehicle value factors: {group}",
            ["Cost new"],
            _AGES,
            printed[part],
            row_kind="band",
            column_kind="band",
        )
        for part, group in _VEHICLE_GROUPS.items()
    }
    for pair in (("a.(1)", "a.(4)"), ("a.(2)", "a.(5)")):
        for part, twin in (pair, pair[::-1]):
            _fill_from_twin(drafts[part], drafts[twin].id, printed[twin], bands)
    for part, twin in (("a.(1)", "a.(4)"), ("a.(2)", "a.(5)"), ("b.(1)", "b.(3)")):
        _note_differences(drafts[part], drafts[twin])

    private_passenger = drafts["a.(3)"]
    first_row = private_passenger.rows[0]
    if len(first_row) != len(_AGES) + 2:
        raise TranscriptionError("the first row of Table 301.C.2.a.(3) should have a spare cell")
    first_row.pop()
    reason = "The first row of Table 301.C.2.a.(3) has 29 cells for 28 ages; the last is dropped."
    private_passenger.repairs.append(Repair("inferred", reason, {"Cost new": [first_row[0]]}))
    return list(drafts.values())


def value_tables(filing: Filing) -> list[Draft]:
    stated = [
        Draft(
            f"301.C.1.{part}",
            f"Stated amount value factors: {group}",
            ["Stated amount"],
            ["Factor"],
            filing.amount_rows(f"301.C.1.{part}", 1),
            row_kind="band",
        )
        for part, group in _VEHICLE_GROUPS.items()
    ]
    kinds = ["Trucks, tractors and trailers", "Private passenger types"]
    return [
        *stated,
        *_cost_new_tables(filing, [row[0] for row in stated[0].rows]),
        Draft(
            "301.D.1.b",
            "Liability cost new factors",
            ["Cost new or stated amount"],
            [*TRUCK_SIZES, "Private passenger types"],
            filing.amount_rows("301.D.1.b", 10),
            row_kind="band",
        ),
        Draft(
            "301.D.2.a",
            "Liability age factors on a stated amount",
            ["Age"],
            kinds,
            filing.named_rows("301.D.2.a", 2),
        ),
        Draft(
            "301.D.2.b",
            "Liability age factors",
            ["Age"],
            kinds,
            by_age(filing.rows("301.D.2.b", 2)),
            row_kind="band",
        ),
    ]
