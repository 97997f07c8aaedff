"""Generates the overloads of `matroidal.problem`. Run it with `nox -s generate`."""

from pathlib import Path

from matroidal._model.problems import installed_problems

STUB = Path(__file__).parents[2] / "core/matroidal/_model/by_name.pyi"

HEAD = """\
# Generated from the registry by `nox -s generate`. Only type checkers read it.

from typing import Any, Literal, overload

from matroidal._model.problems import Problem
"""
OVERLOAD = "@overload\ndef problem(name: {}, /, **fields: Any) -> {}: ...\n"


def bundled_problems():
    table = installed_problems()
    return [cls for cls in table.values() if table.plugin_of(cls.name).is_bundled]


def stub_text():
    packages = {}
    for cls in bundled_problems():
        packages.setdefault(cls.__module__.split(".")[0], []).append(cls.__name__)
    imports = [
        f"from {package} import {', '.join(sorted(names))}\n"
        for package, names in sorted(packages.items())
    ]
    overloads = [
        OVERLOAD.format(f'Literal["{cls.name}"]', cls.__name__) for cls in bundled_problems()
    ]
    return "".join([HEAD, *imports, "\n", *overloads, OVERLOAD.format("str", "Problem[Any]")])


if __name__ == "__main__":
    STUB.write_text(stub_text())
