"""What the registry needs to know of a class. Each base class answers for its own kind."""

import inspect
from typing import Any, ClassVar, NamedTuple

from matroidal._base.errors import PluginError


class Section(NamedTuple):
    """One table of names in the registry, such as the solvers of one problem."""

    noun: str
    scope: str = ""


class Registered:
    """The base of every class that a plugin can offer under a name."""

    name: ClassVar[str]

    _hook: ClassVar[str]
    """The hook that offers such classes."""
    _noun: ClassVar[str]
    """What a message calls one of them."""
    _required: ClassVar[tuple[str, ...]] = ("name",)
    """The class attributes that a plugin must give."""

    @classmethod
    def _sections(cls) -> list[Section]:
        """The tables in which the class's name is entered."""
        return [Section(cls._noun)]

    @classmethod
    def _entry(cls) -> Any:
        """What the name stands for: by default an instance."""
        return cls()

    @classmethod
    def _lacking(cls) -> list[str]:
        """The attributes and methods that the class has yet to define."""
        attributes = [name for name in cls._required if not hasattr(cls, name)]
        return attributes + sorted(getattr(cls, "__abstractmethods__", ()))


def check_offer(offer: object, hook: str) -> type[Registered]:
    """A class that a hook returned, if it is of that hook's kind and complete."""
    if not (inspect.isclass(offer) and issubclass(offer, Registered)):
        raise PluginError(f"{hook} gave {offer!r}, which is not a class of that kind")
    if offer._hook != hook:
        raise PluginError(f"{hook} gave {offer.__name__}, which belongs in {offer._hook}")
    if lacking := offer._lacking():
        raise PluginError(f"the {offer._noun} {offer.__name__} must define {', '.join(lacking)}")
    if not isinstance(offer.name, str):
        raise PluginError(f"the name of {offer.__name__} must be text, not {offer.name!r}")
    return offer
