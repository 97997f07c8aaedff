"""Compiled kernels on disk, which are used only if they are intact and of today's source.

numba's own index can point at a stale or a damaged file: it is saved before the data, has no
checksum, and knows nothing of a kernel's callees or of the constants that it froze.
"""

import contextlib
import functools
import hashlib
import os
import pickle
from collections.abc import Callable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

_DIGEST_BYTES = hashlib.sha256().digest_size


class KernelFiles:
    """Takes the place of numba's index: one sealed file for each signature of one function."""

    def __init__(self, stem: Path, function: Callable[..., Any]) -> None:
        self._stem = stem
        self._function = function
        _package_fingerprint(function)  # Now, while the files are as they were imported.

    def load(self, key: object) -> Any:
        """What was saved under one of numba's keys, or None."""
        try:
            sealed = self._path(key).read_bytes()
        except OSError:
            return None
        seal, payload = sealed[:_DIGEST_BYTES], sealed[_DIGEST_BYTES:]
        if seal != self._seal(payload):
            return None
        saved_key, kernel = pickle.loads(payload)
        return kernel if saved_key == key else None

    def save(self, key: object, kernel: object) -> None:
        """Save a kernel, all or nothing."""
        from numba.core.serialize import dumps

        payload = dumps((key, kernel))
        draft = Path(f"{self._stem}.{os.urandom(6).hex()}.part")
        try:
            draft.write_bytes(self._seal(payload) + payload)
            draft.replace(self._path(key))
        finally:
            draft.unlink(missing_ok=True)

    def flush(self) -> None:
        """Forget every signature."""
        for path in self._stem.parent.glob("*.nbc"):
            if path.name.startswith(f"{self._stem.name}."):
                path.unlink(missing_ok=True)

    def _path(self, key: Any) -> Path:
        # The rest of the key changes with the code, and should overwrite rather than pile up.
        signature_and_machine = repr(key[:2]).encode()
        return Path(f"{self._stem}.{hashlib.sha256(signature_and_machine).hexdigest()[:12]}.nbc")

    def _seal(self, payload: bytes) -> bytes:
        import numba

        origin = [numba.__version__, *_frozen_into(self._function, set())]
        return hashlib.sha256(repr(origin).encode() + payload).digest()


def _frozen_into(function: Callable[..., Any], seen: set[object]) -> Iterator[str]:
    """The sources and constants that a kernel takes in, those of other packages too."""
    seen.add(function)
    yield _package_fingerprint(function)
    names = function.__code__.co_names
    values = [function.__globals__.get(name) for name in names]
    modules = [value for value in values if isinstance(value, ModuleType)]
    values += [vars(module).get(name) for module in modules for name in names]
    for value in values:
        if isinstance(value, int | float | str):
            yield repr(value)
        elif (callee := getattr(value, "py_func", function)) not in seen:
            yield from _frozen_into(callee, seen)


def _package_fingerprint(function: Callable[..., Any]) -> str:
    """Of a function's top-level package, or of its module's folder if it is in none."""
    folder = Path(function.__code__.co_filename).parent
    package = function.__globals__.get("__package__") or ""
    for _ in package.split(".")[1:]:
        folder = folder.parent
    return _fingerprint(folder, "**/*.py" if package else "*.py")


@functools.cache
def _fingerprint(folder: Path, pattern: str) -> str:
    digest = hashlib.sha256()
    for path in sorted(folder.glob(pattern)):
        with contextlib.suppress(OSError):
            digest.update(path.read_bytes() + b"\0")
    return digest.hexdigest()
