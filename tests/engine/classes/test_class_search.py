import random
import re

import pytest

from benchmarks.search_accuracy import scored
from engine.classes.class_catalog import class_catalog
from engine.classes.class_questions import GROUPS
from engine.classes.class_search import find_classes, search_classes
from engine.manuals.library import shipped_library
from engine.vocabulary import data_file, listed, naics
from engine.vocabulary.senses import phrasebook
from tests.quotes import ROOT


@pytest.fixture(params=["WY-2022", "MI-2020"])
def catalog(request):
    return class_catalog(shipped_library().manual(request.param))


@pytest.fixture
def wyoming():
    return class_catalog(shipped_library().manual("WY-2022"))


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("F-150", "011.."),
        ("church van", "6352"),
        ("employee shuttle", "4122"),
        ("bucket truck", "21183"),
        ("18 wheeler", "501.."),
        ("dump truck", "33179"),
        ("cement mixer", "40179"),
        ("garbage truck", "33153"),
        ("semi", "501.."),
        ("food truck", "23139"),
        ("delivery van", "03199"),
        ("2022 Silverado 3500", "2...."),
        ("F-550 dump", "23179"),
        ("excavating dump truck", "33171"),
        ("paving dump truck", "33179"),
        ("26,000 lb flatbed", "331.."),
        ("box truck 100 mile radius", "232.."),
        ("limo for 10 passengers", "4119"),
        ("teen driver, commute 20 miles", "7394"),
        ("electrcian", "01183"),
        ("scool bus", "6153"),
        ("Mike's Liberty Plumbing of Zzyzx", "01183"),
        ("forklift repair", "01199"),
        ("238220", "01183"),
        ("NAICS 4852", "5353"),
        ("453110", "02199"),
        ("Motor Vehicle Towing", "...03"),
        ("jewelry", "02199"),
        ("contractors: all other", "01189"),
    ],
)
def test_the_likeliest_class_is_first(catalog, query, code):
    assert re.fullmatch(code, search_classes(catalog, query)[0].own_code)


@pytest.mark.parametrize(
    ("query", "near", "code"),
    [
        ("dump truck", "01183", "33179"),
        ("garbage truck", "01183", "33153"),
        ("food truck", "01183", "23139"),
        ("F-150", "33253", "03253"),
        ("bakery", "31299", "33239"),
        ("long distance", "6353", "6373"),
        ("plumber", "7391", "01183"),
    ],
)
def test_only_what_the_words_leave_open_is_kept(catalog, query, near, code):
    assert search_classes(catalog, query, catalog.find(near))[0].own_code == code


@pytest.mark.parametrize(
    ("query", "why"),
    [
        ("ambulance", "Ambulances"),
        ("621910", "Ambulances"),
        ("police Tahoe", "Police"),
        ("farm tractor", "equipment"),
        ("Harley", "Additional coverages"),
    ],
)
def test_it_says_why_the_manual_has_no_class(wyoming, query, why):
    assert why in find_classes(wyoming, query).no_class
    assert search_classes(wyoming, query) == []


@pytest.mark.parametrize(
    ("query", "answers", "code"),
    [
        ("dump truck", ["Over 45,000 lb", "51 to 200 miles", "Others' goods, for hire"], "40221"),
        ("semi", ["Up to 45,000 lb", "Over 200 miles", "Both"], "36302"),
        ("steel", ["Up to 45,000 lb", "Up to 50 miles"], "36124"),
        ("church van", ["21 to 60 seats", "Over 200 miles"], "6373"),
        ("school bus", ["Over 60 seats", "Up to 50 miles"], "6154"),
        ("limo", ["Over 8 seats", "Up to 50 miles"], "4119"),
        ("hot shot", ["Up to 10,000 lb", "Over 200 miles"], "03321"),
        ("sedan", [], "7391"),
    ],
)
def test_each_question_is_asked_once_and_its_answer_holds(catalog, query, answers, code):
    for answer in answers:
        query += f", {dict(find_classes(catalog, query).questions[0].answers)[answer]}"
    found = find_classes(catalog, query)
    assert (found.classes[0].own_code, found.questions, found.unknown) == (code, (), ())


def test_every_group_finds_classes(catalog):
    firsts = [search_classes(catalog, words)[0] for _, words in GROUPS.answers]
    assert len(set(firsts)) == len(firsts)


def test_a_class_is_found_by_its_own_description(wyoming):
    for found in random.Random(1).sample(wyoming.classes, 40):
        assert search_classes(wyoming, found.description)[0] == found


def test_the_vocabulary_names_only_what_the_manual_has(wyoming):
    catalog = wyoming
    assert set(data_file("vehicles")["classes"].values()) == {c.name for c in catalog.primaries}
    groups = [
        g
        for name in ("vehicles", "trades")
        for role in ("detail", "vehicle", "general", "trade")
        for g in data_file(name).get(role, ())
    ]
    assert {code for g in groups for code in listed(g.get("industries", ""))} == {
        *catalog.industries
    }
    assert {use for g in groups for use in listed(g.get("uses", ""))} < {
        c.use for c in catalog.primaries
    }


def test_every_naics_code_has_a_trade():
    assert len(naics.titles()) > 2000
    assert all(
        naics.trade_of(code).classes or naics.trade_of(code).industries for code in naics.titles()
    )


def test_any_jumble_of_words_gives_distinct_classes_of_the_manual(wyoming):
    chance = random.Random(2)
    words = [
        *phrasebook().phrases,
        *["0 seats", "999 pax", "0 miles", "000 lb", "é", "²", "٣", "("] * 30,
    ]
    for _ in range(150):
        query = " ".join(chance.sample(words, chance.randint(1, 4)))
        found = search_classes(
            wyoming, query, chance.choice([None, *wyoming.primaries[-2:], wyoming.classes[700]]), 5
        )
        assert len(set(found)) == len(found) <= 5
        assert all(wyoming.find(each.own_code) == each for each in found)


def test_the_tuning_phrases_stay_right():
    rows = scored(ROOT / "benchmarks" / "phrases" / "tuning.csv")
    assert [phrase for phrase, _, is_right in rows if not is_right] == []
