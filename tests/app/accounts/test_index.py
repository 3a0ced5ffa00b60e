import json
from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from app.accounts.index import Index, add_folder
from app.accounts.table import book_summary
from app.company.setting_changes import put_setting
from engine.manuals.company import Multiplier
from tests.accounts import fill
from tests.company import done
from tests.quotes import document, vehicle


@pytest.fixture
def folder(tmp_path):
    add_folder(fill(tmp_path / "quotes"))
    return tmp_path / "quotes"


def by_name(index):
    return {Path(each.path).stem: each for each in index.listings}


def scanned():
    """The rows, and how many files were read for them."""
    index, totals = Index(), [0]
    index.scan(lambda _, total: totals.append(total))
    return by_name(index), max(totals)


def test_each_status_follows_from_the_file_and_the_date(folder):
    rows = scanned()[0]
    assert {name: each.status_on(date.today()) for name, each in rows.items()} == {
        **{"acme": "bound", "birch": "quoted", "cedar": "quoted", "dune": "declined"},
        **{"elm": "lost", "fir": "cancelled", "gum": "expired", "hazel": "expired"},
        "torn": "unreadable",
    }
    assert "is damaged" in rows["torn"].note
    assert rows["cedar"].note == "Leaves out 1 referred line"
    assert rows["birch"].premium == done("rate", folder / "birch.json", "--json")["total"]
    assert rows["fir"].premium == done("cancel", folder / "fir.json", "--json")["earned"]


def test_only_what_changed_is_read_again_and_a_damaged_index_is_rebuilt(folder, home):
    rows, always = scanned()[0], 2  # the torn file and the other program's
    assert (by_name(Index()), scanned()) == (rows, (rows, always))
    (folder / "elm.json").unlink()
    change = ("--remove", "2", "--on", str(date.today()), "--save", folder / "birch.json")
    written = done("change", folder / "birch.json", *change, "--json")["written"]
    now, read = scanned()
    assert (read, "elm" in now) == (always + 1, False)
    assert (now["birch"].premium, now["birch"].vehicles, now["birch"].status) == (
        written,
        1,
        "bound",
    )
    (home / "accounts.index").write_bytes(b"\x83torn")
    assert (Index().listings, scanned()[0]) == ([], now)


def test_a_stopped_scan_keeps_what_it_has_read(folder):
    def stop(count, _):
        if count == 4:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        Index().scan(stop)
    assert 2 <= len(Index().listings) <= 4
    assert len(scanned()[0]) == 9


def test_new_rates_move_only_a_file_that_keeps_no_premiums(tmp_path):
    add_folder(tmp_path)
    (tmp_path / "plain.json").write_text(json.dumps(document(lcm=None)))
    done("bind", tmp_path / "plain.json", "--save", tmp_path / "kept.json")
    before = scanned()[0]
    assert before["plain"].note == "A loss cost, with no multiplier"
    put_setting(Multiplier(Decimal(2)))
    after = scanned()[0]
    assert after["kept"] == before["kept"]
    assert after["plain"].premium == done("rate", tmp_path / "plain.json", "--json")["total"]


def test_a_missing_folder_is_a_row_and_a_folder_within_another_lists_once(folder, tmp_path):
    add_folder(folder / "old")
    add_folder(tmp_path / "unplugged")
    rows = scanned()[0]
    assert (len(rows), rows["unplugged"].note[:25]) == (10, "The folder cannot be read")


def test_a_books_rate_change_is_the_sum_over_the_sum(tmp_path, saved):
    (book := tmp_path / "book").mkdir()
    add_folder(book)
    fleets = {"small": ("WY-2020", [vehicle()]), "large": ("WY-2022", [vehicle()] * 9)}
    said = [
        done(
            "renew", saved(document(*fleet)), "--manual", to, "--save", book / f"{n}.json", "--json"
        )
        for n, (to, fleet) in fleets.items()
    ]
    lost = json.loads((book / "small.json").read_text()) | {"account": {"status": "lost"}}
    (book / "lost.json").write_text(json.dumps(lost))
    amount = sum(each["steps"]["rates"] for each in said)
    base = sum(each["renewal"] for each in said) - amount
    assert book_summary(list(scanned()[0].values())).replace("−", "-") == (
        f"3 accounts · Rate change {amount / base:+.1%} on 2 renewals, "
        f"over ${base:,} at expiring rates"
    )
