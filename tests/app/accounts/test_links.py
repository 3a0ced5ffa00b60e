"""A renewal and the policy that it follows, each in a file of its own."""

import csv
import io
import json
import shutil
from datetime import date

import pytest

from app.accounts.index import Index, add_folder
from app.accounts.table import accounts_csv, book_summary
from tests.company import done
from tests.pdfs import page_texts
from tests.quotes import ROOT


@pytest.fixture
def book(tmp_path):
    folder = tmp_path / "book"
    folder.mkdir()
    shutil.copy(ROOT / "examples" / "contractor.json", folder / "quote.json")
    done("bind", folder / "quote.json", "--save", folder / "policy.json")
    drop(folder, "2")
    done("renew", folder / "policy.json", "--save", folder / "next.json")
    return folder


def late(book):
    start = date.fromisoformat(json.loads((book / "quote.json").read_text())["effective"])
    return date.fromordinal(start.toordinal() + 300)


def drop(book, unit):
    policy = book / "policy.json"
    done("change", policy, "--on", late(book), "--remove", unit, "--save", policy)


def stale(path):
    return [
        x for x in done("renew", path, "--show", "--json")["notices"] if "expiring policy (" in x
    ]


def rows(book):
    add_folder(book)
    (index := Index()).scan()
    return {each.path.removeprefix(str(book))[1:-5]: each for each in index.listings}


def test_a_renewal_says_that_its_policy_has_changed_since(book, tmp_path):
    assert (stale(book / "next.json"), rows(book)["next"].note) == ([], "")
    drop(book, "1")
    assert "(policy.json) has changed since it was renewed" in stale(book / "next.json")[0]
    assert rows(book)["next"].note == "The expiring policy has changed since it was renewed"
    assert stale(shutil.copy(book / "next.json", tmp_path / "elsewhere.json"))
    done("renew", book / "policy.json", "--save", book / "again.json")
    assert stale(book / "again.json") == []
    done("cancel", book / "policy.json", "--on", late(book), "--save", book / "policy.json")
    assert "was cancelled on" in stale(book / "again.json")[0]


def test_a_policy_counts_once_in_the_book(book):
    alone = book_summary(list(rows(book).values())).split(" · ")[1]
    done("renew", book / "policy.json", "--manual", "WY-2020", "--save", book / "other.json")
    done("bind", book / "next.json", "--save", book / "next.json")
    found = rows(book)
    said = book_summary(list(found.values())).split(" · ")[1:]
    assert said == [alone, "1 other renewal of the same policy not counted"]
    assert (found["policy"].note, found["quote"].note) == ("Renewed in next.json", "")


def test_the_list_as_csv(book):
    found = rows(book)
    text = accounts_csv([found["quote"]], date.today()).decode("utf-8-sig")
    (row,) = csv.DictReader(io.StringIO(text))
    assert (row["Premium"], row["Vehicles"]) == ("8629", "8")


def test_every_page_of_the_comparison_is_internal(book):
    done("renew", book / "next.json", "--show", "--pdf", book / "out.pdf")
    for page in page_texts(book / "out.pdf"):
        assert ("Internal: not for the broker" in page, "A quotation" in page) == (True, False)
