import pytest

from engine.classes.class_catalog import class_catalog
from engine.classes.class_picker import class_picker, facets_of
from engine.classes.class_search import search_classes
from engine.manuals.library import shipped_library


@pytest.fixture(params=["WY-2022", "WY-2020", "MI-2020"])
def catalog(request):
    return class_catalog(shipped_library().manual(request.param))


def test_every_class_can_be_picked_in_words_and_found_by_its_code(catalog):
    assert len(catalog.classes) > 2000
    for found in catalog.classes:
        assert class_picker(catalog).nearest(facets_of(found)) == found
        assert catalog.find(found.own_code) == found


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("plumber", "01183"),
        ("Plumbers", "01183"),
        ("school bus", "6153"),
        ("school buses 21", "6153"),
        ("01483", "01183"),
        ("7398", "7398"),
        ("5409", "5479"),
        ("heavy garbage", "33153"),
        ("semi long common", "50321"),
        ("taxi", "5718"),
        ("sedan", "7391"),
        ("pickup", "01199"),
    ],
)
def test_search(catalog, query, code):
    assert search_classes(catalog, query)[0].own_code == code


def test_search_keeps_what_the_words_leave_open(catalog):
    assert search_classes(catalog, "plumber", catalog.find("32299"))[0].own_code == "32283"
    assert search_classes(catalog, "spaceship") == search_classes(catalog, " % ") == []


@pytest.mark.parametrize(
    ("code", "pounds", "sized"),
    [
        ("32283", 10_000, "02283"),
        ("02283", 10_001, "22283"),
        ("02283", 20_000, "22283"),
        ("02283", 20_001, "32283"),
        ("02283", 45_000, "32283"),
        ("02283", 45_001, "40283"),
        ("50321", 45_000, "34321"),
        ("36321", 45_001, "50321"),
        ("68199", 3_000, "69199"),
        ("69399", 3_001, "68399"),
        ("67199", 60_000, "67199"),
        ("01105", 15_000, "21105"),
        ("7391", 15_000, "7391"),
    ],
)
def test_weight_sets_the_size_class(catalog, code, pounds, sized):
    assert class_picker(catalog).for_weight(catalog.find(code), pounds).own_code == sized


@pytest.mark.parametrize(("seats", "digit"), [(8, 1), (9, 2), (20, 2), (21, 3), (60, 3), (61, 4)])
def test_seats_set_the_seating_band(catalog, seats, digit):
    for stem in ("615", "412"):
        found = class_picker(catalog).for_seats(catalog.find(f"{stem}1"), seats)
        assert found.own_code == f"{stem}{digit}"


def test_only_what_the_manual_has_is_offered(catalog):
    picker = class_picker(catalog)
    assert picker.choices("radius", catalog.find("5151")) == ["Local", "Intermediate"]
    assert picker.choices("use", catalog.find("40199")) == ["All uses"]
    assert picker.choices("industry", catalog.find("7391")) == []
    legacy = class_catalog(shipped_library().manual("WY-2020"))
    assert "05" not in legacy.industries
