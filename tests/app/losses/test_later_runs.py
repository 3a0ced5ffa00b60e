"""Runs that come one after another give what they give together."""

import json
import random
from datetime import date

import pytest
from msgspec.structs import replace

from app.cli import main
from app.documents.loss_blocks import loss_summary, years_chart
from app.editing import merit_edits
from app.editing.history import Draft
from app.losses.applying import with_run
from app.losses.merging import merged
from app.quote_files.quote_reader import read_quote
from app.words.unmoved_wording import changes_note
from engine.premiums.rating import rate_quote
from engine.quotes.merits import Loss
from engine.quotes.scenario import applied
from tests.app.losses.test_command import losses, quote  # noqa: F401
from tests.app.losses.test_reader import read

HEAD = "Claim,Date of loss,Coverage,Paid,Expense\n"
JOINED = "Occurrence," + HEAD


def run(valued, *rows, head=HEAD):
    return f"Valued as of {valued}\n{head}" + "".join(f"{row}\n" for row in rows)


def reading(text):
    return read(text.replace(",", "|"))


FIRST = run("6/30/26", "A100-01,3/4/25,BI,15000,1000", "A100-02,3/4/25,BI,15000,0")
PAIR = run("6/30/26", "O1,77,3/4/25,BI,15000,0", "O1,78,3/4/25,BI,15000,0", head=JOINED)
LATER = {
    "a third claimant": (FIRST, run("11/30/26", "A100-03,3/4/25,BI,500,0"), [31_500]),
    "one revalued": (FIRST, run("11/30/26", "A100-02,3/4/25,BI,1000,0"), [17_000]),
    "one valued earlier": (FIRST, run("1/30/26", "A100-02,3/4/25,BI,1000,0"), [31_000]),
    "the whole claim": (FIRST, run("11/30/26", "A100,3/4/25,BI,9000,0"), [9_000]),
    "a second claimant": (
        run("6/30/26", "A100-01,3/4/25,BI,700,0"),
        run("11/30/26", "A100-02,3/4/25,BI,50,0"),
        [750],
    ),
    "no occurrence column": (
        PAIR,
        run("10/30/26", "77,3/4/25,BI,15000,0", "78,3/4/25,BI,15000,0"),
        [30_000],
    ),
    "one of an occurrence": (PAIR, run("10/30/26", "78,3/4/25,BI,10,0"), [15_010]),
    "new to an occurrence": (PAIR, run("10/30/26", "O1,79,3/4/25,BI,5,0", head=JOINED), [30_005]),
    "a suffix of an occurrence": (
        run("6/30/26", "O1,A100-01,3/4/25,BI,700,0", head=JOINED),
        run("11/30/26", "A100-02,3/4/25,BI,50,0"),
        [750],
    ),
    "parted": (
        PAIR,
        run("10/30/26", "O1,77,3/4/25,BI,1,0", "O2,78,3/4/25,BI,2,0", head=JOINED),
        [1, 2],
    ),
}


def worth(found):
    return sorted(loss.indemnity + loss.expense for loss in found)


@pytest.mark.parametrize(("first", "second", "amounts"), LATER.values(), ids=LATER)
def test_a_later_run_moves_only_its_own_claimants(losses, quote, first, second, amounts):  # noqa: F811
    saving = ["--quote", str(quote), "--save", str(quote), "--years", "2"]
    for text in (first, second, second):
        assert losses(text, *saving)[0] == 0
    assert worth(read_quote(quote).experience.losses) == amounts
    paths = [quote.with_name(name) for name in ("1.csv", "2.csv")]
    for path, text in zip(paths, (first, second), strict=True):
        path.write_text(text)
    assert main(["losses", *map(str, paths), *saving, "--replace"]) == 0
    assert worth(read_quote(quote).experience.losses) == amounts


