import random
import re
from datetime import date, timedelta
from decimal import Decimal

import pytest
from msgspec.structs import replace

from app.company.current import current_library
from app.company.setting_changes import put_setting
from app.documents.blocks import Grid
from app.documents.proposal import proposal
from app.documents.proposal_parts.still_open import NO_MULTIPLIER, still_open
from app.editing.history import Draft
from app.quote_files.examples import EXAMPLES, example_path
from app.quote_files.quote_reader import read_quote
from app.quote_files.saved_quote import save_quote
from app.schedule.reader import read_schedule
from app.schedule.updates import updated
from engine.extras.catalog import EXTRAS
from engine.manuals.company import Company, Multiplier
from engine.manuals.library import shipped_library
from engine.premiums.rating import rate_quote
from tests.commands import fleetrate
from tests.pdfs import page_texts
from tests.quotes import CASES, FORMATS, document, entered, rate, vehicle

OUR_WORDS = re.compile(
    r"filing|loss cost|\btables?\b|stands? in|stand-in|on hand|judgment|multiplier|referred|"
    r"manual|legacy|\bfactors?\b|\brule \d|WY-20|MI-20|WA-20|Company rate\b",
    re.I,
)
FIRM = {"manual": "WY-2020", "vehicles": [vehicle("7398")], "fleet_size": 5}
DEALER = [{"coverage": "dealer_liability", "rating_units": 6}]


def words(result):
    section = proposal(result)
    said = [*section.head, section.foot]
    for block in section.blocks:
        if isinstance(block, Grid):
            said += [block.caption, *(column.title for column in block.columns)]
            said += [cell.marked for row in block.rows for cell in row.cells]
        else:
            said.append(block.text)
    return " ".join(filter(None, said))


def printed(quote, tmp_path, *flags):
    run = fleetrate("rate", quote, "--pdf", tmp_path / "out.pdf", *flags)
    assert run.returncode == 0, run.stderr
    return page_texts(tmp_path / "out.pdf"), run.stderr


def test_the_contractor_has_who_and_when_and_all_in_order(tmp_path):
    pages, _ = printed(example_path("Contractor"), tmp_path, "--document", "proposal")
    today = date.today()
    for said in (
        "Address 410 Example Road, Casper, WY 82601 Quote number Q-EXAMPLE-1",
        f"Broker Example Insurance Brokers Date quoted {today:%m/%d/%Y}",
        f"Underwriter Commercial auto desk Valid until {today + timedelta(30):%m/%d/%Y}",
        "Total premium $8,629 This is an indication",
        "Liability 7 $1,000,000 limit 8",
        "Light truck, service, local",
        "Wyoming, rating territory 111",
    ):
        assert said in pages[0]
    order = ["Coverages", "Vehicles Unit", "CA 00 01", "CA 01 44", "1. Acceptable", "Acceptance"]
    places = [" ".join(pages).index(each) for each in order]
    assert places == sorted(places)


def test_the_worksheet_that_follows_is_marked_and_the_command_says_so(tmp_path):
    pages, said = printed(example_path("Contractor"), tmp_path)
    marks = ["Internal: not for the broker" in page for page in pages]
    assert marks == ["Indication Q-EXAMPLE-1" not in page for page in pages] == sorted(marks)
    assert set(marks) == {False, True}
    assert "For a broker, add --document proposal" in said
    assert "internal" not in printed(example_path("Contractor"), tmp_path, "--document=proposal")[1]


def test_with_no_multiplier_each_page_is_not_an_offer(saved, tmp_path):
    quote = saved(document(*(vehicle(id=str(n)) for n in range(60)), lcm=None))
    pages, said = printed(quote, tmp_path, "--document", "proposal")
    assert len(pages) > 2
    assert all("Not an offer" in page for page in pages)
    assert not re.search("Total premium|Acceptance|Valid until|loss cost", " ".join(pages))
    assert NO_MULTIPLIER in said


@pytest.mark.parametrize(
    "path",
    [*map(example_path, EXAMPLES), *sorted(CASES.glob("*-30-vehicles.json"))],
    ids=lambda p: p.stem,
)
def test_no_word_of_our_working_reaches_the_broker(path):
    assert not OUR_WORDS.findall(words(rate_quote(read_quote(path))))


@pytest.mark.parametrize("manual", shipped_library().by_id)
@pytest.mark.parametrize("lcm", ["1.5", None])
def test_nor_with_every_additional_coverage_half_filled_in(manual, lcm):
    extras = [{"coverage": kind} for kind in EXTRAS]
    judged = vehicle(judgment=entered(500, "liability", kind="premium"))
    said = words(rate(judged, vehicle("99999", id="2"), manual=manual, lcm=lcm, extras=extras))
    assert not OUR_WORDS.findall(said)


def test_what_is_not_priced_stands_beside_the_total_and_a_judgment_is_only_a_premium():
    judged = vehicle(judgment=entered(500, "liability", kind="premium"))
    result = rate(judged, coverages={"uninsured_motorists": "300000"}, account={"notes": "Secret"})
    said = words(result)
    left_out = "Not yet priced, and not in the total: Uninsured motorists (unit 1)."
    assert f"Total premium ${result.total:,} {left_out}" in said
    assert "Uninsured motorists 7 $300,000 limit 1 To be quoted" in said
    assert "Liability 7 $1,000,000 limit 1 $500" in said
    assert "Secret" not in said


