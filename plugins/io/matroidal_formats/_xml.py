"""Streaming through XML, with no entities and within the limit on depth."""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping

import attrs

import matroidal as mt
from matroidal.fields import quoted
from matroidal_formats._records import Record, graph_table

_UNKNOWN_ENTITY = re.compile(
    r"<!\[CDATA\[.*?(?:]]>|\Z)|<!--.*?(?:-->|\Z)|&(?!#|(?:amp|lt|gt|quot|apos);)([\w.:-]++);", re.S
)


class GraphDocument(ABC):
    """The nodes and edges of a document, gathered as its tags stream by."""

    def __init__(self, file: mt.DataFile) -> None:
        from xml.parsers import expat

        self.records: dict[str, list[Record]] = {"node": [], "edge": []}
        self.defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        self.open: list[tuple[str, dict[str, str], Record | None]] = []
        self.graphs = 0
        self._file = file
        self._parser = expat.ParserCreate()
        self._text: list[str] = []

    @abstractmethod
    def start(
        self, tag: str, attributes: dict[str, str], parent: str, record: Record | None
    ) -> Record | None:
        """See an opening tag, within some node or edge. Return the one that its content is of."""

    @abstractmethod
    def end(self, tag: str, attributes: dict[str, str], text: str, record: Record | None) -> None:
        """See a closing tag, with the text before it."""

    def table(self) -> mt.Table:
        """Read the document, which must hold one graph."""
        from xml.parsers import expat

        text = _decoded(self._file)
        parser = self._parser
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = lambda *given: self._doctype(text, given[-1])
        parser.StartElementHandler = self._start
        parser.EndElementHandler = self._end
        parser.CharacterDataHandler = self._text.append
        try:
            parser.Parse(text.lstrip() if text.lstrip().startswith("<?") else text, True)
        except expat.ExpatError as error:
            raise mt.InputError(f"not valid XML, or cut off: {error}") from None
        if self.graphs != 1:
            raise mt.InputError(f"expected one <graph>, not {self.graphs}")
        for kind, records in self.records.items():
            self._apply_defaults(records, self.defaults[kind])
        return graph_table(self._file, self.records["node"], self.records["edge"])

    def add(self, tag: str, attributes: Mapping[str, str]) -> Record:
        """A new node or edge."""
        keys = ("id",) if tag == "node" else ("source", "target")
        ids = tuple(attributes.get(key, "").strip() for key in keys)
        if not all(ids):
            raise self.error(f"the <{tag}> needs {' and '.join(map(repr, keys))}")
        self.records[tag].append(Record(self._parser.CurrentLineNumber, ids, []))
        return self.records[tag][-1]

    def error(self, message: str) -> mt.InputError:
        """An error at the present line."""
        return mt.InputError(f"line {self._parser.CurrentLineNumber}: {message}")

    def _doctype(self, text: str, has_declarations: bool) -> None:
        # Entities can expand a few bytes to gigabytes, and graphs have no use for them.
        if has_declarations:
            raise self.error("a DOCTYPE that declares entities or defaults is refused")
        # After any DOCTYPE, expat drops an unknown entity in silence.
        for found in _UNKNOWN_ENTITY.finditer(text):
            if found[1]:
                line = text.count("\n", 0, found.start()) + 1
                raise mt.InputError(f"line {line}: the entity {quoted(found[0])} is unknown")

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag = name.rpartition(":")[2]
        parent, _, record = self.open[-1] if self.open else ("", None, None)
        self._file.check_depth(len(self.open))
        self.open.append((tag, attributes, self.start(tag, attributes, parent, record)))
        self._text.clear()

    def _end(self, name: str) -> None:
        tag, attributes, record = self.open.pop()
        text = "".join(self._text)
        self._text.clear()
        self.end(tag, attributes, text, record)

    def _apply_defaults(self, records: list[Record], defaults: dict[str, str]) -> None:
        size = sum(len(name) + len(value) + 1 for name, value in defaults.items())
        self._file.check_unpacked(size * len(records))
        for record in records if defaults else ():
            given = {name for name, _ in record.attributes}
            record.attributes.extend(each for each in defaults.items() if each[0] not in given)


def has_root(file: mt.DataFile, tag: str) -> bool:
    """Whether a file is XML with some tag near its start."""
    start = file.data[:4000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe \t\r\n")
    return start.startswith(b"<") and f"<{tag}".encode() in start


def _decoded(file: mt.DataFile) -> str:
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", file.data[:200])
    if declared and not file.encoding and not declared[1].lower().startswith(b"utf"):
        return attrs.evolve(file, encoding=declared[1].decode()).text
    return file.text
