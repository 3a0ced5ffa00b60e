import shutil
import sqlite3
from contextlib import closing

import pytest

from engine.manuals.library import Library, shipped_library
from engine.premiums.rating import rate_quote
from engine.quotes.quote import Quote
from tests.quotes import rate, vehicle
from tools.build_tables import DATABASE, SOURCE_FOLDER, BuildError, build


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return list(database.iterdump())


@pytest.fixture
def source(tmp_path):
    return shutil.copytree(SOURCE_FOLDER, tmp_path / "tables")


def rewrite(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def test_the_committed_database_is_not_stale(tmp_path):
    build(target=tmp_path / "fresh.db")
    assert dump(tmp_path / "fresh.db") == dump(DATABASE), "run python -m tools.build_tables"


@pytest.mark.parametrize(
    ("file", "old", "new", "message"),
    [
        ("CA-2022-RCP1/232.A.3.csv", "5 to 9", "6 to 9", r"232.A.3.csv: rows 3 to 4 and 6 to 9"),
        ("CA-2022-RCP1/index.json", '"id": "300.B"', '"id": "300.X"', "disagree on 300.B.csv"),
        ("review-wy-2020/wind.csv", "257786", "2S7786", "wind.csv: line 2 .* text for a figure"),
        ("review-wy-2020/wind.csv", ",257786", "", "wind.csv: line 2 is ragged"),
        ("review-wy-2020/assumptions.csv", "2020-07-01", "soon", "assumptions.csv: line 2"),
        ("manuals.toml", 'plan = "2022"', 'plan = "2030"', "unknown plan"),
        ("manuals.toml", '"23.D.3"', '"23.D.33"', "tables that wy-legacy-rules lacks"),
    ],
)
def test_a_failed_build_names_the_file_and_keeps_the_old_database(source, file, old, new, message):
    target = source / "tables.db"
    target.write_text("old")
    rewrite(source / file, old, new)
    with pytest.raises(BuildError, match=message):
        build(source, target)
    assert target.read_text() == "old"


def test_a_new_edition_is_data_alone(source):
    rewrite(source / "manuals.toml", 'id = "WY-2022"', 'id = "WY-2030"')
    rewrite(source / "manuals.toml", 'stand_in = "The 2020 loss', '# "The 2020 loss')
    rewrite(source / "CA-2020-BRLA1" / "LC-liability.csv", "types,200", "types,400")
    build(source, source / "tables.db")
    old = rate(vehicle("7391"))
    quote = Quote(
        **{
            name: getattr(old.quote, name)
            for name in ("territory", "effective", "coverages", "vehicles")
        },
        manual="WY-2030",
    )
    line = rate_quote(quote, library=Library(source / "tables.db")).vehicles[0].lines[0]
    assert line.status == "rated"
    assert line.expression.value == 2 * old.vehicles[0].lines[0].expression.value


def test_a_state_never_borrows_the_loss_costs_of_another():
    michigan, wyoming = map(shipped_library().manual, ("MI-2020", "WY-2020"))
    assert michigan.table("LC-physical-damage") is None
    assert wyoming.table("97.B.1.a.(LC)") is None
