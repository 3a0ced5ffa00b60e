import ast
import re
from graphlib import TopologicalSorter

import pytest

from engine.moved import MOVED
from tests.quotes import ROOT

# Lowest first. A room, or a loose module, imports only what comes before it.
ROOMS = {
    "engine": """
        moved progress vocabulary working quotes manuals plans classes lines extras merits
        premiums set_up checks what_ifs terms rules renewals book review
    """,
    "app": """
        system words sheets documents exports company editing quote_files policies schedule
        losses renewals accounts review saving impact commands cli
    """,
    "ui": """
        parts output open_quote help importing quote term compare renewal accounts manual company
        review window desktop retired
    """,
}
ORDER = [f"{package}.{room}" for package, rooms in ROOMS.items() for room in rooms.split()]
NEVER_IMPORTED = {
    "engine": {"app", "ui", "tools", "fleetrate", "PySide6", "sqlite_utils"},
    "app": {"ui", "tools", "fleetrate", "PySide6.QtWidgets", "sqlite_utils"},
    "ui": {"tools", "fleetrate", "sqlite3", "sqlite_utils"},
}
NETWORK = {"socket", "urllib", "http", "requests"}
MOST_LOOSE = 12


def name_of(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def imports(path):
    """Those inside functions and for type checking too."""
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole in MODULES or whole in MOVED else node.module


def room_of(module):
    return ".".join(module.split(".")[:2])


MODULES = {name_of(path): path for package in ROOMS for path in (ROOT / package).rglob("*.py")}
IMPORTS = {name: set(imports(path)) for name, path in MODULES.items()}


@pytest.mark.parametrize("layer", NEVER_IMPORTED)
def test_imports_run_one_way_and_never_to_the_network(layer):
    found = {name for module in IMPORTS if module.startswith(layer) for name in IMPORTS[module]}
    found |= {name.split(".")[0] for name in found}
    assert layer in found
    assert not found & (NEVER_IMPORTED[layer] | NETWORK)


def test_every_room_has_its_place_in_the_order_and_says_its_job():
    assert {room_of(name) for name in MODULES if "." in name} == set(ORDER)
    rooms = [MODULES[name] for name in ORDER if MODULES[name].name == "__init__.py"]
    assert len(ORDER) - len(rooms) <= MOST_LOOSE
    assert [
        path for path in rooms if not re.match('"""\\w', path.read_text(encoding="utf-8"))
    ] == []


def test_a_room_imports_only_those_before_it():
    upward = [
        f"{name} imports {other}"
        for name, others in IMPORTS.items()
        for other in others & MODULES.keys()
        if "." in name and "." in other
        if ORDER.index(room_of(other)) > ORDER.index(room_of(name))
    ]
    assert upward == []


def test_no_import_hides_a_cycle():
    graph = {name: others & MODULES.keys() for name, others in IMPORTS.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_our_own_code_uses_no_old_path():
    folders = (*ROOMS, "benchmarks", "fleetrate", "installer", "tests", "tools")
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    assert [path for path in paths if MOVED.keys() & set(imports(path))] == []
