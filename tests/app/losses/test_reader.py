import json
import random
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

import pytest
import xlsxwriter

from app.losses import cells
from app.losses.merging import merged
from app.losses.reader import read_runs
from app.losses.reading import Answers
from app.losses.report import reading_json, reading_text
from app.losses.runs import open_runs, run_of
from app.losses.sorting import sort_files
from app.sheets import sheet_of_text
from engine.quotes.merits import Loss
from tests.app.sheets.made_pdfs import pdf, table, text

RUNS = Path(__file__).parent / "runs"
L, P = "liability", "physical_damage"


def read(*texts, **answers):
    """Cells are set apart by bars."""
    sheets = [sheet_of_text(each.strip().replace("|", "\t"), "run") for each in texts]
    names = [f"run {at}" * (len(texts) > 1) for at in range(len(texts))]
    runs = [run_of([sheet], "run", name) for sheet, name in zip(sheets, names, strict=True)]
    return read_runs(runs, Answers(**answers))


def amounts(reading):
    return [(loss.coverage, loss.indemnity, loss.expense) for loss in reading.losses]


def said(remarks):
    return " ".join(each.message for each in remarks)


BY_YEAR = [
    (L, Decimal("125250.50"), 8500),
    (P, 27000, 0),
    (P, 3100, 0),
    ("medical_payments", 1200, 0),
    ("uninsured_motorists", 15000, 0),
    (L, 900, 0),
]


def test_a_run_by_policy_year():
    reading = read_runs(open_runs([RUNS / "by-year.csv"]))
    assert amounts(reading) == BY_YEAR
    assert reading.losses[0].claim == "AU230417"
    assert {loss.valued_on for loss in reading.losses} == {date(2026, 6, 30)}
    assert (reading.problems, reading.guesses, reading.says_no_losses) == ([], [], False)
    assert "3 totals agree with the rows." in reading.notes


def test_no_name_is_kept_or_said():
    shifted = """
Claim|Date of loss|Claimant|Coverage|Paid|Reserve
77120 - Quintero|3/1/2024|Quintero|AL|100|0
Lee, Ann 77121|Whitcomb|3/2/2024|Farrow|Lindqvist|0|5
77122/LEE|3/3/2024||AL|100|0
Total for Quintero||||999|0"""
    for reading in (read_runs(open_runs([RUNS / "by-year.csv"])), read(shifted)):
        everything = reading_text(reading) + json.dumps(reading_json(reading), default=str)
        for name in ("quintero", "whitcomb", "farrow", "lindqvist", "lee"):
            assert name not in everything.lower()


