"""The program of the child process: one MIP from standard input, and its progress to the output.

It is run by its path and imports only HiGHS, so that it starts quickly.
"""

import math
import os
import pickle
import sys
import threading
from typing import Any


def main() -> None:
    """Send the changes of (ending, values, objective, bound), the last of them with an ending."""
    import highspy

    options, columns, rows, whole, start = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    highs: Any = highspy.Highs()
    for option, value in options.items():
        highs.setOptionValue(option, value)
    highs.addRows(len(rows[0]), *rows, 0, [], [], [])
    highs.addCols(len(columns[0]), *columns)
    highs.changeColsIntegrality(len(whole), whole, [highspy.HighsVarType.kInteger] * len(whole))
    if start is not None:
        highs.setSolution(len(start[0]), *start)
    bound = -math.inf

    def send_solution(event: Any) -> None:
        found = event.data_out
        _send(values=list(found.mip_solution), objective=found.objective_function_value)

    def send_bound(event: Any) -> None:
        nonlocal bound
        if event.data_out.mip_dual_bound > bound:
            _send(bound=(bound := event.data_out.mip_dual_bound))

    highs.cbMipImprovingSolution.subscribe(send_solution)
    highs.cbMipInterrupt.subscribe(send_bound)
    highs.run()
    info = highs.getInfo()
    _send(
        ending=highs.getModelStatus().name,
        values=highs.getSolution().col_value,
        objective=info.objective_function_value,
        bound=info.mip_dual_bound,
    )


def _send(**changes: object) -> None:
    pickle.dump(changes, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _end_with_the_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    main()
