"""The one way in which a function is compiled with numba."""

import contextlib
import functools
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function) -> Function:
    """Compile a function with numba on its first call, without the GIL, and cache it on disk.

    Unlike `numba.njit(cache=True)`, this works where no folder is writable, and compiles again when
    any source file of its package changes. It imports numba, so a plugin imports the
    modules that use it on first use only.
    """
    import numba

    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True)(function)
    if not numba.config.DISABLE_JIT:
        dispatcher._cache = _cache_of(function)
    return cast(Function, dispatcher)


def _cache_of(function: Callable[..., Any]) -> Any:
    from numba.core import caching

    try:
        cache = caching.FunctionCache(function)
    except RuntimeError:  # No folder is writable.
        cache = caching.NullCache()
    else:
        cache._cache_file._source_stamp = _fingerprint(_package_of(function))
    load, save = cache.load_overload, cache.save_overload

    def load_or_announce(*arguments: Any) -> Any:
        found = load(*arguments)
        if found is None:
            _announce()
        return found

    def save_if_possible(*arguments: Any) -> None:
        with contextlib.suppress(OSError):
            save(*arguments)

    cache.load_overload, cache.save_overload = load_or_announce, save_if_possible
    return cache


def _package_of(function: Callable[..., Any]) -> Path:
    """The folder of a function's top-level package, or that of its module if it is in none."""
    folder = Path(function.__code__.co_filename).parent
    for _ in (function.__globals__.get("__package__") or "").split(".")[1:]:
        folder = folder.parent
    return folder


@functools.cache
def _fingerprint(folder: Path) -> str:
    import hashlib

    # Every file counts, because numba freezes constants and callees into a kernel.
    pattern = "**/*.py" if (folder / "__init__.py").exists() else "*.py"
    sources = (path.read_bytes() for path in sorted(folder.glob(pattern)))
    return hashlib.sha256(b"\0".join(sources)).hexdigest()


@functools.cache
def _announce() -> None:
    logging.getLogger("matroidal").info("Compiling for this machine; later runs start at once.")