@pytest.mark.parametrize(
    ("headings", "row", "indemnity", "expense", "is_guess"),
    [
        ("Paid|Reserve|Expense|Total incurred", "600|400|50|1050", 1000, 50, False),
        ("Paid|Reserve|Expense|Incurred", "600|400|50|1000", 1000, 50, False),
        ("Loss Pd|O/S|ALAE Paid|ALAE Reserve", "600|400|30|20", 1000, 50, False),
        ("Paid|Outstanding|Expense|Expense reserve", "600|400|30|20", 1000, 50, False),
        ("Paid|Reserve|Exp paid|Exp res|Total expense", "600|400|30|20|50", 1000, 50, False),
        ("Incurred incl. ALAE|ALAE", "1050|50", 1000, 50, False),
        ("Incurred Loss & ALAE|ALAE", "1050|50", 1000, 50, False),
        ("Incurred (excl. expense)|Expense", "1000|50", 1000, 50, False),
        ("Incurred loss|Incurred ALAE|Total incurred", "1000|50|1050", 1000, 50, False),
        ("Indemnity|Expense", "1000|50", 1000, 50, False),
        ("Indemnity|Reserve|Expense", "600|400|50", 1000, 50, False),
        ("Incurred|Expense", "1000|50", 1000, 50, True),
        ("Total incurred|Expense", "1050|50", 1000, 50, True),
        ("Total incurred|Expense", "10|50", 10, 50, False),
        ("Paid|Expense|Total incurred", "1000|50|1050", 1000, 50, False),
        ("Paid|Incurred", "600|1000", 1000, 0, False),
        ("Paid|Reserve|Incurred", "||1000", 1000, 0, False),
        ("Total paid|Total reserve|Expense|Total incurred", "650|400|50|1050", 1000, 50, True),
        ("Total paid|Total reserve|Expense|Total incurred", "600|400|50|1050", 1000, 50, False),
        ("Loss paid|Exp paid|Total paid|Loss reserve", "600|50|650|400", 1000, 50, False),
        ("Indemnity paid|Medical paid|Reserve", "500|100|400", 1000, 0, False),
        ("Paid|Reserve|Recovery", "1200|0|200", 1000, 0, False),
        ("Paid|Reserve|Recovery|Net incurred", "1200|-|(200)|1000", 1000, 0, False),
        ("Paid|Reserve|Salvage|Subrogation", "1200|0|-150|50-", 1000, 0, False),
        ("Paid|Reserve|Salvage|Subro|Total recoveries", "1200|0|150|50|200", 1000, 0, False),
        ("Net paid|Reserve|Recovery", "1000|0|200", 1000, 0, False),
        ("Net incurred|Recoveries", "1000|200", 1000, 0, False),
        ("Incurred net of recoveries|Recoveries", "1000|200", 1000, 0, False),
        ("Incurred|Recoveries", "1200|200", 1000, 0, True),
        ("Paid|Reserve|Recovery", "100|0|200", 0, 0, False),
        ("Paid|Reserve|Deductible|Prior incurred", "1000|0|$500|$70", 1000, 0, False),
    ],
)
def test_the_amounts(headings, row, indemnity, expense, is_guess):
    reading = read(f"DOL|Coverage|{headings}\n3/1/24|AL|{row}")
    assert amounts(reading) == [(L, indemnity, expense)]
    assert (bool(reading.guesses), said(reading.problems)) == (is_guess, "")


def test_what_incurred_includes_can_be_answered():
    run = "DOL|Coverage|Incurred|Expense|Recovery\n3/1/24|AL|1000|50|200"
    reading = read(run, has_expense=True, is_net=True)
    assert (amounts(reading), reading.guesses) == ([(L, 950, 50)], [])


@pytest.mark.parametrize(
    ("headings", "row", "problem", "losses"),
    [
        ("Paid|Reserve|Incurred", "600|400|1700", "come to $1,000", 1),
        ("Paid", "600", "No column gives the reserves", 1),
        ("Paid|Reserve|Extra", "600|0|$1,000", "has amounts, and is not read", 1),
        ("Paid|Reserve|Paid", "600|0|30", "has amounts, and is not read", 1),
        ("Paid|Reserve|Status", "600|0|Void", "marked as void", 1),
        ("Paid|Reserve", "600|TBD", "Reserved must be an amount", 0),
        ("Paid|Reserve", "#REF!|5", "Paid must be an amount", 0),
    ],
)
def test_doubtful_amounts_are_problems(headings, row, problem, losses):
    reading = read(f"DOL|Coverage|{headings}\n3/1/24|AL|{row}")
    assert problem in said(reading.problems)
    assert (len(reading.losses), len(reading.unsettled)) == (losses, 1 - losses)


CODES = {
    L: "BI,Auto Liab,AL-PD,BI/PD,Property Damage,PIP,No-Fault,PPI,CSL,ALBI,Liability - PD",
    P: "COLL,Comp,OTC,APD,Phys Dam,Auto Physical Damage,Other than collision,Glass,PD - Collision",
    "medical_payments": "MP,Med Pay,MedPay,Medical Payments",
    "uninsured_motorists": "UM,UIM,UMPD,UM BI,UM/UIM,Uninsured Motorist Bodily Injury",
    "other": "GL,General Liability,Workers' Comp,Cargo",
    None: "PD,Auto,XQ,,BI/COLL,Rental",
}


