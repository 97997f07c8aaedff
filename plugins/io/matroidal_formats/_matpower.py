"""The case files of MATPOWER, read as data: none of their MATLAB is run."""

import re

import attrs

import matroidal as mt
from matroidal.fields import quoted
from matroidal_formats._keyed_lines import KeyedLines

_BRANCH_COLUMNS = (
    *("fbus", "tbus", "r", "x", "b", "rateA", "rateB", "rateC", "ratio", "angle", "status"),
    *("angmin", "angmax", "Pf", "Qf", "Pt", "Qt"),
)
_SLACK = "3"


class Matpower(mt.Reader):
    """The branches of a MATPOWER case. Its slack buses are the roots."""

    name = "matpower"
    suffixes = (".m",)

    def recognizes(self, file: mt.DataFile) -> bool:
        return b"[" in file.data and bool(re.search(rb"\nmpc\.branch *+= *+\[", file.data))

    def read(self, file: mt.DataFile) -> mt.Table:
        code = re.sub(r"(?ms)^[ \t]*+%\{[ \t]*+$.*?(?:^[ \t]*+%\}|\Z)", _line_ends, file.text)
        code = re.sub(r"(?m)^((?:[^%'\n]|'[^'\n]*+'?)*+)%.*+", r"\1", code)
        branches = _matrix(code, "branch")
        if branches is None:
            raise mt.InputError("expected a MATPOWER case, with 'mpc.branch = [ … ]'")
        table = branches.table(file, _BRANCH_COLUMNS[:2])
        header = [*_BRANCH_COLUMNS[: len(table.header)], *table.header[len(_BRANCH_COLUMNS) :]]
        aliases = {"existing": "status"} if "status" in header else {}
        table = attrs.evolve(table, header=header, ends=("fbus", "tbus"), aliases=aliases)
        if (buses := _matrix(code, "bus")) is not None:
            table = _with_buses(table, buses.table(file, ("bus_i", "type")), code)
        if re.search(r"\bbranch *+\([^()\n]*+\) *+=", code):
            table = table.noted(
                f"{file.name} changes its branches by statements, which are not run."
            )
        if "status" in header and (count := table.texts("status").count("0")):
            table = table.noted(
                f"Out of service, and so 0 in the column 'status': {count:,} of the branches. "
                "They count as links that a plan may use."
            )
        return table


def _line_ends(found: re.Match[str]) -> str:
    return "\n" * found[0].count("\n")


def _matrix(code: str, name: str) -> KeyedLines | None:
    """The rows of a matrix. A row ends at a semicolon, or at a line's end without `...`."""
    found = re.search(rf"(?m)^[ \t]*+(?:\w++\.)?{name}\s*+=\s*+\[([^]]*+)(]?)", code)
    if found is None:
        return None
    if not found[2]:
        raise mt.InputError(f"the matrix {quoted(name)} has no end; is the file cut off?")
    rows = KeyedLines()
    begun = ""
    for line, text in enumerate(found[1].split("\n"), code.count("\n", 0, found.start(1)) + 1):
        text, continued, _ = text.partition("...")
        begun += f" {text}"
        if not continued:
            for row in begun.replace(",", " ").split(";"):
                if words := row.split():
                    rows.add(line, [name, *words])
            begun = ""
    return rows


def _with_buses(table: mt.Table, buses: mt.Table, code: str) -> mt.Table:
    labels = buses.texts("bus_i")
    listed = re.search(r"\.bus_name\s*+=\s*+\{([^}]*+)", code)
    quoted_names = re.findall(r"'((?:[^'\n]|'')*+)'", listed[1]) if listed else []
    names = [name.replace("''", "'") for name in quoted_names]
    kinds = buses.texts("type")
    return attrs.evolve(
        table,
        vertices=mt.Vertices(labels, names=names if len(names) == len(labels) else None),
        roots=[label for label, kind in zip(labels, kinds, strict=True) if kind == _SLACK],
    )
