"""The .net files of Pajek. The reader of networkx would merge vertices that share a label."""

import re
from collections.abc import Iterator

import attrs

import matroidal as mt
from matroidal.fields import quoted
from matroidal_formats._declared import declared_count, declared_vertices
from matroidal_formats._keyed_lines import cost_aliases
from matroidal_formats._records import Record, graph_table

_WORD = re.compile(r'"([^"]*+)"|(\S++)')
_LINK_SECTIONS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")


class Pajek(mt.Reader):
    """A network of Pajek: edges, arcs, lists of neighbours or a matrix. The usual weight is 1."""

    name = "pajek"
    suffixes = (".net", ".paj")

    def recognizes(self, file: mt.DataFile) -> bool:
        start = rb"(?i)(?:\xef\xbb\xbf)?(?:\s*+(?:%|\*network)[^\n]*+)*+\s*+\*vertices\s++\d"
        return bool(re.match(start, file.data))

    def read(self, file: mt.DataFile) -> mt.Table:
        nodes: list[Record] = []
        edges: list[Record] = []
        count = None
        section = ""
        row = 0
        for line, text in enumerate(file.text.split("\n"), 1):
            words = [in_quotes or bare for in_quotes, bare in _WORD.findall(text)]
            if not words or text.lstrip().startswith("%"):
                continue
            if text.lstrip().startswith("*"):
                is_values = section in ("*partition", "*vector", "*permutation", "*cluster")
                section = "*values" if is_values else words[0].lower()
                row = 0
                if section == "*vertices" and count is not None:
                    raise mt.InputError(f"line {line}: a second network begins; keep one in a file")
                if section == "*vertices":
                    count = declared_count("".join(words[1:2]), f"line {line}")
            elif count is None:
                break
            elif section == "*vertices":
                place = words[2:4] if all(map(file.is_number, words[2:4])) else []
                known = zip(("label", "x", "y"), [*words[1:2], *place], strict=False)
                nodes.append(Record(line, (_vertex(words[0], count, line),), list(known)))
            elif section in _LINK_SECTIONS:
                row += 1
                for tail, head, attributes in _links(file, section, words, row):
                    ends = _vertex(tail, count, line), _vertex(head, count, line)
                    edges.append(Record(line, ends, attributes))
        if count is None:
            raise mt.InputError("expected a line such as '*Vertices 10' before all data")
        return _table(file, nodes, edges, count)


def _links(
    file: mt.DataFile, section: str, words: list[str], row: int
) -> Iterator[tuple[str, str, list[tuple[str, str]]]]:
    """The ends and attributes of the links that one line states."""
    if section == "*matrix":
        for column, weight in enumerate(words, 1):
            if weight.strip("0."):
                yield str(row), str(column), [("weight", weight)]
    elif section.endswith("list"):
        yield from ((words[0], head, [("weight", "1")]) for head in words[1:])
    else:
        rest = words[2:]
        # Further attributes come as pairs of a name and a value.
        has_weight = len(rest) % 2 or (rest and file.is_number(rest[0]))
        weight = rest.pop(0) if has_weight else "1"
        pairs = zip(rest[::2], rest[1::2], strict=False)
        yield words[0], "".join(words[1:2]), [("weight", weight), *pairs]


def _vertex(word: str, count: int, line: int) -> str:
    if not re.fullmatch("[0-9]{1,18}", word) or int(word) > count:
        raise mt.InputError(f"line {line}: {quoted(word)} is none of the {count:,} vertices")
    return str(int(word))


def _table(file: mt.DataFile, nodes: list[Record], edges: list[Record], count: int) -> mt.Table:
    if nodes:
        listed = {node.keys[0] for node in nodes}
        ends = dict.fromkeys(end for edge in edges for end in edge.keys if end not in listed)
        table = graph_table(file, [*nodes, *(Record(0, (end,), []) for end in ends)], edges)
    else:
        table = declared_vertices(graph_table(file, None, edges), count)
    aliases = cost_aliases(file, "weight")
    aliases.pop("distance")  # The drawing's coordinates may give one.
    return attrs.evolve(table, aliases=aliases)