@pytest.mark.parametrize(
    ("code", "coverage"), [(c, named) for named, codes in CODES.items() for c in codes.split(",")]
)
def test_coverage_codes(code, coverage):
    reading = read(f"Loss date|Coverage|Incurred\n3/1/24|{code}|100")
    assert [claim.coverage for claim in reading.claims] == [coverage]
    assert [each.field for each in reading.problems] == ["coverage"] * (coverage is None)
    assert len(reading.losses) == bool(coverage)


@pytest.mark.parametrize(
    ("run", "coverage"),
    [
        ("Auto Liability\nDOL|Cov|Incurred\n3/1/24|PD|9", L),
        ("DOL|Cov|Incurred\nLine of business: Auto Physical Damage\n3/1/24|PD|9", P),
        ("DOL|Cov|LOB|Incurred\n3/1/24|PD|AL|9", L),
        ("DOL|Cov|Incurred\n3/1/24|PD|9\nKey: PD = Physical damage", P),
        ("DOL|Cov|Incurred\n3/1/24|PD|9\n4/1/24|BI|9", None),
        ("DOL|Cov|Incurred\n3/1/24|PD|9\n4/1/24|Collision|9\n5/1/24|Liability|9", None),
        ("Auto Liability and Physical Damage\nDOL|Cov|Incurred\n3/1/24|PD|9", None),
        ("General Liability\nDOL|Cov|Incurred\n3/1/24|PD|9", "other"),
        ("DOL|Cause|Incurred\n3/1/24|Collision|9", None),
        ("Auto liability\nDOL|Loss type|Incurred\n3/1/24|Collision|9", L),
    ],
)
def test_pd_is_a_question_unless_the_run_settles_it(run, coverage):
    assert read(run).claims[0].coverage == coverage


def test_sections_by_coverage_with_subtotals_and_a_summary():
    run = """
Policy year|Claims|Paid|Incurred
2024|3|700|1000
Claim #|Accident date|Description|Paid|Incurred
AUTO LIABILITY
101|3/1/24|Backed into|100|400
||collision||
102|4/1/24|Total loss|200|200
|||300|600
Auto physical damage (continued)
103|5/1/24|Deer|400|400
Subtotal|||400|450"""
    reading = read(run)
    assert amounts(reading) == [(L, 400, 0), (L, 200, 0), (P, 400, 0)]
    assert [(each.row, each.field) for each in reading.problems] == [(11, "incurred")]
    assert "is $450, but the rows come to $400" in said(reading.problems)
    assert "2 totals agree with the rows." in reading.notes


def test_a_subtotal_with_a_count_of_claims_is_no_claim():
    reading = read("Policy year|Claim #|DOL|Cov|Incurred\n2024|A1|3/1/24|BI|5\n2024 Total|1|||5")
    assert (len(reading.claims), reading.problems) == (1, [])


def test_a_column_a_coverage_under_headings_of_two_rows():
    run = """
Claim|Date of|Bodily injury||PD||Collision|||Total
number|loss|Paid|Reserve|Paid|Reserve|Paid|Expense|Salvage|incurred
501|3/1/24|1000|500|200|0|3000||100|4600
502|4/1/24|||||700|||700"""
    reading = read(run.replace("Collision|||", "Collision|Allocated|Less|"))
    assert amounts(reading) == [(L, 1700, 0), (P, 2900, 0), (P, 700, 0)]
    assert not reading.problems
    bare = read("Date|BI|PD|COMP|MP|ALAE|Total\n3/1/24|10|20|30|40|5|105")
    assert amounts(bare) == [(L, 30, 5), (P, 30, 0), ("medical_payments", 40, 0)]
    assert not bare.problems


@pytest.mark.parametrize(
    ("first", "second", "count"),
    [
        ("88123-001", "88123-002", 1),
        ("88123A", "88123B", 1),
        ("88123", "88123/2", 1),
        ("88123 BI", "88123 PD", 1),
        ("88123", "88123", 1),
        ("88123", "", 1),
        ("88123", "88124", 2),
        ("2024-001", "2024-002", 2),
        ("AL-24-01", "AL-24-02", 2),
        ("C-1", "C-2", 2),
    ],
)
def test_claimants_of_one_occurrence_are_one_loss(first, second, count):
    day = "3/1/24" * bool(second)
    reading = read(f"Claim|DOL|Cov|Incurred\n{first}|3/1/24|BI|90000\n{second}|{day}|BI|70000")
    assert len(reading.losses) == count
    assert sum(loss.indemnity for loss in reading.losses) == 160_000


