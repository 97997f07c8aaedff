"""GraphML."""

import re

import attrs

import matroidal as mt
from matroidal.fields import quoted
from matroidal_formats._records import Record, graph_table


class GraphMl(mt.Reader):
    """A graph in GraphML. Nested graphs are read as one."""

    name = "graphml"
    suffixes = (".graphml",)

    def recognizes(self, file: mt.DataFile) -> bool:
        return b"<graphml" in file.data[:2000]

    def read(self, file: mt.DataFile) -> mt.Table:
        declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", file.data[:200])
        if declared and not file.encoding and not declared[1].lower().startswith(b"utf"):
            text = attrs.evolve(file, encoding=declared[1].decode()).text
        else:
            text = file.text
        document = _Document(file)
        document.parse(text)
        return graph_table(file, document.records["node"], document.records["edge"])


class _Document:
    """The nodes and edges of a document, gathered as its tags stream by."""

    def __init__(self, file: mt.DataFile) -> None:
        from xml.parsers import expat

        self.records: dict[str, list[Record]] = {"node": [], "edge": []}
        self._file, self._parser = file, expat.ParserCreate()
        self._open: list[tuple[str, dict[str, str], Record | None]] = []
        self._text: list[str] = []
        self._names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self._graphs = 0

    def parse(self, text: str) -> None:
        from xml.parsers import expat

        parser = self._parser
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = self._doctype
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        try:
            parser.Parse(text.lstrip() if text.lstrip().startswith("<?") else text, True)
        except expat.ExpatError as error:
            raise mt.InputError(f"not valid XML, or cut off: {error}") from None
        if self._graphs != 1:
            raise mt.InputError(f"expected one <graph>, not {self._graphs}")
        for kind, records in self.records.items():
            self._apply_defaults(records, self._defaults[kind])

    def _doctype(self, name: str, system: str | None, public: str | None, inline: int) -> None:
        # Entities can expand a few bytes to gigabytes, and GraphML has no use for them.
        if inline:
            raise self._error("a DOCTYPE that declares entities or defaults is refused")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        parent, _, record = self._open[-1] if self._open else ("", None, None)
        self._file.check_depth(len(self._open))
        if parent == "graph" and tag in self.records:
            keys = ("id",) if tag == "node" else ("source", "target")
            ids = tuple(attributes.get(key, "").strip() for key in keys)
            if not all(ids):
                raise self._error(f"the <{tag}> needs {' and '.join(map(repr, keys))}")
            record = Record(self._parser.CurrentLineNumber, ids, [])
            self.records[tag].append(record)
        elif tag == "hyperedge":
            raise self._error("a <hyperedge> cannot be read, since a link has two ends")
        elif tag == "graph":
            self._graphs, record = self._graphs + (parent == "graphml"), None
        elif tag == "key":
            key = attributes.get("id", "")
            self._names[key] = attributes.get("attr.name") or key
        elif tag == "Geometry" and record:  # yEd keeps its drawing in tags of its own.
            record.attributes.extend((f"graphics.{axis}", attributes.get(axis)) for axis in "xy")
        self._open.append((tag, attributes, record))
        self._text.clear()

    def _end(self, name: str) -> None:
        tag, attributes, record = self._open.pop()
        text = "".join(self._text)
        self._text.clear()
        if tag == "data" and record:
            if (key := attributes.get("key", "")) not in self._names:
                raise self._error(f"no <key> declares {quoted(key)}")
            record.attributes.append((self._names[key], text))
        elif tag == "NodeLabel" and record:
            record.attributes.append(("label", text))
        elif tag == "edge" and record and "id" in attributes:
            if all(name != "id" for name, _ in record.attributes):
                record.attributes.append(("id", attributes["id"]))
        elif tag == "default" and self._open and self._open[-1][0] == "key":
            declaration = self._open[-1][1]
            for kind, defaults in self._defaults.items():
                if declaration.get("for", "all") in (kind, "all"):
                    defaults[self._names[declaration.get("id", "")]] = text

    def _apply_defaults(self, records: list[Record], defaults: dict[str, str]) -> None:
        size = sum(len(name) + len(value) + 1 for name, value in defaults.items())
        self._file.check_unpacked(size * len(records))
        for record in records if defaults else ():
            given = {name for name, _ in record.attributes}
            record.attributes.extend(each for each in defaults.items() if each[0] not in given)

    def _error(self, message: str) -> mt.InputError:
        return mt.InputError(f"line {self._parser.CurrentLineNumber}: {message}")
