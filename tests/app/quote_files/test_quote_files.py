import errno
import json
import os
from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.exports.json_report import json_report
from app.exports.text_report import text_report
from app.quote_files import quote_reader
from app.quote_files.examples import EXAMPLES, example_path
from app.quote_files.quote_reader import parse_quote, read_quote
from app.quote_files.quote_writer import quote_bytes, write_quote
from app.system.errors import FileError
from engine.premiums.rating import rate_quote
from tests.quotes import FORMATS, document, vehicle
from tests.strategies import quotes

SAMPLE = FORMATS / "quote-1.json"
TEXT = SAMPLE.read_text(encoding="utf-8")


def test_a_format_1_quote_opens_whole():
    assert json.loads(quote_bytes(read_quote(SAMPLE))) == json.loads(TEXT)


@given(quotes())
def test_a_quote_reads_back_as_it_was_written(quote):
    assert parse_quote(quote_bytes(quote).decode(), "test.json") == quote


@pytest.mark.parametrize("name", EXAMPLES)
def test_the_examples_rate_completely(name):
    assert rate_quote(read_quote(example_path(name))).complete


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_other_encodings_read_the_same(tmp_path, encoding):
    path = tmp_path / "quote.json"
    path.write_bytes(TEXT.replace("\n", "\r\n").encode(encoding))
    assert read_quote(path) == read_quote(SAMPLE)


def test_a_stray_windows_byte_spoils_nothing_and_another_code_page_is_not_misread(tmp_path):
    path = tmp_path / "quote.json"
    path.write_bytes(TEXT.encode().replace("ø".encode(), "ø".encode("cp1252")))
    assert read_quote(path) == read_quote(SAMPLE)
    path.write_bytes(TEXT.replace("Señora Peña & Søn", "Груз").encode("cp1251"))
    with pytest.raises(FileError, match="line 3: is in an unknown encoding"):
        read_quote(path)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("MI-2020", "mi-2020"),
        ('"comprehensive"', '"Comprehensive "'),
        ('"property_damage"', '"Property Damage"'),
        ('"model_year"', '"Model Year"'),
        ('"6183"', '" 6183 "'),
        ("100000/300000", "$100,000 / $300,000"),
        ("1000000", "1e6"),
        ("2021", "2021.0"),
        ('"1.50"', "1.50"),
        *(
            ("2026-01-15", spelling)
            for spelling in (
                *("1/15/2026", "15.01.2026", "2026/1/15", "20260115", "2026-01-15T00:00:00Z"),
                *("Jan 15, 2026", "15-JAN-2026", "January 15, 2026"),
            )
        ),
    ],
)
def test_other_spellings_read_the_same(old, new):
    assert parse_quote(TEXT.replace(old, new), "test.json") == read_quote(SAMPLE)


