import json
import os
import subprocess
import sys
from datetime import date
from decimal import Decimal

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from app.cli import main
from app.company.current import current_library, record
from app.quote_files.quote_reader import read_quote
from app.quote_files.saved_quote import read_saved, save_quote
from engine.book.impact import Bin, Part, Side, histogram
from engine.book.impact_rating import Study
from engine.manuals.company import MinimumPremium, Multiplier, VehicleCharge
from engine.manuals.library import shipped_library
from engine.premiums.rating import rate_quote
from engine.set_up.company_tables import CellEdit
from engine.what_ifs.difference import Difference, difference
from tests.books import QUOTES, write_book
from tests.commands import fleetrate
from tests.pdfs import page_texts
from tests.quotes import ROOT, document, vehicle
from tests.strategies import quotes

DATES = ("--before-date", "2026-01-01", "--after-date", "2031-01-01")


@pytest.fixture
def book(tmp_path):
    return write_book(tmp_path / "book")


@pytest.fixture
def impact(capsys):
    def run(*arguments):
        assert main(["impact", *map(str, arguments), "--json"]) == 0
        return json.loads(capsys.readouterr().out)

    return run


def total(path, **changes):
    return rate_quote(replace(read_quote(path), **changes), library=current_library()).total


def test_two_manuals_over_a_folder(book, impact):
    found = impact(book, "--after", "wy-2022")
    before, after = (sum(total(book / n, manual=m) for n in QUOTES) for m in ("WY-2020", "WY-2022"))
    assert (found["overall"]["before"], found["overall"]["after"]) == (before, after)
    assert found["overall"]["percent"] == round((after - before) / before * 100, 1) != 0
    assert found["complete"]
    assert [each["name"] for each in found["by_territory"]] == ["Wyoming 111", "Wyoming 113"]
    assert found["by_class"][-1]["name"] == "Additional coverages"
    changes = [abs(each["change"]) for each in found["movers_in_dollars"]]
    assert changes == sorted((abs(each["change"]) for each in found["units"]), reverse=True)
    assert sum(each["count"] for each in found["histogram"]) == 2


def test_files_that_cannot_be_used_are_listed_and_the_rest_are_rated(book, impact):
    whole = impact(book, "--after", "WY-2022")["overall"]
    theirs = {"id": "WY-OWN", "title": "Own", "state": "Wyoming", "plan": "2022"}
    faulty = {
        "cut.json": '{"format": 1, "vehi',
        "detroit.json": document(manual="MI-2020"),
        "negative.json": document(vehicle(cost_new=-1)),
        "theirs.json": document(manual="WY-OWN", company_manuals=[theirs]),
        "notes.txt": "not a quote",
        ".hidden/old.json": document(),
    }
    found = impact(write_book(book, faulty), "--after", "WY-2022")
    reasons = {each["name"]: each["reason"] for each in found["left_out"]}
    assert list(reasons) == list(faulty)[:4]
    assert reasons["detroit.json"] == "It is a Michigan quote, and WY-2022 is for Wyoming."
    assert "cost_new: must not be negative" in reasons["negative.json"]
    assert "not on this computer" in reasons["theirs.json"]
    assert (found["overall"], found["complete"]) == (whole, False)


def test_a_date_picks_the_rates_and_neither_ages_a_vehicle_nor_moves_the_term(tmp_path, impact):
    short = document(expiration="2026-07-15", lcm=None)
    book = write_book(tmp_path / "book", {"short.json": short})
    record("Multiplier", Multiplier(Decimal("1.5")))
    assert impact(book, *DATES)["overall"]["change"] == 0
    record("Multiplier", Multiplier(Decimal(3), start=date(2030, 1, 1)))
    found = impact(book, *DATES)["overall"]
    totals = [total(book / "short.json", lcm=Decimal(lcm)) for lcm in ("1.5", "3")]
    assert [found["before"], found["after"]] == totals


def referring_collision(start):
    row = ("111", "Trucks, tractors and trailers")
    return CellEdit("WY-2022", "LC-physical-damage", row, "Collision", "Refer", start)


def test_a_line_that_becomes_referred_is_no_saving_nor_is_the_minimum_it_hides(tmp_path, impact):
    book = write_book(tmp_path / "book", {"one.json": document()})
    collision = rate_quote(read_quote(book / "one.json")).by_coverage["collision"].premium
    record("Set-up", MinimumPremium(Decimal(9_000)), VehicleCharge("Fee", Decimal(25)))
    assert impact(book, *DATES)["overall"]["after"] == 9_025
    record("Cell", referring_collision(date(2030, 1, 1)))
    found = impact(book, *DATES)
    assert (found["overall"]["change"], found["overall"]["lines_referred"]) == (0, 2)
    lost = {each["name"]: each["lines_referred"] for each in found["by_coverage"]}
    assert (lost["Collision"], lost["Balance to minimum premium"], lost["Fee"]) == (1, 1, 0)
    one_sided = found["overall"]["referred_only_after"]["premium_before"]
    assert one_sided == 9_025 - found["overall"]["before"] > collision


def test_loss_costs_are_never_set_against_premiums(tmp_path, impact):
    book = write_book(tmp_path / "book", {"a.json": document(lcm=None), "b.json": document()})
    record("Multiplier", Multiplier(Decimal(2), start=date(2030, 1, 1)))
    found = impact(book, *DATES)
    assert found["overall"]["change"] == 0
    assert found["left_out"][0]["reason"].startswith("No multiplier is in force before")
    assert "do not bear on 1 quote with a multiplier entered" in found["notices"][0]


def lines_of(result):
    lines = {(at, x.coverage): x.premium for at, v in enumerate(result.vehicles) for x in v.lines}
    return lines | {at: found.line.premium for at, found in enumerate(result.extras)}


