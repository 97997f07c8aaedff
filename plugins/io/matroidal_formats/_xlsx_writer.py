"""The writer `xlsx`."""

import math
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

import matroidal as mt
from matroidal_formats._csv_writer import is_bare_grid

# What Excel can hold.
_ROWS = 1_048_576
_COLUMNS = 16_384
_CHARACTERS = 32_767
_LARGEST_INTEGER = 10**15


class XlsxWriter(mt.Writer):
    """A workbook whose first sheet is the plan's table, and whose second is the summary."""

    name = "xlsx"
    suffixes = (".xlsx",)
    results = (mt.Solution, mt.Frontier, mt.Network)

    def objection(self, problem: mt.Problem[Any]) -> str | None:
        structure = problem.structure()
        if structure is not None and len(structure.indexing) >= _ROWS:
            return f"a sheet holds {_ROWS:,} rows with its header; write a .csv"
        return None

    def write(self, result: mt.Solution | mt.Frontier[Any] | mt.Network, path: Path) -> None:
        import xlsxwriter

        table = result.to_table()
        if len(table) >= _ROWS or len(table.header) > _COLUMNS:
            raise mt.InputError(f"a sheet holds {_ROWS:,} rows of {_COLUMNS:,} cells; write a .csv")
        rows: list[Any] = list(zip(*table.typed_columns(), strict=True))
        is_plan = isinstance(result, mt.Solution)
        other = "links" if isinstance(result, mt.Network) else "frontier"
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet("plan" if is_plan else other)
            if not is_bare_grid(result):
                rows.insert(0, table.header)
                sheet.set_row(0, None, book.add_format({"bold": True}))
                sheet.freeze_panes(1, 0)
                sheet.autofilter(0, 0, len(table), len(table.header) - 1)
            for at, name in enumerate(table.header):
                sheet.set_column(at, at, min(max(len(name) + 4, 12), 40))
            _fill(sheet, rows)
            if is_plan and not is_bare_grid(result):
                _fill(book.add_worksheet("summary"), [[line] for line in str(result).split("\n")])


class _InFull(float):
    """A float that keeps its 17th digit, which XlsxWriter's own format would drop."""

    def __format__(self, _: str) -> str:
        return float.__repr__(self)


def _fill(sheet: Any, rows: list[Any]) -> None:
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if isinstance(cell, bool):
                sheet.write_boolean(row, column, cell)
            elif (number := _as_number(cell)) is not None:
                sheet.write_number(row, column, number)
            elif cell is not None and (text := str(cell)):
                if len(text) > _CHARACTERS:
                    raise mt.InputError(
                        f"row {row + 1} has a cell past Excel's limit of {_CHARACTERS:,} "
                        "characters; write a .csv"
                    )
                # A string is never a formula or a link, whatever it starts with.
                _write_text(sheet, row, column, text)


def _write_text(sheet: Any, row: int, column: int, text: str) -> None:
    # XlsxWriter would take <r>…</r> for markup of its own, and leave it unescaped.
    is_like_markup = text.startswith("<r>") and text.endswith("</r>")
    text = text.encode(errors="backslashreplace").decode()
    sheet.write_string(row, column, f"{text} " if is_like_markup else text)


def _as_number(cell: object) -> float | None:
    """A cell as a spreadsheet's number, if that loses nothing."""
    if isinstance(cell, float):
        return _InFull(cell) if math.isfinite(cell) else None
    if isinstance(cell, int | Fraction | Decimal) and -_LARGEST_INTEGER < cell < _LARGEST_INTEGER:
        if isinstance(cell, int):
            return cell
        return _InFull(cell) if mt.exact(float(cell)) == cell else None
    return None
