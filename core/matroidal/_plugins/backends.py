"""Outside engines among which a user can choose."""

from typing import ClassVar, Self

from matroidal._plugins.registered import Registered, Section
from matroidal._plugins.registry import NameTable, registry


class Backend(Registered):
    """An outside engine. A subclass such as `matroidal_mip.MipBackend` says what one must do.

    Attributes:
        kind: What it is an engine for, such as `"MIP"`. Names are looked up within a kind.
        name: Its registry name.

    Examples:
        >>> from matroidal import Backend
        >>> class SatBackend(Backend):
        ...     kind = "SAT"
        >>> SatBackend.installed()
        []
    """

    kind: ClassVar[str]

    _hook = "register_backends"
    _noun = "back end"
    _required = ("name", "kind")

    @classmethod
    def installed(cls) -> list[Self]:
        """The registered back ends of this kind, in the order of their names."""
        return cls._table().values()

    @classmethod
    def named(cls, name: str) -> Self:
        """The back end of this kind with a registry name. An unknown one is an `InputError`."""
        return cls._table().find(name)

    @classmethod
    def _sections(cls) -> list[Section]:
        return [Section(f"{cls.kind} {cls._noun}")]

    @classmethod
    def _table(cls) -> NameTable[Self]:
        return registry().table(cls._sections()[0])
