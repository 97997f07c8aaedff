"""The libraries of the extra `gis`, which may be missing."""

import contextlib
from importlib.util import find_spec

import matroidal as mt


def lack(what: str, *modules: str) -> str | None:
    """Why something cannot be done without some modules; None if they are installed."""
    with contextlib.suppress(ImportError):
        if all(find_spec(module) for module in modules):
            return None
    return f'{what} needs the extra gis: pip install ".[gis]" in the clone'


def require(what: str, *modules: str) -> None:
    """Refuse something unless its modules are installed."""
    if (reason := lack(what, *modules)) is not None:
        raise mt.InputError(reason)
