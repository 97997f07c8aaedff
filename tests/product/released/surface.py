#!/usr/bin/env python3
"""Hold the installed matroidal against the public surface of each release in this folder.

    python surface.py          # lists what a released program would miss
    python surface.py COMMIT   # records the installed surface as COMMIT.json

A name may move, and a function may gain optional parameters. Install the contrib packages first.
"""

from __future__ import annotations

import importlib
import inspect
import json
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).parent
Parameter = inspect.Parameter


def parameters(thing: object) -> list[list] | None:
    """Each parameter's name, its kind, and whether it must be given."""
    try:
        found = inspect.signature(thing).parameters.values()
    except (TypeError, ValueError):
        return None
    starred = Parameter.VAR_POSITIONAL, Parameter.VAR_KEYWORD
    return [[p.name, p.kind.name, p.default is p.empty and p.kind not in starred] for p in found]


def names() -> dict[str, list | None]:
    packages = [m.name for m in pkgutil.iter_modules() if m.name.startswith("matroidal")]
    surface = {}
    for module in [
        *packages,
        "matroidal.checks",
        "matroidal.fields",
        "matroidal.testing",
        "matroidal.toolkit",
    ]:
        for name in importlib.import_module(module).__all__:
            thing = getattr(sys.modules[module], name)
            surface[f"{module}:{name}"] = parameters(thing)
            for cls in thing.__mro__ if inspect.isclass(thing) else ():
                own = (
                    [m for m in vars(cls) if not m.startswith("_")]
                    if cls.__module__.startswith("matroidal")
                    else []
                )
                surface |= {
                    f"{module}:{name}.{m}": parameters(getattr(thing, m, None)) for m in own
                }
    return surface


def printed(*words: str) -> str:
    return subprocess.run(
        [sys.executable, "-m", "matroidal", *words], capture_output=True, text=True
    ).stdout


def flags(command: str) -> list[str]:
    return sorted(set(re.findall(r"(?<![\w-])--?[a-z][\w-]*", printed(*command.split(), "--help"))))


def record() -> dict:
    listing = printed("list")
    problems = re.findall(r"^  (\S+)", listing.partition("\n\n")[0], re.MULTILINE)
    commands = [
        f"{verb} {p}".strip()
        for verb in ("solve", "verify", "frontier", "sweep")
        for p in ["", *problems]
    ]
    solvers = re.findall(
        r"[\w-]+", " ".join(re.findall(r"Solvers: ((?:[\w-]+,\s+)*[\w-]+)", listing))
    )
    registered = sorted({*re.findall(r"^  (\S+)", listing, re.MULTILINE), *solvers})
    return {
        "names": names(),
        "registered": registered,
        "flags": {c: found for c in commands if (found := flags(c))},
    }


def refused_calls(old: list[list], new: list[list]) -> list[str]:
    """How a call that fitted the old parameters can fail on the new ones."""
    by_place = [p[0] for p in new if p[1].startswith("POSITIONAL")]
    kinds, required = {p[0]: p[1] for p in new}, {p[0] for p in old if p[2]}
    faults = [f"now needs {p[0]}" for p in new if p[2] and p[0] not in required]
    for place, (name, kind, _) in enumerate(old):
        if kind == "POSITIONAL_OR_KEYWORD" and by_place[place : place + 1] != [name]:
            faults.append(f"{name} has left its place")
        elif kind == "KEYWORD_ONLY" and name not in kinds and "VAR_KEYWORD" not in kinds.values():
            faults.append(f"{name} is gone")
    return faults


def breaks(release: dict) -> list[str]:
    faults = []
    for path, old in release["names"].items():
        try:
            new = parameters(pkgutil.resolve_name(path))
        except (ImportError, AttributeError):
            faults.append(f"{path} is gone")
        else:
            faults += [
                f"{path}: {fault}" for fault in (refused_calls(old, new) if old and new else ())
            ]
    listed = set(re.findall(r"[\w-]+", printed("list")))
    faults += [
        f"{name} is no longer registered" for name in release["registered"] if name not in listed
    ]
    for command, old in release["flags"].items():
        faults += [
            f"matroidal {command}: {flag} is gone"
            for flag in sorted(set(old) - set(flags(command)))
        ]
    return faults


if __name__ == "__main__":
    if sys.argv[1:]:
        (HERE / f"{sys.argv[1]}.json").write_text(json.dumps(record(), sort_keys=True) + "\n")
        sys.exit()
    found = [
        f"{path.stem}: {fault}"
        for path in sorted(HERE.glob("*.json"))
        for fault in breaks(json.loads(path.read_text()))
    ]
    print(*found, f"{len(found)} breaks", sep="\n")
    sys.exit(bool(found))
