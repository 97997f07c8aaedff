"""Whole commands, from the start of Python to its exit. Sydney is from tntp/ in MATROIDAL_DATA."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from measuring import row, timed

MATROIDAL = Path(sys.executable).with_name("matroidal")
TOWN = Path(__file__).parents[2] / "docs/examples/town.csv"
# An installed package has its bytecode.
ENVIRONMENT = {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}


def run(*command, **environment):
    settings = {"env": ENVIRONMENT | environment, "capture_output": True, "text": True}
    return subprocess.run(command, check=True, **settings).stdout


def recoverable(verb, file, first, second, k):
    flags = "--first-cost", first, "--second-cost", second, "-k", str(k)
    return MATROIDAL, verb, "recoverable", file, *flags


def start(work, command, expected):
    """By turns with the peer, so that both meet the same machine."""
    ours, numpy = [], []
    for _ in range(20):
        numpy.append(timed(partial(run, sys.executable, "-c", "import numpy"))[1])
        printed, seconds = timed(partial(run, *command))
        assert expected in printed
        ours.append(seconds)
    measured = f"{min(ours) / min(numpy):.1f} times `import numpy` ({min(ours):.2f} s)"
    row(work, measured, "3 times")


def sydney(file, folder):
    solve, verify = (
        recoverable(verb, file, "length", "free_flow_time", 100) for verb in ("solve", "verify")
    )
    command = partial(run, *solve, NUMBA_CACHE_DIR=folder)
    (_, cold), (printed, warm) = timed(command), timed(command, repeats=5)
    assert "optimal (proved best), by tree" in printed
    run(*solve, "--output", f"{folder}/plan.json", NUMBA_CACHE_DIR=folder)
    assert "Verified: optimal" in run(*verify, f"{folder}/plan.json")
    measured = f"{warm:.1f} s; {cold:.0f} s the first time, to compile"
    row("`matroidal solve recoverable`, Sydney, 75,379 links, k = 100", measured, "about 2 s")


if __name__ == "__main__":
    start("`matroidal list`", (MATROIDAL, "list"), "recoverable")
    town = recoverable("solve", TOWN, "build", "later", 2)
    start("`matroidal solve recoverable`, 33 links", town, "Status: optimal")
    if data := os.environ.get("MATROIDAL_DATA"):
        with tempfile.TemporaryDirectory() as scratch:
            sydney(Path(data, "tntp/Sydney_net.tntp.gz"), scratch)