def judged(entry):
    return document(vehicle(judgment={"liability": entry}))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        (TEXT[:200], r"line \d+, column \d+: is damaged"),
        ("[]", "must be a set of fields"),
        ("{}", "not a FleetRate quote"),
        ("[" * 100_000, "nested far too deeply"),
        ('{"format": 1, "lcm": 1, "LCM": 2}', 'gives "LCM" twice'),
        ('{"format": 1, "lcm": NaN}', "lcm: must be an ordinary number"),
        ('{"format": 1, "lcm": 1e999999999999999999999}', "lcm: must be an ordinary number"),
        ('{"format": 1, "lcm": 1e-999999}', "lcm: must have at most 20 decimal"),
        ('{"format": 1, "fleet_size": ' + "9" * 9000 + "}", "fleet_size: must be from 0 to"),
        ('{"format": 1, "insured": "\\ud800"}', "insured: holds a damaged character"),
        (document(format=3, novelty=1), "format: is 3, from a newer FleetRate"),
        (document(format=True), "format: must be a number"),
        (document(manual="TX-2020"), "manual: must be one of WY-2022"),
        (document(lcm="NaN"), "lcm: must be a number"),
        (document(lcm=0), "lcm: must be above 0"),
        (document(lcm="-1"), "lcm: must not be negative"),
        (document(territory=111), "territory: must be text"),
        (document(insured="x" * 2001), "insured: must be at most 2,000"),
        (document(effective="2026-02-30"), "effective: must be a date"),
        (document(effective="9999-12-31"), "effective: must be in the years"),
        (document(effective="01/02/2026"), "write 2026-01-02 or 2026-02-01"),
        (document(expiration="2026-01-15"), "expiration: must be after"),
        (document(vehicle(), vehicle(), fleet_size=1), "fleet_size: is 1, below the 2"),
        (document(vehicles={}), "vehicles: must be a list"),
        (document(vehicles=[None]), r"vehicles\[0\]: must be a set of fields"),
        (document(vehicles=[{}] * 100_001), "at most 100,000 entries"),
        (document(vehicle(cost=1)), 'unknown key, "cost"; did you mean "cost_new"'),
        (document(vehicle(cost_new=-1)), r'vehicles\[0\] \(id "1"\), cost_new: must not be neg'),
        (document(vehicle(cost_new=1e30)), "cost_new: must be from 0 to 1,000,000,000"),
        (document(vehicle(cost_new=True)), "cost_new: must be a number"),
        (document(vehicle(model_year=23)), "model_year: must be from 1900 to 2200"),
        (document(vehicle(1183)), "class_code: must be text"),
        (document(vehicle(interstate="yes")), "interstate: must be true or false"),
        (document(coverages={"liability_limit": 0.5}), "liability_limit: must be a whole number"),
        (document(coverages={"other_than_collision": "flood"}), "must be one of comprehensive"),
        (document(coverages={"uninsured_motorists": "lots"}), "must be a limit such as"),
        (judged({"premium": 1}), "judgment, liability: needs a reason"),
        (judged({"premium": 1, "loss_cost": 1, "reason": "x"}), "and not both"),
        (document(extras=[{"id": "x1"}]), r"extras\[0\] .*needs a coverage"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_an_unusable_quote_gets_one_short_message(content, message):
    with pytest.raises(FileError, match=message) as caught:
        parse_quote(content if isinstance(content, str) else json.dumps(content), "bad.json")
    assert str(caught.value).startswith("bad.json: ")
    assert len(str(caught.value)) < 220


def _places(value, path=()):
    yield path
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from _places(value[key], (*path, key))


ODD_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=3,
)


@given(st.sampled_from(list(_places(json.loads(TEXT)))[1:]), ODD_VALUES)
def test_any_odd_value_is_refused_or_rated_and_saved(path, value):
    target = content = json.loads(TEXT)
    for key in path[:-1]:
        target = target[key]
    target[path[-1]] = value
    try:
        quote = parse_quote(json.dumps(content), "odd.json")
    except FileError:
        return
    result = rate_quote(quote)
    assert f"${json_report(result)['total']:,}" in text_report(result)
    assert parse_quote(quote_bytes(quote).decode(), "odd.json") == quote


def test_what_is_no_quote_file_is_refused(tmp_path, monkeypatch):
    (tmp_path / "book.xlsx").write_bytes(b"PK\x03\x04\x00\x00\x81")
    for name, cause in (
        ("absent.json", "cannot be read"),
        ("", "folder"),
        ("book.xlsx", "not a text"),
    ):
        with pytest.raises(FileError, match=cause):
            read_quote(tmp_path / name)
    monkeypatch.setattr(quote_reader, "MOST_BYTES", 100)
    with pytest.raises(FileError, match="larger than the limit"):
        read_quote(SAMPLE)


@pytest.mark.parametrize("call", ["fsync", "replace"])
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, call):
    def disk_full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    path = tmp_path / "quote.json"
    path.write_text("old")
    monkeypatch.setattr(os, call, disk_full)
    with pytest.raises(FileError, match=r"quote.json: cannot be saved \(no space left"):
        write_quote(path, read_quote(SAMPLE))
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"quote.json": "old"}


def test_a_read_only_file_is_not_replaced(tmp_path):
    path = tmp_path / "quote.json"
    path.write_text("old")
    path.chmod(0o444)
    with pytest.raises(FileError, match="read-only"):
        write_quote(path, read_quote(SAMPLE))
    assert path.read_text() == "old"


@pytest.mark.skipif(os.name == "nt", reason="links and modes differ on Windows")
def test_a_save_goes_through_a_link_and_keeps_the_permissions(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.touch(0o600)
    link.symlink_to(real)
    write_quote(link, read_quote(SAMPLE))
    assert link.is_symlink()
    assert real.stat().st_mode & 0o777 == 0o600
    assert read_quote(real).effective == date(2026, 1, 15)