@settings(max_examples=25)
@given(st.lists(quotes().filter(lambda quote: quote.manual != "MI-2020"), max_size=4))
def test_every_cut_adds_up_to_the_like_with_like_difference(book):
    library, expected = shipped_library(), []
    study = Study(Side("WY-2020"), Side("WY-2022"), library)
    for quote in book:
        study.add("", quote, library.manual(quote.manual).entry)
        sides = (rate_quote(replace(quote, manual=manual)) for manual in ("WY-2020", "WY-2022"))
        expected.append(difference(*map(lines_of, sides)))
    found = study.impact()
    assert [part.difference for part in found.units] == expected
    for parts in (found.units, *found.cuts.values()):
        assert sum((part.difference for part in parts), Difference()) == found.overall.difference
        assert sum(part.referred for part in parts) == found.overall.referred


def test_a_bar_includes_its_end_that_is_further_from_no_change():
    afters = [990, 999, 1000, 1001, 1010, 1011, *[1020] * 30, 5000]
    units = [Part("", Difference(1000, after, 1), 0) for after in afters]
    bins = [each for each in histogram([*units, Part("", Difference(), 1)]) if each.count]
    assert bins == [Bin(-1, 0, 2), Bin(0, 0, 1), Bin(0, 1, 2), Bin(1, 2, 31), Bin(6, None, 1)]


def write_schedule(path, size):
    rows = (
        f"u{n},{'01183' if n % 3 else '7391'},2020,{30_000 + n},11{n % 3 + 1}" for n in range(size)
    )
    path.write_text("\n".join(["id,class_code,model_year,cost_new,territory", *rows]))
    return path


def test_a_schedule_is_compared_vehicle_by_vehicle(tmp_path, book, impact, capsys):
    schedule, terms = write_schedule(tmp_path / "fleet.csv", 300), book / "plumber.json"
    found = impact(terms, "--schedule", schedule, "--after", "WY-2022")
    assert (found["unit"], len(found["units"]), len(found["by_territory"])) == ("vehicle", 300, 3)
    assert found["units"][7]["name"] == "u7"
    outputs = []
    for extra in ([], ["--json"]):  # in bulk, and with worksheets
        out = tmp_path / "out.csv"
        main(["rate", str(terms), "--schedule", str(schedule), "--csv", str(out), *extra])
        outputs.append((out.read_bytes(), capsys.readouterr().out))
    assert outputs[0] == (outputs[1][0], f"Total premium ${found['overall']['before']:,}\n")
    assert json.loads(outputs[1][1])["total"] == found["overall"]["before"]


def test_the_workbook_and_the_pdf(book, tmp_path, impact):
    write_book(book, {"empty.json": ""})
    xlsx, pdf = tmp_path / "out.xlsx", tmp_path / "out.pdf"
    whole = impact(book, "--after", "WY-2022")["overall"]
    done = fleetrate("impact", book, "--after", "WY-2022", "--xlsx", xlsx, "--pdf", pdf)
    assert f"to ${whole['after']:,}\n2 quotes with 4 vehicles; 1 left out" in done.stdout
    sheets = openpyxl.load_workbook(xlsx)
    figures = tuple(whole[key] for key in ("before", "after", "change"))
    fraction = pytest.approx(whole["percent"] / 100)
    assert list(sheets["By class"].values)[-1] == ("Total", *figures, fraction, 0)
    assert (sheets["Quotes"]["B3"].value, sheets["Quotes"]["B3"].data_type) == ("=Plumber", "s")
    assert list(sheets["Left out"].values)[1] == ("empty.json", "The file is empty.")
    text = " ".join(page_texts(pdf))
    for words in ("Quotes by percent of change", "<b>Hauler</b>", "Wyoming 113", "empty.json"):
        assert words in text


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Before and after are the same"),
        (["--after", "WY-1999"], "must be one of WY-2022"),
        (["--before", "MI-2020", "--after", "WY-2022"], "two manuals of one state"),
        (["--after-date", "soon"], "--after-date: must be a date"),
        (["--after", "WY-2022", "--schedule", "fleet.csv"], "is a folder"),
    ],
)
def test_unusable_choices(book, tmp_path, capsys, arguments, message):
    assert main(["impact", str(book), *arguments, "--xlsx", str(tmp_path / "out.xlsx")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "out.xlsx").exists()


def test_a_saved_quote_reads_the_same_without_its_premiums(book):
    path = book / "plumber.json"
    save_quote(path, rate_quote(read_quote(path)))
    whole, quick = read_saved(path), read_saved(path, with_premiums=False)
    assert whole.record
    assert (quick.quote, quick.record) == (whole.quote, None)


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_progress_bar_that_is_then_erased(book, tmp_path):
    program = (
        "import sys; from app.commands import progress_bar as bar; from app.cli import main; "
        "bar._PATIENCE_SECONDS = bar._REDRAW_SECONDS = 0; main(sys.argv[1:])"
    )
    schedule = write_schedule(tmp_path / "fleet.csv", 300)
    arguments = ["rate", book / "plumber.json", "--schedule", schedule, "--csv", tmp_path / "o.csv"]
    command = [sys.executable, "-c", program, *arguments]
    ours, theirs = os.openpty()
    subprocess.run(command, cwd=ROOT, stderr=theirs, stdout=subprocess.DEVNULL, check=True)
    drawn = os.read(ours, 100_000).decode().split("\r")[1:]
    os.close(ours)
    os.close(theirs)
    assert list(dict.fromkeys(line[:7].strip() for line in drawn)) == [
        "Reading",
        "Rating",
        "Writing",
        "",
    ]
    percents = [int(line[-4:-1]) for line in drawn if line.strip()]
    assert percents == sorted(percents)
    assert not subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stderr
