"""The kinds of workers, and how the large parts of a problem best reach each."""

import contextlib
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path
from typing import Any

import loky

from matroidal._base.errors import InputError, quoted
from matroidal._batch.payloads import Packer, unpack

_WATCH_SECONDS = 0.25


class Workers:
    """Any executor. Nothing is known of its workers, so each task carries all that it needs."""

    window = 256
    """How many tasks may wait at once, which bounds the memory of a long sweep."""

    def __init__(self, executor: Executor) -> None:
        self.executor = executor
        self._packer = Packer()

    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        """Call a function on some worker."""
        payload = self._packer.pack((function, arguments))
        parts = {digest: self._send(digest, part) for digest, part in payload.parts.items()}
        return self.executor.submit(_call, payload.body, parts)

    def restart(self) -> bool:
        """Replace a pool that the death of a worker has broken. False if it is not ours."""
        return False

    def lost_result(self, future: Future[Any]) -> bool:
        """Whether a finished task failed on its way back, and is worth running again."""
        return False

    def _send(self, digest: str, part: bytes) -> Any:
        """What a task carries so that the worker gets a part."""
        return part


class _Threads(Workers):
    def submit(self, function: Callable[..., Any], *arguments: Any) -> Future[Any]:
        return self.executor.submit(function, *arguments)


class _Processes(Workers):
    """Processes of this machine, which read each part from a file in a private folder."""

    def __init__(self, executor: Executor, folder: str) -> None:
        super().__init__(executor)
        self._folder = Path(folder)

    def _send(self, digest: str, part: bytes) -> Path:
        path = self._folder / digest
        if not path.exists():
            path.write_bytes(part)
        return path


class _OwnProcesses(_Processes):
    """loky's processes need no `__main__` guard, and take classes defined in a notebook."""

    def __init__(self, count: int, folder: str) -> None:
        self._count = count
        self.window = 2 * count
        super().__init__(self._start(folder), folder)

    def restart(self) -> bool:
        self.close()
        self.executor = self._start(str(self._folder))
        return True

    def close(self) -> None:
        self.executor.shutdown(kill_workers=True)  # type: ignore[call-arg]

    def _start(self, folder: str) -> Executor:
        executor: Executor = loky.ProcessPoolExecutor(
            self._count, initializer=_follow_parent, initargs=(os.getpid(), folder)
        )
        return executor


def _follow_parent(parent: int, folder: str) -> None:
    """In a worker: leave Ctrl-C to the parent, and end soon after it, however it dies."""

    def is_orphan() -> bool:
        if os.name == "nt":  # Windows keeps the number of a dead parent.
            process = multiprocessing.parent_process()
            return process is not None and not process.is_alive()
        return os.getppid() != parent

    def watch() -> None:
        while not is_orphan():
            time.sleep(_WATCH_SECONDS)
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


class _Cluster(Workers):
    """A dask cluster. A part is a task of its own, so it survives the loss of any worker."""

    def __init__(self, client: Any, executor: Executor) -> None:
        super().__init__(executor)
        self._client = client
        self._sent: dict[str, object] = {}

    def lost_result(self, future: Future[Any]) -> bool:
        # If a worker dies while a result is fetched, dask's executor mistakes that result for an
        # error, and fails to unpack it.
        return isinstance(future.exception(), ValueError)

    def _send(self, digest: str, part: bytes) -> object:
        if digest not in self._sent:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", "Sending large graph")
                self._sent[digest] = self._client.submit(bytes, part, key=f"part-{digest}")
        return self._sent[digest]


@contextlib.contextmanager
def workers_of(executor: Any) -> Iterator[Workers]:
    """The workers of an executor or a dask client; or local ones, given None or their number."""
    dask = sys.modules.get("distributed")
    with tempfile.TemporaryDirectory(prefix="matroidal-") as folder:
        if executor is None or type(executor) is int:
            with contextlib.closing(_OwnProcesses(executor or loky.cpu_count(), folder)) as own:
                yield own
        elif dask and isinstance(executor, dask.Client):
            yield _Cluster(executor, executor.get_executor(pure=False))
        elif dask and isinstance(executor, dask.cfexecutor.ClientExecutor):
            yield _Cluster(executor._client, executor)
        elif isinstance(executor, ThreadPoolExecutor):
            yield _Threads(executor)
        elif isinstance(executor, ProcessPoolExecutor | loky.ProcessPoolExecutor):
            yield _Processes(executor, folder)
        elif hasattr(executor, "submit"):
            yield Workers(executor)
        else:
            raise InputError(f"executor: {quoted(executor)} is no executor")


def _call(body: bytes, parts: Mapping[str, bytes | Path]) -> Any:
    function, arguments = unpack(body, parts)
    return function(*arguments)
