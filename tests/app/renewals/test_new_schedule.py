"""What a renewal says of the broker's new schedule is what it does with it."""

import pytest

from app.quote_files.quote_reader import read_quote
from tests.company import run
from tests.quotes import document, vehicle

VINS = ["1FTFW1E51PFA10000", "1FTFW1E53PFA10001", "1FTFW1E55PFA10002"]


@pytest.fixture
def taken(saved, tmp_path):
    """Returns what is said, and the vehicles as saved."""
    fleet = (vehicle(id="1", vin=VINS[0]), vehicle(id="2", vin=VINS[1], stated_amount=40_000))
    policy, schedule, out = saved(document(*fleet)), tmp_path / "new.csv", tmp_path / "out.json"

    def take(*rows, command="renew"):
        schedule.write_text("\n".join(rows))
        flags = ["--schedule"] * (command == "renew")
        status, output, errors = run(command, policy, *flags, schedule, "--save", out)
        assert status == 0, errors
        return errors + output * (not flags), read_quote(out).vehicles

    return take


def test_the_broker_s_numbers_are_taken_and_listed(taken):
    rows = ("Unit,VIN,GVW", f"1,{VINS[1]},7000", f"2,{VINS[2]},7000")
    said, vehicles = taken(*rows)
    assert [(each.id, each.vin) for each in vehicles] == [("1", VINS[1]), ("2", VINS[2])]
    assert ("2 → 1" in said, "None →" in said, f"{VINS[2]}) is added." in said) == (
        True,
        False,
        True,
    )
    said, vehicles = taken(*rows, command="update")
    assert [each.id for each in vehicles] == ["1", "2", "3"]
    assert "Unit 2 keeps its number, though the schedule calls it 1." in said
    assert "is added. The schedule calls it 2." in said


def test_a_value_that_is_not_rated_is_listed(taken):
    said, vehicles = taken("Unit,VIN,Value", f"1,{VINS[0]},26200", f"2,{VINS[1]},33750")
    assert [each.stated_amount for each in vehicles] == [None, 40_000]
    assert "Unit 2 keeps its stated amount of $40,000. The schedule's value of $33,750" in said
    assert "a cost new for 1 vehicle with a value here" in said


@pytest.mark.parametrize("command", ["renew", "update"])
def test_only_a_new_vehicle_is_said_to_lack_its_class_and_cost(taken, command):
    rows = ("Unit,VIN,Loss payee", f"1,{VINS[0]},Ally", f"2,{VINS[1]},None")
    said, vehicles = taken(*rows, command=command)
    assert [each.loss_payee for each in vehicles] == ["Ally", None]
    assert ("No class" in said, "are referred" in said) == (False, False)
    said = taken(*rows, f"3,{VINS[2]},", command=command)[0]
    assert ("Row 4: No class" in said, "are referred" in said) == (True, True)
