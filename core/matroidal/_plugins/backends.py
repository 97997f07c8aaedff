"""Outside engines among which a user can choose."""

import contextlib
import os
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from typing import Any, ClassVar, Self

from matroidal._base.errors import InputError, located, unknown
from matroidal._plugins.registered import Registered, Section
from matroidal._plugins.registry import NameTable, registry

_choices: ContextVar[Mapping[str, "Backend"]] = ContextVar("back ends by kind")


class Backend(Registered):
    """An outside engine. A subclass such as `matroidal_mip.MipBackend` says what one must do.

    Attributes:
        kind: What it is an engine for, such as `"MIP"`. Names are looked up within a kind.
        default: The name of the back end of this kind that runs unless the user chooses another.
        name: Its registry name.

    Examples:
        >>> from matroidal import Backend
        >>> class SatBackend(Backend):
        ...     kind = "SAT"
        >>> SatBackend.installed()
        []
    """

    kind: ClassVar[str]
    default: ClassVar[str]

    _hook = "register_backends"
    _noun = "back end"
    _required = ("name", "kind")

    def objection(self) -> str | None:
        """Why it cannot run here, as in "it needs the extra `scip`"; None if it can."""
        return None

    @classmethod
    def installed(cls) -> list[Self]:
        """The registered back ends of this kind, in the order of their names."""
        return cls._table().values()

    @classmethod
    def named(cls, name: str) -> Self:
        """The back end of this kind with a registry name. An unknown one is an `InputError`."""
        return cls._table().find(name)

    @classmethod
    def chosen(cls) -> Self:
        """The back end of this kind that is in use.

        That is the one of the innermost `using`. Outside any, it is the one that the environment
        names, as in `MATROIDAL_MIP_BACKEND=scip`, or else the `default`.

        Raises:
            InputError: The environment names one that is unknown, or cannot run here.
        """
        if isinstance(choice := _choices.get({}).get(cls.kind), cls):
            return choice
        variable = f"MATROIDAL_{cls.kind.upper()}_BACKEND"
        if name := os.environ.get(variable):
            with located(variable):
                return cls.named(name)._ready()
        return cls.named(cls.default)._ready()

    @classmethod
    @contextlib.contextmanager
    def using(cls, name: str | None) -> Iterator[None]:
        """Choose a back end for a block of code, on this thread. None keeps the present choice.

        Called on `Backend` itself, it chooses for every kind that has a back end of this name.

        Raises:
            InputError: The name is unknown, or the back end cannot run here.
        """
        choices = dict(_choices.get({}))
        if name is not None:
            found = [cls.named(name)] if hasattr(cls, "kind") else _of_any_kind(name)
            choices |= {backend.kind: backend._ready() for backend in found}
        token = _choices.set(choices)
        try:
            yield
        finally:
            _choices.reset(token)

    def _ready(self) -> Self:
        if (reason := self.objection()) is not None:
            raise InputError(f"the back end {self.name} cannot run: {reason}")
        return self

    @classmethod
    def _sections(cls) -> list[Section]:
        return [Section(f"{cls.kind} {cls._noun}")]

    @classmethod
    def _table(cls) -> NameTable[Self]:
        return registry().table(cls._sections()[0])


def backend_names() -> list[str]:
    """The names of the back ends of all kinds."""
    return sorted({name for table in _tables() for name in table})


def _of_any_kind(name: str) -> list[Backend]:
    if name not in backend_names():
        raise unknown(Backend._noun, name, backend_names())
    return [table.find(name) for table in _tables() if name in table]


def _tables() -> list[NameTable[Any]]:
    tables = registry().tables
    return [table for section, table in tables.items() if section.noun.endswith(Backend._noun)]
