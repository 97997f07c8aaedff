"""From a file or a data frame to a table, through the reader that a plugin registered."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs
import numpy as np

from matroidal._base.errors import InputError, located, quoted, unknown
from matroidal._base.flags import Flag
from matroidal._data.headers import matches
from matroidal._data.readers import DataFile, Reader, installed_readers
from matroidal._data.tables import Table
from matroidal._io.files import data_path, format_suffix, read_bytes

FLAGS = (
    Flag("ends", "The two columns that hold the ends of each link."),
    Flag("id", "The column that names the links; otherwise they are numbered from 0."),
    Flag("format", "The file's format, where its suffix does not tell.", "text"),
    Flag("encoding", "The text's encoding, such as cp1250.", "text"),
    Flag("delimiter", "What parts the cells: one character, tab or space.", "text"),
    Flag("decimal", "The decimal mark, point or comma, where 1,234 could be either.", "text"),
    Flag("sheet", "The sheet of a workbook, by its name or its number from 1.", "text"),
    Flag("join", "A file that adds columns, matched by --id or by the ends.", "file", repeats=True),
    Flag("nodes", "A file of the vertices' coordinates; it adds the column 'distance'.", "file"),
    Flag("coordinates", "What the coordinates are.", ("geographic", "planar")),
    Flag("merge_directions", "Make one link of two that run opposite ways.", "nothing"),
    Flag(
        "merge_by",
        "Which numbers a merged link has; by default those of its first row.",
        ("first", "min", "max", "mean", "sum"),
    ),
)

_DECIMALS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_DELIMITERS = {"tab": "\t", "\\t": "\t", "space": " ", "comma": ",", "semicolon": ";"}
_OF_ONE_FILE = ("ends", "id", "format", "encoding", "delimiter", "decimal", "sheet")


def read(source: object, /, **options: Any) -> Table:
    """Read a data file or a pandas data frame.

    Args:
        source: A path, a data frame, or `{"file": path, …}` with options.
        **options: `ends`, `id`, `format`, `encoding`, `delimiter`, `decimal`, `sheet`, `join`,
            `nodes`, `coordinates`, `merge_directions` and `merge_by`, as the flags of those names.
            `join` and `nodes` take what `source` takes, and `join` also a list of such.
            `header=False` reads a bare grid, whose columns are called 1, 2, ….
    """
    source, options = _unwrapped(source, options)
    table = _opened(source, options)
    geographic = {"geographic": True, "planar": False}.get(options.get("coordinates", ""))

    # These modules build on Network, which reads through this one.
    from matroidal._data import joining, locating

    others = options.get("join", ())
    for other in others if isinstance(others, list | tuple) else [others]:
        table = joining.joined(table, _second_file(other, options, table.ends))
    if "nodes" in options:
        table = locating.with_nodes(table, _second_file(options["nodes"], options))
    if options.get("merge_directions") or "merge_by" in options:
        table = joining.merged(table, options.get("merge_by", "first"))
    if "nodes" in options or geographic is not None or not matches(table.header, "distance"):
        table = locating.with_distances(table, geographic)
    return table


def _second_file(
    given: object, first_options: dict[str, Any], ends: tuple[str, str] | None = None
) -> Table:
    """A file that adds to the first, and was saved in the same way unless it has own options."""
    source, options = _unwrapped(given, {})
    if others := sorted(options.keys() - _OF_ONE_FILE):
        raise InputError(f"{quoted(others[0])} is an option of the first file only")
    table = _opened(source, {"encoding": first_options.get("encoding")} | options, ends)
    if table.decimal is None and table.delimiter is not None:
        return attrs.evolve(table, decimal=first_options.get("decimal"))
    return table


def _unwrapped(source: object, options: dict[str, Any]) -> tuple[object, dict[str, Any]]:
    """A source and its checked options."""
    if isinstance(source, Mapping):
        options = {**source, **options}
        if "file" not in options:
            raise InputError(f"the field 'file' is missing; there are {quoted(list(source))}")
        source = options.pop("file")
    kinds = {flag.name: flag.takes for flag in FLAGS} | {"header": "nothing"}
    checked = {}
    for name, value in options.items():
        if name not in kinds:
            raise unknown("file option", name, kinds)
        if value is not None:
            with located(name):
                checked[name] = _checked(name, kinds[name], value)
    return source, checked


def _checked(name: str, takes: str | tuple[str, ...], value: Any) -> Any:
    if takes == "file":
        return value
    if takes == "nothing":
        if not isinstance(value, bool):
            raise InputError(f"expected true or false, not {quoted(value)}")
        return value
    if name == "ends":
        if not isinstance(value, list | tuple) or len(value) != 2:
            raise InputError(f"expected two columns, not {quoted(value)}")
        return tuple(_checked("end", takes, each) for each in value)
    if type(value) not in (str, int):
        raise InputError(f"expected text, not {quoted(value)}")
    text = str(value)
    choices = _DECIMALS if name == "decimal" else takes if isinstance(takes, tuple) else None
    if choices is not None and text not in choices:
        raise unknown("choice", text, choices)
    if name == "delimiter":
        text = _DELIMITERS.get(text, text)
        if len(text) != 1 or text in '"\r\n\0':
            raise InputError(f"expected one character, tab or space, not {quoted(value)}")
    return _DECIMALS[text] if name == "decimal" else text


def _opened(
    source: object, options: dict[str, Any], ends_hint: tuple[str, str] | None = None
) -> Table:
    """One file's table, with the options that concern it alone."""
    if isinstance(source, Table):
        table = source
    elif hasattr(source, "columns") and hasattr(source, "iloc"):
        table = _from_frame(source)
    elif isinstance(source, str | os.PathLike):
        table = _from_file(data_path(source), {"ends": ends_hint} | options)
    else:
        raise InputError(f"expected a path or a pandas data frame, not {quoted(source)}")
    names = "ends", "id", "decimal"
    changes: dict[str, Any] = {name: options[name] for name in names if name in options}
    if ends_hint and not table.ends and all(matches(table.header, end) for end in ends_hint):
        changes.setdefault("ends", ends_hint)
    if "id" in changes:
        changes["id"] = table.header[table.position(changes["id"])]
    if "ends" in changes:
        one, other = changes["ends"] = tuple(
            table.header[table.position(name)] for name in changes["ends"]
        )
        if one == other:
            raise InputError(f"{table.source}: both ends are the column {quoted(one)}")
        if table.ends and {one, other} != set(table.ends):
            changes["vertices"] = None
    return attrs.evolve(table, **changes)


