"""Every public name of a release keeps its path and its arguments."""

from functools import reduce
from importlib import import_module

import pytest

from engine.moved import MOVED
from tests.quotes import FORMATS
from tests.released import arguments


def listed():
    modules = {}
    for line in (FORMATS / "released-names.txt").read_text(encoding="utf-8").splitlines():
        if line.startswith(" "):
            modules[next(reversed(modules))].append(line.strip())
        else:
            modules[line] = []
    return modules


def takes_the_same(old, new):
    """Each old argument is where it was, and may have gained a default. New ones have defaults."""
    placed = [[a.rstrip("=") for a in side if a[0] not in ":*"] for side in (old, new)]
    known = {a.strip(":=") for a in old}
    return (
        placed[1][: len(placed[0])] == placed[0]
        and known <= {a.strip(":=") for a in new}
        and all(a.endswith("=") or a[0] == "*" or a in old for a in new)
    )


def broken(module, names):
    imported = import_module(module)
    for line in names:
        path, has_arguments, old = line.removesuffix(")").partition("(")
        found = reduce(lambda owner, name: getattr(owner, name, broken), path.split("."), imported)
        if found is broken:
            yield f"{module}.{path} is gone"
        elif has_arguments and not takes_the_same(old.split(), arguments(found) or []):
            yield f"{module}.{line} now takes {arguments(found)}"


def test_every_released_name_imports_with_its_arguments():
    assert [fault for module, names in listed().items() for fault in broken(module, names)] == []


@pytest.mark.parametrize("new", ["a", "b a", "a b c", "a :b", "a b= :c"])
def test_a_change_of_arguments_is_noticed(new):
    assert not takes_the_same(["a", "b="], new.split())


def test_an_old_path_gives_the_same_module():
    assert MOVED.keys() <= listed().keys()
    assert all(import_module(old) is import_module(new) for old, new in MOVED.items())
    assert all(import_module(new).__spec__.name == new for new in MOVED.values())
    assert import_module("engine").quote is import_module("engine.quotes.quote")
