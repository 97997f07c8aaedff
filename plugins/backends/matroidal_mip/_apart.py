"""A large MIP in a child process, which can be ended at once.

HiGHS looks at no clock in some phases of its search, and on a large model those take minutes.
"""

import contextlib
import math
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

import matroidal as mt

_SECONDS_BETWEEN_LOOKS = 0.02


def run_apart(
    highs: Any, options: Mapping[str, Any], whole: Any, start: Any, run: mt.Run
) -> dict[str, Any]:
    """The `ending`, `values`, `objective` and `bound` that the search had reached when it ended."""
    lp = highs.getLp()
    every = np.arange(lp.num_col_, dtype=np.int32)
    _, starts, rows, entries = highs.getColsEntries(len(every), every)
    sides = map(np.array, (lp.col_cost_, lp.col_lower_, lp.col_upper_))
    columns = *sides, len(entries), starts, rows, entries
    task = options, columns, (np.array(lp.row_lower_), np.array(lp.row_upper_)), whole, start
    state = {"ending": None, "values": None, "objective": math.inf, "bound": -math.inf}

    def talk() -> None:
        assert child.stdin is not None and child.stdout is not None
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError):
            pickle.dump(task, child.stdin)
            child.stdin.flush()
            while state["ending"] is None:
                state.update(pickle.load(child.stdout))

    with contextlib.suppress(BrokenPipeError), _start_child() as child:
        talker = threading.Thread(target=talk, daemon=True)
        try:
            talker.start()
            while talker.is_alive() and not run.stopped:
                talker.join(_SECONDS_BETWEEN_LOOKS)
        finally:
            child.kill()
            talker.join()
    return state | {"ending": state["ending"] or ("kInterrupt" if run.stopped else "kSolveError")}


def _start_child() -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-P", Path(__file__).with_name("_child.py")],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        start_new_session=True,  # Ctrl-C is the parent's to handle.
    )
