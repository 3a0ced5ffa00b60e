"""The cases come from a separate implementation of the rating rules."""

import json

import pytest

from app.cli import main
from tests.quotes import CASES

NAMES = sorted(path.name.removesuffix(".expected.json") for path in CASES.glob("*.expected.json"))


def test_every_case_is_here():
    assert len(NAMES) == 12


@pytest.mark.parametrize("name", NAMES)
def test_case(name, capsys):
    expected = json.loads((CASES / f"{name}.expected.json").read_text())
    assert main(["rate", str(CASES / f"{name}.json"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    vehicles = {
        found["id"]: {
            "class_code": found["class_code"],
            "premiums": {line["coverage"]: line["premium"] for line in found["lines"]},
        }
        for found in result["vehicles"]
    }
    assert {"total": result["total"], "vehicles": vehicles} == expected