def test_only_a_quote_with_no_indicative_line_is_a_proposal():
    firm = rate(**FIRM)
    assert "indication" not in words(firm).lower()
    assert f"from 01/15/2026 to 01/15/2027, at ${firm.total:,}." in words(firm)
    entry = vehicle(judgment=entered(100, "liability"))
    liability = dict.fromkeys(("medical_payments", "collision_deductible", "other_than_collision"))
    on_a_stand_in = rate(entry, manual="WY-2020", coverages=liability)
    assert [line.status for line in on_a_stand_in.lines] == ["judgment"]
    assert "Commercial auto indication" in words(on_a_stand_in)


def test_a_dealer_has_its_own_form_symbols_and_aggregate():
    said = words(rate(vehicles=[], extras=DEALER, coverages={"liability_limit": 500_000}))
    assert "Liability 21 $500,000 limit; other than auto: $1,500,000 aggregate limit" in said
    assert ("CA 00 25" in said, "CA 00 01" in said) == (True, False)


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({}, "Quote uninsured motorists coverage on every auto"),
        ({"coverages": {"uninsured_motorists": "100000"}}, "I accept uninsured motorists"),
        ({"account": {"uninsured_motorists_rejected_on": "2026-01-02"}}, None),
        ({"manual": "MI-2020"}, None),
        ({"coverages": {"liability_limit": None}}, None),
    ],
)
def test_the_uninsured_motorists_choice_is_there_only_where_it_is_needed(fields, said):
    text = words(rate(**fields))
    assert ("I reject" in text) == bool(said)
    assert (said or "Acceptance") in text
    assert ("rejected uninsured motorists coverage on 01/02/2026" in text) == ("account" in fields)


def test_only_the_chosen_scenarios_are_options():
    result = rate_quote(read_quote(FORMATS / "quote-2-account.json"))
    assert "Loss payee: Example Bank" in words(result)
    assert "CA 99 44" in words(result)
    assert re.search(r"Options Quote Option A Higher deductible.*\]  Option A", words(result))
    scenarios = [{"name": "Private", "changes": [{"field": "liability_limit", "value": 2000000}]}]
    assert "Option" not in words(rate(scenarios=scenarios))


def test_every_vehicle_is_listed_once_with_its_vin_and_premium(saved, tmp_path):
    pick = random.Random(4).choice
    codes = ["01183", "21199", "33499", "68199", "7391", "6154"]
    fleet = [vehicle(pick(codes), id=f"U{n}", vin=f"1FTFW1E5{n:09}") for n in range(400)]
    pages, _ = printed(saved(document(*fleet)), tmp_path, "--document", "proposal")
    rows = [row for page in pages for row in re.findall(r"\$([\d,]+) VIN (\w+)", page)]
    assert rows == [(f"{x.total:,}", x.vehicle.vin) for x in rate(*fleet).vehicles]
    assert all("Unit Vehicle Cost new Liability" in page for page in pages if "VIN" in page)


def test_what_is_still_open():
    guessed = vehicle(guesses=[{"field": "class_code", "why": "No weight"}], estimated_from="Peers")
    account = {"valid_until": "2026-01-01", "status": "lost", "options": ["Gone"]}
    result = rate(guessed, coverages={"uninsured_motorists": "300000"}, account=account)
    said = "\n".join(still_open(result, Company(), date(2026, 1, 2)))
    for part in (
        "Referred: Uninsured motorists on unit 1.",
        "Check: Unit 1:",
        "is an estimate",
        "marked as lost",
        "The offer ended on 01/01/2026",
        "the option Gone",
        "No VIN for unit 1",
    ):
        assert part in said


def test_the_command_prices_options_on_the_rates_as_quoted(tmp_path):
    def options():
        pages, _ = printed(path, tmp_path, "--document=proposal", "--as-quoted")
        return re.findall(r"Total \$[\d,]+ \$[\d,]+ Against", " ".join(pages))

    put_setting(Multiplier(Decimal("1.5")))
    path, quote = tmp_path / "quote.json", read_quote(FORMATS / "quote-2-account.json")
    save_quote(path, rate_quote(replace(quote, lcm=None), library=current_library()))
    before = options()
    put_setting(Multiplier(Decimal(2)))
    assert options() == before != []


def test_a_loss_payee_outlasts_a_brokers_new_schedule(tmp_path):
    quote = rate(vehicle(id="T7", make="Ford", loss_payee="Example Bank")).quote
    (tmp_path / "new.csv").write_text(
        "Unit,Make,Class code,Year,Cost new\nT7,Ford,01183,2023,50000\n"
    )
    after = updated(Draft(quote), read_schedule(tmp_path / "new.csv", quote)).draft.quote
    assert [(each.cost_new, each.loss_payee) for each in after.vehicles] == [
        (50_000, "Example Bank")
    ]