def test_runs_in_any_order_leave_each_claimant_at_its_latest():
    chance = random.Random(19)
    for _ in range(40):
        numbers = [(claim, n) for claim in (1, 2, 3) for n in (1, 2, 3)]
        runs = [{n: chance.randint(1, 999) for n in chance.sample(numbers, 4)} for _ in range(3)]
        held = ()
        for at in chance.sample(range(3), 3):
            rows = (f"A10{c}-0{n},3/{c}/25,BI,{paid},0" for (c, n), paid in runs[at].items())
            held = merged(held, reading(run(f"{at + 1}/28/26", *rows))).losses
        latest = runs[0] | runs[1] | runs[2]
        sums = (sum(paid for (c, _), paid in latest.items() if c == claim) for claim in (1, 2, 3))
        assert worth(held) == sorted(filter(None, sums))


def test_an_update_says_both_amounts_and_keeps_what_was_typed(losses, quote):  # noqa: F811
    saving = ("--quote", quote, "--save", quote, "--years", 2)
    losses(FIRST, *saving)
    held, third = read_quote(quote), LATER["a third claimant"][1]
    assert "A100 of 03/04/2025 goes from $31,000 to $31,500." in losses(third, *saving)[1]
    typed = Loss(date(2025, 3, 4), "liability", 40_000, 1_000, "A100")
    edited = merit_edits.put_loss(Draft(held), typed, 0).quote
    assert worth(merged(edited.experience.losses, reading(third)).losses) == [41_500]


def test_a_stale_run_is_a_check_until_a_later_one_comes(losses, quote, capsys):  # noqa: F811
    def said():
        main(["rate", str(quote), "--json"])
        codes = [check["code"] for check in json.loads(capsys.readouterr().out)["checks"]]
        return "stale_losses" in codes, loss_summary(rate_quote(read_quote(quote)))[0].text

    saving = ("--quote", quote, "--save", quote, "--years", 2)
    losses(run("10/31/25", "A1,3/4/25,BI,5,0"), *saving)
    is_checked, words = said()
    assert (is_checked, "10/31/2025" in words, "losses are missing" in words) == (True,) * 3
    assert losses("Valued as of 6/30/2026\nNo losses\n", *saving, "--no-losses")[0] == 0
    assert said() == (False, "The latest valuation is of 06/30/2026.")


@pytest.mark.parametrize(
    ("old", "row"),
    [
        ("A090", "A090,7/8/24,PIP,2500,0"),
        ("A090-01", "A090-02,7/7/24,PIP,2500,0"),
        (None, "A090,7/7/24,PIP,2500,0"),
    ],
)
def test_a_scenario_follows_the_loss_that_it_leaves_out(quote, old, row):  # noqa: F811
    loss = Loss(date(2024, 7, 7), "liability", 2_000, 0, old)
    base = merit_edits.add_without_loss(Draft(with_run(read_quote(quote), [loss], 2)), 0).quote
    later = with_run(base, merged([loss], reading(run("11/30/26", row))).losses, 2)
    edited = merit_edits.put_loss(Draft(base), replace(loss, date=date(2024, 8, 1)), 0).quote
    for each in (later, edited):
        (scenario,), (now,) = each.scenarios, each.experience.losses
        assert applied(each, scenario.changes).quote.experience.losses == ()
        assert f"{now.date:%m/%d/%Y}" in scenario.name
        assert not changes_note(each, scenario.changes)
    gone = with_run(base, [], 2)
    assert "has no liability loss of 07/07/2024" in changes_note(gone, gone.scenarios[0].changes)


def test_the_chart_has_only_the_coverages_that_are_used(quote):  # noqa: F811
    day = date(2025, 3, 1)
    listed = [Loss(day, "liability", 3_900), Loss(day, "medical_payments", 3_000)]
    chart = years_chart(with_run(read_quote(quote), listed, 1))
    assert "$3,900" in repr(chart)


def test_a_later_claimant_is_added_to_a_whole_claim_and_a_known_pair_is_no_guess(losses, quote):  # noqa: F811
    saving = ("--quote", quote, "--save", quote, "--years", 2)
    losses(run("6/30/26", "A100,3/4/25,BI,30000,1000"), *saving)
    third = LATER["a third claimant"][1]
    assert "edit the loss if it already included them" in losses(third, *saving)[1]
    losses(third, *saving)
    assert worth(read_quote(quote).experience.losses) == [31_500]
    losses(PAIR, *saving, "--replace")
    said = losses(LATER["no occurrence column"][1], *saving)[1]
    assert ("counted apart" in said, "they stay so" in said) == (False, True)
