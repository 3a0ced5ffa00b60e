"""Long commands report their progress, and Ctrl-C at any point leaves every file as it was."""

from pathlib import Path

import pytest

from app.cli import INTERRUPTED, main
from app.commands.progress_bar import ProgressBar
from app.quote_files.quote_writer import write_quote
from app.system.files import write_all_atomically
from tests.engine.book.test_value_parts import with_own_deductibles

COMMANDS = {
    "rate q.json": {"Rating", "Writing"},
    "rate q.json --json": {"Rating", "Writing"},
    "rate q.json --schedule s.csv --csv o.csv": {"Reading", "Rating", "Writing"},
    "rate q.json --csv o.csv --xlsx o.xlsx --pdf o.pdf": {"Writing", "Drafting", "Printing"},
    "compare q.json --vary lcm=1,2 --pdf o.pdf": {"Rating", "Printing"},
    "impact q.json --after WY-2020 --xlsx o.xlsx": {"Rating", "Writing"},
    "pages WY-2022 --table 300.B --pdf o.pdf": {"Printing"},
    "import s.csv": {"Reading"},
    "import s.csv --save o.json": {"Reading", "Rating"},
    "renew q.json --schedule s.csv --save o.json": {"Reading", "Rating", "Working"},
}


def held(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.usefixtures("qapp")
@pytest.mark.parametrize("command", COMMANDS)
def test_ctrl_c_at_any_stage_leaves_no_file(command, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_quote(Path("q.json"), with_own_deductibles(0, 3))
    Path("s.csv").write_text("Unit,Year,Class code,Cost new\n1,2020,01183,40000\n")
    before, stopping = held(tmp_path), []

    def stage(bar, label, *span):
        def report(done, total):
            if label in stopping:
                raise KeyboardInterrupt

        return report

    monkeypatch.setattr(ProgressBar, "stage", stage)
    for label in COMMANDS[command]:
        stopping[:] = [label]
        assert main(command.split()) == INTERRUPTED, label
        assert held(tmp_path) == before
        assert "Traceback" not in capsys.readouterr().err
    stopping.clear()
    assert main(command.split()) == 0


@pytest.mark.parametrize("swaps", [1, 2, 3])
def test_ctrl_c_just_after_a_swap_leaves_all_the_new_files_or_none(swaps, tmp_path, monkeypatch):
    (tmp_path / "b").write_bytes(b"old")
    done, swap = [], Path.replace

    def interrupted(draft, target):
        done.append(swap(draft, target))
        if len(done) == swaps:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_all_atomically({tmp_path / name: b"new" for name in "abc"})
    assert held(tmp_path) == (dict.fromkeys("abc", b"new") if swaps == 3 else {"b": b"old"})
