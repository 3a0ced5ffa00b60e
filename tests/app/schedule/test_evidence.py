import pytest
import ultravin

from app.schedule import vins
from app.schedule.clues import FAMILIES
from app.schedule.report import summary
from app.schedule.vins import decode_vin
from engine.classes.class_catalog import whole_catalog
from engine.manuals.library import shipped_library
from engine.vocabulary import data_file, listed, tokens, vocabulary
from tests.app.schedule.reading import PICKUP_VIN, QUOTE, TRUCK, places, read, read_row

ROW = {"Year": "2020", "Cost new": "48000", "Use": "C", "Radius": "50", "SIC": "99"}
COLUMNS = ("Make", "Model", "Body", "GVW")


def read_kind(text, **more):
    return read_row(ROW | dict(zip(COLUMNS, text.split("|"), strict=True)) | more)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Mack||TRAC|45001", "50199"),
        ("Ford|F-250|Pickup|9900", "03199"),
        ("Ford|F-350|Pickup, pulls the gooseneck trailer|11500", "23199"),
        ("Wabash||Van|68000", "67199"),
        ("Hyundai||Van|65000", "67199"),
        ("Kenworth|T800|Lowboy tractor|80000", "50199"),
        ("PJ||Skid steer trailer|14000", "68199"),
        ("Ford|F-550|Truck - air compressor|19500", "23199"),
        ("Toyota|Camry|Sedan|", "7391"),
    ],
)
def test_agreement_gives_a_class_with_no_guess(text, code):
    reading = read_kind(text)
    assert (reading.vehicles[0].class_code, summary(reading)) == (code, "1 vehicle, no problems")


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Ford|F-350||", "23199"),
        ("Chevy|Silverado 3500HD||", "23199"),
        ("Chevy|Express 3500||", "03199"),
        ("Freightliner|Cascadia||", "50199"),
        ("Mack|Granite|Tri-axle dump|", "40199"),
        ("Hyundai|Translead||", "67199"),
        ("Lincoln|Town Car||", "7391"),
        ("Big Tex|Ranger||", "68199"),
        ("Carry-On|5x8||", "69199"),
        ("Freightliner|Cascadia|Truck|80000", "50199"),
        ("Acme||53' Van|", "67199"),
        ("Acme||Flatbed|14000", "23199"),
        ("Toyota|Sienna|Van|", "7391"),
        ("Stougton||Van|", "67199"),
        ("Ford|F-150|XZ|7000", "03199"),
    ],
)
def test_weak_evidence_gives_a_guess_that_the_vehicle_keeps(text, code):
    reading = read_kind(text)
    (vehicle,) = reading.vehicles
    assert (vehicle.class_code, reading.problems) == (code, [])
    assert [(g.field, g.why) for g in vehicle.guesses] == [
        ("class_code", reading.guesses[0].message)
    ]
    assert "no problems" not in summary(reading)


@pytest.mark.parametrize(
    ("text", "more", "sides"),
    [
        ("Ford|F-150|Semitrailer|", {}, ("F-150", "Semitrailer")),
        ("Great Dane||Sedan|", {}, ("Great Dane", "Sedan")),
        ("||Sedan|26000", {}, ("Sedan", "weight")),
        ("||Trailer|", {"VIN": PICKUP_VIN, "Year": "2013"}, ("Trailer", "VIN")),
        ("Wabash|||", {"Class": "03199"}, ("Wabash", "03199")),
        ("Ford|F-150||", {"Class": "67199"}, ("F-150", "67199")),
    ],
)
def test_conflict_gives_no_class_and_names_both_sides(text, more, sides):
    reading = read_kind(text, **more)
    (problem,) = reading.problems
    assert reading.vehicles[0].class_code is None
    assert all(side in problem.message for side in sides)


