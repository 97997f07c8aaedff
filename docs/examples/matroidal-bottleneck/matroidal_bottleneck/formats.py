import json

import matroidal as mt


class HopsReader(mt.Reader):
    """Radio hops, one a line, as in `Ash <-> Bay: 12.5`."""

    name = "radio"
    suffixes = (".radio",)

    def read(self, file):
        starts, ends, lengths, rows = [], [], [], []
        for row, line in enumerate(file.text.splitlines(), 1):
            if not line.strip():
                continue
            link, _, length = line.rpartition(":")
            start, arrow, end = link.partition("<->")
            if not arrow:
                raise mt.InputError(f"row {row}: expected a line such as 'Ash <-> Bay: 12.5'")
            starts.append(start.strip())
            ends.append(end.strip())
            lengths.append(length.strip())
            rows.append(row)
        return mt.Table(file.name, ["from", "to", "km"], [starts, ends, lengths], rows)


class DotWriter(mt.Writer):
    """The links in use, for Graphviz."""

    name = "dot"
    suffixes = (".dot",)

    def objection(self, problem):
        return "it needs a network" if problem.network() is None else None

    def write(self, result, path):
        network = result.problem.network()
        lines = []
        for ends, role in zip(network.ends, result.problem.roles(result)["plan"], strict=True):
            if role != "unused":
                names = (json.dumps(network.vertex_name(end), ensure_ascii=False) for end in ends)
                lines.append(f"  {' -- '.join(names)}\n")
        path.write_text(f"graph {{\n{''.join(lines)}}}\n", encoding="utf-8")
