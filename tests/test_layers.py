import ast

import pytest

from tests.quotes import ROOT

NEVER_IMPORTED = {
    "engine": {"app", "ui", "tools", "PySide6", "sqlite_utils"},
    "app": {"ui", "tools", "PySide6.QtWidgets", "sqlite_utils"},
    "ui": {"tools", "sqlite3", "sqlite_utils"},
}
NETWORK = {"socket", "urllib", "http", "requests"}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (node.module, node.module.split(".")[0])


@pytest.mark.parametrize("layer", NEVER_IMPORTED)
def test_imports_run_one_way_and_never_to_the_network(layer):
    found = {name for path in (ROOT / layer).rglob("*.py") for name in imports(path)}
    assert layer in found
    assert not found & (NEVER_IMPORTED[layer] | NETWORK)