@pytest.mark.parametrize(
    ("text", "more", "said"),
    [
        ("Ford|F-550||7800", {}, 'below that of the model "F-550"'),
        ("||XQZ|45001", {}, '"XQZ" is not understood'),
        ("Mack||Tractor|35000", {"GCW": ""}, "Enter its GCW"),
        ("Mack||Dump truck|66000", {"Class": "03199"}, "but its weight is"),
    ],
)
def test_a_doubt_is_a_problem_that_leaves_the_class(text, more, said):
    reading = read_kind(text, **more)
    (problem,) = reading.problems
    assert said in problem.message
    assert reading.vehicles[0].class_code


def test_a_weight_that_may_be_empty_gives_way_to_the_vin():
    reading = read_row(ROW | {"Year": "2019", "VIN": "1FDUF5HT3KDA77612", "Weight": "7800"})
    assert reading.vehicles[0].class_code == "23199"


def test_each_vehicle_says_why():
    text = "Unit,Year,Make,Class,GVW\n1,2020,Ford,01183,\nTrailers\n2,2020,Acme,,65000\n"
    coded, headed = read(text, use="Service", radius="Local").reasons
    assert coded == "Its class code is 01183."
    assert headed.startswith('It is a trailer, by the heading "Trailers".')


@pytest.mark.parametrize(
    ("heading", "text", "code"),
    [("GVW (tons)", "13", "33199"), ("GVW (000 lbs)", "14.5", "23199"), ("Size", "Heavy", "33199")],
)
def test_a_weight_is_read_in_its_headings_unit(heading, text, code):
    assert read_row(ROW | {"Body": "Box truck", heading: text}).vehicles[0].class_code == code


def test_a_vin_with_an_approved_wrong_check_digit_is_decoded():
    reading = read_row({"VIN": "ZACCJABT0FPB57927", "Cost new": "24000"})
    assert (reading.vehicles[0].description, reading.problems) == ("2015 Jeep Renegade", [])


def test_no_type_or_body_of_the_vin_data_is_misread():
    wanted = {"off-road": "equipment", "motor home": "special", "motorhome": "special"}
    wanted |= {
        "trailer": "trailer",
        "coach": "Public",
        "school": "School",
        "motorcycle -": "special",
    }
    listed_vins = [*ultravin.cover_vins(), *ultravin.sweep(["wmi"])]
    kinds = {
        (facts.get("Vehicle Type", ""), facts.get("Body Class", "")): facts
        for facts in (found["attributes"] for found in ultravin.decode_batch(listed_vins))
    }
    assert len(kinds) > 50
    for (kind, body), facts in kinds.items():
        found = vins._kind(facts)
        assert found or not kind
        word = next((word for word in wanted if word in body.lower()), None)
        assert word is None or wanted[word] in found, (kind, body)
    assert decode_vin("7ZR4A9969RS081732").body.kind == "semitrailer"


@pytest.mark.parametrize("name", ["bodies", "makers", "models", "sections"])
def test_the_vocabulary_names_only_what_exists(name):
    catalog = whole_catalog(shipped_library().manual(QUOTE.manual))
    services = {"", "limousine", *(found.name for found in catalog.primaries)}
    makers = {e.split("|")[0] for g in data_file("makers")["group"] for e in listed(g["words"])}
    for group in data_file(name)["group"]:
        assert set(group.get("fits", ())) <= set(FAMILIES)
        assert group.get("service", "") in services
        assert set(group.get("makes", ())) <= makers
        make = group.get("makes", [""])[0]
        for spelling in "|".join(listed(group["words"])).split("|"):
            first = next(vocabulary(name).matches(tokens(spelling), make))
            assert (first.start, first.end) == (0, len(tokens(spelling))), spelling


def test_a_column_that_may_bear_on_the_premium_is_not_passed_over_in_silence():
    assert places(read_row(TRUCK | {"Added equipment cost": "9000"}).problems) == [(1, "")]
    assert summary(read_row(TRUCK | {"Color": "Red", "Coll premium": "300"})).endswith(
        "no problems"
    )
