"""Finding, filtering, sums and columns."""

from random import Random

import pytest
from PySide6.QtWidgets import QApplication

from engine.premiums.rating import rate_quote
from tests.ui.quote.sheet import COSTS, keys, paste, said, show, steps, write
from ui.parts.frozen_column import FrozenColumn


@pytest.fixture
def filtered(mixed):
    """Units 1 and 3, which have no cost, are referred and in sight."""
    for row in (0, 2):
        mixed.click_cell(row, "Cost new")
        keys("Del")
    keys("Ctrl+F")
    mixed.choose(mixed.screen.schedule.filters.statuses, "▲ Referred")
    mixed.click_cell(0, "Cost new")
    return mixed


def costs(user):
    return [vehicle.cost_new for vehicle in user.quote.vehicles]


def test_find_selects_the_vehicle_and_changes_nothing(user):
    user.click_button("Contractor")
    keys("Ctrl+F")
    write("Transit\n")
    keys("Esc")
    assert (user.window.document.selected[0].vehicle.id, steps(user)) == ("2", 0)
    assert user.table.hasFocus()
    keys("Ctrl+F")
    write("zeppelin\n")
    assert said(user) == "No vehicle has “zeppelin”."


def test_a_subtotal_is_labelled_and_the_quotes_total_stays(mixed):
    keys("Ctrl+F")
    mixed.choose(mixed.screen.schedule.filters.classes, "Light truck")
    assert [mixed.column_total(t) for t in ("Unit", "Cost new", "Total")] == [
        "Subtotal",
        "$48,000",
        "$1,316",
    ]
    assert (mixed.screen.schedule.title.text(), mixed.total) == ("1 of 4 vehicles", "$3,207")
    mixed.click_button("Close")
    assert (mixed.column_total("Unit"), mixed.column("Cost new")) == ("Total", COSTS)


def test_an_edit_under_a_filter_touches_only_rows_in_sight(filtered):
    paste("1000\n2000")
    assert (costs(filtered), filtered.column("Unit")) == ([1000, 9000, 2000, 110_000], ["1", "3"])
    keys("Shift+Down", "Ctrl+D")
    assert costs(filtered) == [1000, 9000, 1000, 110_000]
    filtered.type(filtered.vehicle["cost_new"], "3000")
    assert costs(filtered) == [3000, 9000, 3000, 110_000]
    filtered.click_cell(0, "Cost new")
    with filtered.answering("OK"):
        paste("1\n2\n3")
    filtered.click_button("Remove")
    assert filtered.column("Unit") == ["3"]
    filtered.table.setFocus()
    keys("Ctrl+A", "Ctrl+-")
    assert costs(filtered) == [9000, 110_000]


def test_a_filter_that_leaves_nothing_lets_no_command_reach_a_vehicle(filtered):
    before = filtered.quote
    filtered.choose(filtered.screen.schedule.filters.statuses, "With guesses")
    filtered.table.setFocus()
    keys("Ctrl+A", "Del", "Ctrl+-", "Ctrl+-", "Ctrl+Shift+D", "Ctrl+J")
    assert (filtered.quote, filtered.vehicle["cost_new"].isEnabled()) == (before, False)


def test_a_selection_is_summed_by_column(mixed):
    mixed.click_cell(0, "Cost new")
    keys("Shift+Down", "Shift+Right")
    liability = sum(int(each[1:]) for each in mixed.column("Liability")[:2])
    summary = mixed.screen.schedule.summary.text()
    assert summary == f"2 selected · Cost new $57,000 · Liability ${liability}"


def test_chosen_columns_are_remembered_and_the_unit_stays_in_sight(mixed, launch):
    mixed.window.resize(960, 640)
    show(mixed, "VIN", "Use", "Radius", "Make")
    mixed.click_cell(0)
    keys("End")
    (frozen,) = mixed.table.findChildren(FrozenColumn)
    assert mixed.table.columnViewportPosition(0) < 0
    assert (frozen.isVisible(), frozen.columnViewportPosition(0)) == (True, 0)
    assert launch().section("VIN") == mixed.section("VIN")


MOVES = """Down Up Left Right Tab Shift+Down Shift+Up Ctrl+A Del Ctrl+D Ctrl+Shift+D Ctrl+C Ctrl+V
Shift+Space Ctrl+- Ctrl+Space"""
TEXTS = ["2022 F-250\n", "7000\t", "oops\n", "01183\n", "\n"]


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_done_in_sight_leaves_the_rest_alone_and_can_be_undone(filtered, seed):
    random, first, depth = Random(seed), filtered.quote, steps(filtered)
    hidden = [first.vehicles[row] for row in (1, 3)]
    filtered.screen.commands.copy.trigger()
    for _ in range(60):
        if not filtered.table.sight:
            break
        filtered.table.setFocus()
        move = random.choice([*MOVES.split(), *TEXTS])
        if move in TEXTS:
            write(move)
        elif move != "Ctrl+V" or (len(filtered.table.ranges()), "\n" in copied()) == (1, False):
            keys(move)
        assert all(vehicle in filtered.quote.vehicles for vehicle in hidden)
        assert filtered.total == f"${rate_quote(filtered.quote).total:,}"
    while steps(filtered) > depth:
        filtered.window.menus.undo.trigger()
    assert (filtered.quote, filtered.table.complaints()) == (first, [])


def copied():
    return QApplication.clipboard().text()
