"""Finding the plugins, and what they offer by name."""

import functools
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Generic, TypeVar

import pluggy

from matroidal._base.errors import PluginError, unknown
from matroidal._data.readers import Reader
from matroidal._model.pictures import Picture
from matroidal._model.problems import Problem
from matroidal._model.solvers import Solver
from matroidal._plugins import hookspecs
from matroidal._structures.structure import Structure

Entry = TypeVar("Entry")

_HOOKS: dict[str, type] = {
    "register_structures": Structure,
    "register_problems": Problem,
    "register_solvers": Solver,
    "register_readers": Reader,
    "register_pictures": Picture,
}
_ALSO_MATROIDS = ("polymatroid", "family")


class Shelf(Generic[Entry]):
    """The entries of one sort, by name. A name that two plugins claim is an error to use."""

    def __init__(self, what: str) -> None:
        self._what = what
        self._claims: dict[str, list[tuple[str, Entry]]] = {}

    def add(self, name: str, plugin: str, entry: Entry) -> None:
        self._claims.setdefault(name, []).append((plugin, entry))

    def find(self, name: object) -> Entry:
        if not isinstance(name, str) or name not in self._claims:
            raise unknown(self._what, name, self)
        (plugin, entry), *rivals = self._claims[name]
        if rivals:
            raise PluginError(
                f"the plugins {plugin!r} and {rivals[0][0]!r} both claim the {self._what} "
                f"{name!r}; uninstall one"
            )
        return entry

    def values(self) -> list[Entry]:
        return [self.find(name) for name in self]

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._claims))


class Registry:
    """What a set of plugins offers. A plugin that fails adds nothing, and costs a warning."""

    def __init__(self, plugins: Iterable[Any]) -> None:
        self.problems: Shelf[type[Problem[Any]]] = Shelf("problem")
        self.readers: Shelf[Reader] = Shelf("format")
        self.pictures: Shelf[Picture] = Shelf("picture")
        self._structures: dict[str, Shelf[type[Structure]]] = {}
        self._solvers: dict[str, Shelf[Solver[Any]]] = defaultdict(lambda: Shelf("solver"))
        for entry_point in plugins:
            try:
                self.add(entry_point.name, entry_point.load())
            except Exception as error:
                message = f"the plugin {entry_point.name!r} failed to load: {error!r}"
                warnings.warn(message, RuntimeWarning, stacklevel=2)

    def add(self, plugin_name: str, plugin: object) -> None:
        """Add all that one plugin offers, or on any error nothing."""
        shelved = [entry for cls in _offers(plugin_name, plugin) for entry in self._shelve(cls)]
        for shelf, name, entry in shelved:
            shelf.add(name, plugin_name, entry)

    @property
    def kinds(self) -> Mapping[str, Shelf[type[Structure]]]:
        """The structures of each kind."""
        return self._structures

    def structures(self, kind: str) -> Shelf[type[Structure]]:
        """The structures that can serve as one kind."""
        return self._structures.setdefault(kind, Shelf(f"{kind} type"))

    def solvers(self, problem: str) -> Shelf[Solver[Any]]:
        """The solvers of one problem."""
        return self._solvers[problem]

    def _shelve(self, cls: Any) -> list[tuple[Shelf[Any], str, Any]]:
        if issubclass(cls, Structure):
            kinds = [cls.kind, *(_ALSO_MATROIDS if cls.kind == "matroid" else ())]
            return [(self.structures(kind), cls.name, cls) for kind in kinds]
        if issubclass(cls, Problem):
            return [(self.problems, cls.name, cls)]
        if issubclass(cls, Solver):
            return [(self.solvers(cls.problem.name), cls.name, cls())]
        return [(self.readers if issubclass(cls, Reader) else self.pictures, cls.name, cls())]


def _offers(name: str, plugin: object) -> Iterator[type]:
    # A manager for each plugin keeps one plugin's faults away from the others.
    manager = pluggy.PluginManager("matroidal")
    manager.add_hookspecs(hookspecs)
    manager.register(plugin, name)
    manager.check_pending()
    for hook, base in _HOOKS.items():
        for offered in getattr(manager.hook, hook)():
            for cls in offered:
                if not (isinstance(cls, type) and issubclass(cls, base)):
                    raise PluginError(f"{hook} gave {cls!r}, which is no {base.__name__} class")
                if not isinstance(getattr(cls, "name", None), str):
                    raise PluginError(f"{hook} gave {cls.__name__}, which has no name")
                yield cls


@functools.cache
def registry() -> Registry:
    """The registry of the installed plugins, loaded on first use."""
    from importlib.metadata import entry_points

    return Registry(entry_points(group="matroidal"))
