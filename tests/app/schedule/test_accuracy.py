from collections import Counter

import pytest

from benchmarks.import_accuracy import ASKED, FLAGGED, RIGHT, SILENT, Read, outcome, scored
from tests.quotes import ROOT


@pytest.mark.parametrize(
    ("label", "read", "result"),
    [
        ("trailer|semitrailer", Read("trailer", is_guessed=True), RIGHT),
        ("trailer", Read("trailer", is_asked=True), ASKED),
        ("question", Read(is_asked=True), RIGHT),
        ("trailer", Read("light_truck", is_guessed=True), FLAGGED),
        ("trailer", Read("light_truck"), SILENT),
        ("trailer", Read(), SILENT),
    ],
)
def test_a_rows_outcome(label, read, result):
    assert outcome(label, read) == result


def test_the_made_up_tuning_rows_stay_right():
    counts = Counter(result for result, _, _ in scored(ROOT / "benchmarks" / "labelled" / "tuning"))
    assert counts[SILENT] == 0
    assert counts[RIGHT] > 0.95 * counts.total()