def _from_file(path: Path, options: dict[str, Any]) -> Table:
    names = ("encoding", "delimiter", "sheet", "header", "ends")
    settings = {name: options[name] for name in names if name in options}
    if "coordinates" in options:
        settings["geographic"] = options["coordinates"] == "geographic"
    with located(str(path)):
        file = DataFile(str(path), read_bytes(path), **settings)
        if not file.data:
            raise InputError("the file is empty")
        table = _reader(file, options.get("format")).read(file)
        file.check_size(len(table), len(table.header))
    return table.noted(*file.notes)


def _reader(file: DataFile, name: str | None) -> Reader:
    shelf, suffix = installed_readers(), format_suffix(file.name)
    if name is not None:
        return shelf.find(name)
    readers = [reader for reader in shelf.values() if suffix in reader.suffixes]
    if len(readers) != 1 or suffix == ".txt":
        readers = [reader for reader in shelf.values() if reader.recognizes(file)] or readers
    if len(readers) != 1:
        names = ", ".join(reader.name for reader in readers or shelf.values())
        raise InputError(
            f"the suffix {quoted(suffix)} does not tell the format; --format takes {names}"
        )
    return readers[0]


def _from_frame(frame: Any) -> Table:
    cells: list[Any] = []
    for position in range(frame.shape[1]):
        series = frame.iloc[:, position]
        dtype = getattr(series.dtype, "numpy_dtype", series.dtype)
        if series.isna().any() or not isinstance(dtype, np.dtype) or dtype.kind not in "iuf":
            column = series.astype(object).where(series.notna(), None).tolist()
        else:
            column = series.to_numpy(dtype, copy=True)
        if dtype in (np.float32, np.float16):  # Widened, 0.1 would print as 0.10000000149.
            column = [None if cell is None else float(str(dtype.type(cell))) for cell in column]
        cells.append(column)
    return Table("the data frame", list(frame.columns), cells, frame.index.tolist())
