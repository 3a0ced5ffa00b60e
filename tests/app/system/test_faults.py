import pytest

from app import cli
from app.system.fault_log import log_fault, log_path
from app.system.files import MEGABYTE
from tests.quotes import ROOT


@pytest.mark.parametrize(("error", "status"), [(KeyError("flaw"), 1), (KeyboardInterrupt(), 130)])
def test_the_command_line_shows_no_traceback(monkeypatch, capsys, error, status):
    def fail(_):
        raise error

    monkeypatch.setattr(cli, "_print", fail)
    assert cli.main(["rate", str(ROOT / "examples" / "contractor.json")]) == status
    said = capsys.readouterr().err
    if status == 1:
        assert (said.count("\n"), str(log_path()) in said, "KeyError" in said) == (1, True, False)
        assert "KeyError: 'flaw'" in log_path().read_text(encoding="utf-8")
    else:
        assert not said


def test_the_log_takes_any_text_and_does_not_grow_for_ever(home):
    log_fault(ValueError("x" * MEGABYTE))
    log_fault(ValueError("Škoda \udc80"))
    assert "Škoda" in log_path().read_text(encoding="utf-8")
    assert log_path().stat().st_size < 1000 < (home / "errors.old.log").stat().st_size
