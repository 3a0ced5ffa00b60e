import json
import os

import pytest
from hypothesis import Phase, settings

from ui.parts.theme import QT_ARGUMENTS

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if os.name == "nt":  # where that platform finds no fonts by itself
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))
# Shrinking a failing quote can take five minutes, so it waits for FLEETRATE_SHRINK=1.
_PHASES = tuple(Phase) if os.environ.get("FLEETRATE_SHRINK") else (Phase.explicit, Phase.generate)
settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=120, database=None, phases=_PHASES
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    folder = tmp_path / "home"
    monkeypatch.setenv("FLEETRATE_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def qapp_args():
    return QT_ARGUMENTS


@pytest.fixture(scope="session", autouse=True)
def _widgets_first(qapp):
    """A PDF made in this process would otherwise start a Qt application that has no widgets."""


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "quote.json"
        path.write_text(json.dumps(content))
        return path

    return save
