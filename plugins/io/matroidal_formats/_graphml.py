"""GraphML."""

import contextlib
import re

import attrs

import matroidal as mt
from matroidal.fields import quoted
from matroidal_formats._records import Record
from matroidal_formats._xml import GraphDocument, has_root


class GraphMl(mt.Reader):
    """A graph in GraphML. Nested graphs are read as one."""

    name = "graphml"
    suffixes = (".graphml",)

    def recognizes(self, file: mt.DataFile) -> bool:
        return has_root(file, "graphml")

    def read(self, file: mt.DataFile) -> mt.Table:
        document = _Document(file)
        table = document.table()
        return attrs.evolve(table, crs=document.crs)


class _Document(GraphDocument):
    def __init__(self, file: mt.DataFile) -> None:
        super().__init__(file)
        self.crs: str | None = None
        self._names: dict[str, str] = {}
        self._floats: set[str] = set()

    def start(
        self, tag: str, attributes: dict[str, str], parent: str, record: Record | None
    ) -> Record | None:
        if parent == "graph" and tag in self.records:
            return self.add(tag, attributes)
        if tag == "hyperedge":
            raise self.error("a <hyperedge> cannot be read, since a link has two ends")
        if tag == "key":
            key = attributes.get("id", "")
            self._names[key] = attributes.get("attr.name") or key
            if attributes.get("attr.type") in ("float", "double"):
                self._floats.add(key)
        elif tag == "Geometry" and record:  # yEd keeps its drawing in tags of its own.
            record.attributes.extend((f"graphics.{axis}", attributes.get(axis)) for axis in "xy")
        self.graphs += (tag, parent) == ("graph", "graphml")
        # The data of a port or an inner graph is not its node's.
        return None if tag in ("graph", "port") else record

    def end(self, tag: str, attributes: dict[str, str], text: str, record: Record | None) -> None:
        key = attributes.get("key", "")
        if tag == "data" and record:
            if key not in self._names:
                raise self.error(f"no <key> declares {quoted(key)}")
            record.attributes.append((self._names[key], self._value(key, text)))
        elif tag == "data" and self._names.get(key) == "crs":
            self.crs = text.strip() or None
        elif tag in ("NodeLabel", "EdgeLabel") and record:
            if text.strip():
                record.attributes.append(("label", text))
        elif tag == "edge" and record and "id" in attributes:
            if all(name != "id" for name, _ in record.attributes):
                record.attributes.append(("id", attributes["id"]))
        elif tag == "default" and self.open and self.open[-1][0] == "key":
            declaration = self.open[-1][1]
            key = declaration.get("id", "")
            for kind, defaults in self.defaults.items():
                if declaration.get("for", "all") in (kind, "all"):
                    defaults[self._names[key]] = self._value(key, text)

    def _value(self, key: str, text: str) -> str:
        if key in self._floats and re.match(r"\s*+[-+]?0[xX]", text):  # As graph-tool writes them.
            with contextlib.suppress(ValueError, OverflowError):
                return repr(float.fromhex(text))
        return text