def test_an_occurrence_number_joins_claims_and_a_series_does_not():
    run = (
        "Claim|Occurrence #|DOL|Cov|Incurred\n1|A7|3/1/24|BI|1\n2|A7|3/1/24|BI|2\n3|A8|3/1/24|BI|4"
    )
    assert amounts(read(run)) == [(L, 3, 0), (L, 4, 0)]
    series = "Claim|DOL|Cov|Incurred\n551-1|3/1/24|BI|1\n551-2|3/1/24|BI|2\n551-3|9/1/24|BI|4"
    assert len(read(series).losses) == 3


def test_a_claim_in_two_runs_counts_once_at_its_later_valuation():
    head = "Claim|DOL|Cov|Paid|Reserve"
    old = f"As of 12/31/24\n{head}\n7001-1|3/1/24|BI|5|900\n7001-2|3/1/24|BI|5|0\n2|4/1/24|BI|8|0"
    new = f"{head}\n007001-01|3/1/24|BI|300|0\n7003|5/1/24|BI|1|0\nValuation date:|30-Jun-25"
    for reading in (read(old, new), read(new, old)):
        assert sorted(amounts(reading)) == [(L, 1, 0), (L, 8, 0), (L, 305, 0)]
        assert not reading.problems
    undated = read(old.partition("\n")[2], new.rpartition("\n")[0])
    assert "no valuation date says which is the later" in said(undated.problems)
    assert amounts(read(old, old)) == amounts(read(old))
    column = f"{head}|Valued\n1|3/1/24|BI|9|0|6/30/25\n1|3/1/24|BI|5|90|6/30/24"
    assert amounts(read(column)) == [(L, 9, 0)]


def test_a_later_run_updates_the_quotes_losses_and_an_earlier_does_not():
    day = date(2024, 3, 1)
    held = [Loss(day, L, 900, 0, "7001", date(2025, 1, 1)), Loss(day, P, 40)]
    run = "Valued {}\nClaim|DOL|Cov|Incurred\n7001-01|3/1/24|BI|300\n7001-02|3/1/24|COLL|50"
    later, earlier = (merged(held, read(run.format(on))) for on in ("6/30/25", "6/30/24"))
    assert [loss.indemnity for loss in later.losses] == [300, 50]
    assert [loss.indemnity for loss in earlier.losses] == [900, 50]
    assert later.matched == 2


@pytest.mark.parametrize(
    "spelled",
    ["3/14/23", "2023-03-14 00:00:00", "14-Mar-23", "March 14th, 2023", "14MAR2023", "44999",
     "20230314", "03/14/2023 10:15 AM", "14/03/2023", "14.03.2023"],
)  # fmt: skip
def test_dates(spelled):
    assert read(f"DOL|Cov|Incurred\n{spelled}|BI|1").losses[0].date == date(2023, 3, 14)


def test_a_bad_date_leaves_the_claim_to_settle():
    reading = read("Claim|DOL|Cov|Incurred\n1|2/30/24|BI|5\n2||BI|6")
    assert ([each.field for each in reading.problems], reading.losses) == (["date"] * 2, [])


def test_no_losses_is_only_what_a_run_says(tmp_path):
    letter = tmp_path / "letter.pdf"
    letter.write_bytes(pdf(text(50, 80, "Our records show no claims from 1/1/2022 to 1/1/2026.")))
    assert read_runs(open_runs([letter])).says_no_losses
    assert sort_files([letter]).runs
    assert not read("Claim No|Date of loss|Paid").says_no_losses
    assert not read("No open claims\nClaim No|Date of loss|Paid").says_no_losses


