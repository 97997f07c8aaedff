"""The program of the subprocess: one MIP from standard input, and its progress to the output."""

import os
import pickle
import sys
import threading

import matroidal as mt
from matroidal_mip._backends.base import BackendError


def main() -> None:
    """Send an `Outcome` for each improvement, and then the last one or a `BackendError`."""
    # Whatever the back end prints must not land among the messages.
    pipe = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

    def send(message: object) -> None:
        pickle.dump(message, pipe)
        pipe.flush()

    backend, program, start = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_the_parent, daemon=True).start()
    try:
        send(backend().solve_mip(program, mt.Run(), start, send))
    except BackendError as error:
        send(error)


def _end_with_the_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


if __name__ == "__main__":
    main()
