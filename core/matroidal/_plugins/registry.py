"""Finding the plugins, and what they offer by name."""

import contextlib
import warnings
from collections.abc import Iterable, Iterator
from typing import Any, Generic, NamedTuple, TypeVar

import pluggy

from matroidal._base.errors import PluginError, Stopped, unknown
from matroidal._plugins import hookspecs
from matroidal._plugins.registered import Registered, Section, check_offer

Entry = TypeVar("Entry")


class Plugin(NamedTuple):
    """An entry point's name, and whether it came in the same distribution as the core."""

    name: str
    is_bundled: bool = False


class NameTable(Generic[Entry]):
    """The entries of one section, by name.

    Installing a plugin never changes what a name means. A name that matroidal came with keeps its
    meaning, and one that two other plugins claim is an error to use.
    """

    def __init__(self, noun: str) -> None:
        self._noun = noun
        self._claims: dict[str, list[tuple[Plugin, Entry]]] = {}

    def add(self, name: str, plugin: Plugin, entry: Entry) -> None:
        claims = self._claims.setdefault(name, [])
        if claims and claims[0][0].is_bundled:
            _warn(f"{self._clash(name, claims[0][0], plugin)}; that of {plugin.name!r} is ignored")
        else:
            claims.append((plugin, entry))

    def find(self, name: object) -> Entry:
        """The entry of a name."""
        if not isinstance(name, str) or name not in self._claims:
            raise unknown(self._noun, name, self)
        (plugin, entry), *rivals = self._claims[name]
        if rivals:
            raise PluginError(f"{self._clash(name, plugin, rivals[0][0])}; uninstall one")
        return entry

    def values(self) -> list[Entry]:
        """The entries in the order of their names. A disputed name costs a warning."""
        entries = []
        for name in self:
            try:
                entries.append(self.find(name))
            except PluginError as clash:
                _warn(str(clash))
        return entries

    def plugin_of(self, name: str) -> Plugin:
        """The plugin that offers a name."""
        return self._claims[name][0][0]

    @contextlib.contextmanager
    def tolerating_faults(self, name: str) -> Iterator[None]:
        """Turn a fault of an entry that the user did not ask for into a warning."""
        plugin = self.plugin_of(name)
        try:
            yield
        except (Exception, SystemExit) as error:
            # A fault of our own is a bug to see in full, and a stop is no fault.
            if plugin.is_bundled or isinstance(error, Stopped):
                raise
            _warn(f"the {self._noun} {name!r} of the plugin {plugin.name!r} failed: {error!r}")

    def __iter__(self) -> Iterator[str]:
        return iter(sorted(self._claims))

    def _clash(self, name: str, one: Plugin, other: Plugin) -> str:
        return f"the plugins {one.name!r} and {other.name!r} both claim the {self._noun} {name!r}"


class Registry:
    """What a set of plugins offers. A plugin that fails adds nothing, and costs a warning."""

    def __init__(self, entry_points: Iterable[Any]) -> None:
        self.tables: dict[Section, NameTable[Any]] = {}
        plugins = [(Plugin(each.name, _is_bundled(each)), each) for each in entry_points]
        for plugin, entry_point in sorted(plugins, key=lambda pair: not pair[0].is_bundled):
            try:
                self._add(plugin, entry_point.load())
            except (Exception, SystemExit) as error:
                reason = str(error) if isinstance(error, PluginError) else repr(error)
                _warn(f"the plugin {plugin.name!r} failed to load: {reason}")

    def table(self, section: Section) -> NameTable[Any]:
        """The names of one section, which may be empty."""
        return self.tables.setdefault(section, NameTable(section.noun))

    def _add(self, plugin: Plugin, module: object) -> None:
        # Everything is checked first, so that a plugin adds all that it offers or nothing.
        offers = [(cls.name, cls._sections(), cls._entry()) for cls in _offers(plugin.name, module)]
        for name, sections, entry in offers:
            for section in sections:
                self.table(section).add(name, plugin, entry)


_installed: Registry | None = None


def registry() -> Registry:
    """The registry of the installed plugins, loaded on first use."""
    global _installed
    if _installed is None:
        from importlib.metadata import entry_points

        _installed = Registry(entry_points(group="matroidal"))
    return _installed


def _offers(name: str, module: object) -> Iterator[type[Registered]]:
    # A manager for each plugin keeps one plugin's faults away from the others.
    manager = pluggy.PluginManager("matroidal")
    manager.add_hookspecs(hookspecs)
    manager.register(module, name)
    manager.check_pending()
    for hook in hookspecs.HOOKS:
        for offered in getattr(manager.hook, hook)():
            yield from (check_offer(each, hook) for each in offered)


def _is_bundled(entry_point: Any) -> bool:
    """Whether an entry point's distribution is the one that installs the command `matroidal`."""
    # Asking for the distribution's name would parse all of its metadata, once for each plugin.
    distribution = getattr(entry_point, "dist", None)
    listed = distribution and distribution.read_text("entry_points.txt")
    return "matroidal._cli:main" in (listed or "")


def _warn(message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=3)