@pytest.mark.parametrize("ruled", [False, True])
def test_a_pdf_of_two_pages(tmp_path, ruled):
    edges = [30, 110, 180, 330, 380, 460, 540, 620]
    head = ["Claim\nnumber", "Date of\nloss", "Description", "Cov", "Paid", "Reserve", "Incurred"]
    first = [
        [
            "44001-01",
            "03/14/2023",
            "Rear-ended a car at\na light",
            "BI",
            "$4,000",
            "$500",
            "$4,500",
        ],
        ["44001-02", "03/14/2023", "Other car", "PD", "$900", "$0", "$900"],
        ["Total", "", "", "", "$4,900", "$500", "$5,400"],
    ]
    second = [
        ["44007", "06/01/2024", "Deer", "PD", "$2,000", "$0", "$2,000"],
        ["Total", "", "", "", "$2,000", "$0", "$2,000"],
    ]
    pages = [
        text(30, 30, "Loss run valued as of 06/30/2026")
        + text(30, 62, title)
        + table([head, *rows], edges, ruled=ruled)
        + text(30, 760, f"Page {at} of 2")
        for at, title, rows in ((1, "Auto Liability", first), (2, "Physical Damage", second))
    ]
    (tmp_path / "run.pdf").write_bytes(pdf(*pages))
    reading = read_runs(open_runs([tmp_path / "run.pdf"]))
    assert amounts(reading) == [(L, 5400, 0), (P, 2000, 0)]
    assert {loss.valued_on for loss in reading.losses} == {date(2026, 6, 30)}
    assert "2 totals agree with the rows." in reading.notes


def test_a_workbook_of_vehicles_and_losses_is_both(tmp_path):
    sheets = {
        "Fleet": [["Year", "Make", "Class code", "Cost new"], [2020, "Ford", "01199", 40000]],
        "Auto liability": [["DOL", "VIN", "Make", "Incurred"], [date(2024, 3, 1), "", "Ford", 7]],
    }
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"default_date_format": "m/d/yy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for at, row in enumerate(rows):
                sheet.write_row(at, 0, row)
    found = sort_files([tmp_path / "a.xlsx"])
    assert [each.sheet.name for each in found.submission.to_read()] == ["Fleet"]
    assert amounts(read_runs(found.runs)) == [(L, 7, 0)]


@pytest.mark.parametrize("seed", range(25))
def test_any_order_of_columns_and_runs_gives_the_losses_that_were_written(seed):
    dice = random.Random(seed)
    order = dice.sample(range(8), 8)
    head = ["Claim", "Loss date", "Coverage", "Paid", "Reserve", "Expense", "Subro", "Incurred"]
    adds, sign = dice.random() < 0.5, dice.choice(["{}", "-{}", "({})"])
    wanted, runs = {}, []
    for valued in ("6/30/25", "6/30/26"):
        rows = [head]
        for claim in dice.sample(range(40), 12):
            day, code = date(2022, 1, 1) + timedelta(claim * 20), ["BI", "COLL"][claim % 2]
            wanted[day] = [0, 0]
            for suffix in range(1 + claim % 3):
                paid, held, spent, back = (dice.randrange(9000) for _ in range(4))
                figures = paid, held, spent, sign.format(back), paid + held + spent * adds
                rows.append([f"{60100 + claim}-0{suffix}", day, code, *figures])
                wanted[day] = [wanted[day][0] + paid + held - back, wanted[day][1] + spent]
        lines = ("|".join(str(row[at]) for at in order) for row in rows)
        runs.append("\n".join([f"Valued {valued}", *lines]))
    reading = read(*dice.sample(runs, 2))
    found = {loss.date: [loss.indemnity, loss.expense] for loss in reading.losses}
    assert found == {day: [max(net, 0), spent] for day, (net, spent) in wanted.items()}
    assert len(reading.losses) == len(wanted)
    assert not reading.problems


def test_a_claim_number_keeps_its_letters():
    for number in ("AB 12345", "CA-2024-17", "E2K4417", "12-AU-99", "4417 BI", "CLAIM-17"):
        assert cells.claim_number(number) == number
