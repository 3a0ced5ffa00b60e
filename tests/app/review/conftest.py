import json

import pytest

from app.cli import main


@pytest.fixture
def run(capsys):
    """Runs a command that must succeed, and returns what it printed."""

    def run_command(*arguments):
        status, (out, errors) = main(list(map(str, arguments))), capsys.readouterr()
        assert (status, errors) == (0, "")
        return json.loads(out) if "--json" in arguments else out

    return run_command


@pytest.fixture
def refused(capsys):
    """Runs a command that must fail, and returns its one message."""

    def run_command(*arguments):
        status, (out, errors) = main(list(map(str, arguments))), capsys.readouterr()
        assert (status, out, errors.count("\n")) == (2, "", 1)
        return errors

    return run_command
