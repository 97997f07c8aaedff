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
    the cache is damaged or any source file of the function's package has changed. It imports numba,
    so a plugin imports the modules that use it on first use only.

    Args:
        function: One that numba's nopython mode accepts.

    Returns:
        A function with the same signature.

    Examples:
        >>> @compiled
        ... def twice(number):
        ...     return 2 * number
        >>> twice(21)
        42
    """
    import numba

    dispatcher = numba.njit(nogil=True, no_cfunc_wrapper=True)(function)
    if not numba.config.DISABLE_JIT:
        dispatcher._cache = _cache_of(function)
    return cast(Function, dispatcher)


def _cache_of(function: Callable[..., Any]) -> Any:
    from numba.core import caching

    from matroidal._base.kernel_cache import KernelFiles

    try:
        cache = caching.FunctionCache(function)
    except RuntimeError:  # No folder is writable.
        cache = caching.NullCache()
    else:
        stem = Path(cache._cache_path, cache._impl.filename_base)
        cache._cache_file = KernelFiles(stem, function)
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
def _announce() -> None:
    logging.getLogger("matroidal").info("Compiling for this machine; later runs start at once.")
