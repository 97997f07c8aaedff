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
    any compiled function of the same folder changes. It imports numba, so a plugin imports the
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
        cache._cache_file._source_stamp = _fingerprint(Path(function.__code__.co_filename).parent)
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


@functools.cache
def _fingerprint(folder: Path) -> str:
    import hashlib

    sources = (path.read_bytes() for path in sorted(folder.glob("*.py")))
    return hashlib.sha256(b"".join(text for text in sources if b"compiled\n" in text)).hexdigest()


@functools.cache
def _announce() -> None:
    logging.getLogger("matroidal").info("Compiling for this machine; later runs start at once.")
