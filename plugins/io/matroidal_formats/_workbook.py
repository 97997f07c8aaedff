"""Excel workbooks."""

import io
from typing import Any

import matroidal as mt
from matroidal.fields import quoted, unknown
from matroidal_formats._grid import Grid, as_table, header_position


class Workbook(mt.Reader):
    """A sheet of an Excel workbook. A formula counts as its saved value."""

    name = "xlsx"
    suffixes = (".xlsx", ".xlsm")

    def read(self, file: mt.DataFile) -> mt.Table:
        import python_calamine as calamine

        from matroidal_formats._workbook_limits import check_workbook

        check_workbook(file)
        try:
            book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(file.data))
            shown = calamine.SheetVisibleEnum.Visible
            names = [sheet.name for sheet in book.sheets_metadata if sheet.visible == shown]
            if file.sheet is not None:
                names = [_named(file.sheet, book.sheet_names)]
            grids = {name: _grid(book.get_sheet_by_name(name)) for name in names}
        except BaseException as error:
            # A Rust panic arrives as a BaseException whose class cannot be imported.
            is_panic = type(error).__name__ == "PanicException"
            if not (is_panic or isinstance(error, calamine.CalamineError | OverflowError)):
                raise
            raise mt.InputError(f"the workbook is damaged: {error}") from None
        name = _only_table(file, grids)
        return as_table(file, grids[name], f"{file.name}, sheet {quoted(name)}")


def _named(wanted: str, names: list[str]) -> str:
    known = {str(number): name for number, name in enumerate(names, 1)}
    known |= {name.strip().casefold(): name for name in names}
    if wanted.strip().casefold() not in known:
        raise unknown("sheet", wanted, names)
    return known[wanted.strip().casefold()]


def _grid(sheet: Any) -> Grid:
    if sheet.start is None:
        return Grid([], 0, [])
    rows, first = sheet.to_python(), sheet.start[0] + 1
    # A workbook has only floats, and shows the whole ones as integers.
    cells = [
        int(cell) if type(cell) is float and cell.is_integer() and abs(cell) < 2**53 else cell
        for row in rows
        for cell in row
    ]
    return Grid.of(cells, list(map(len, rows)), range(first, first + len(rows)))


def _only_table(file: mt.DataFile, grids: dict[str, Grid]) -> str:
    """The one sheet that is not empty, or else the one that holds links."""
    tops = {name: top for name, grid in grids.items() if (top := grid.top())}
    if not tops:
        raise mt.InputError("the workbook or its sheet is empty")
    linked = [
        name
        for name, top in tops.items()
        if (position := header_position(file, top)) is not None and file.names_ends(top[position])
    ]
    if len(names := linked or list(tops)) > 1:
        raise mt.InputError(f"choose a sheet with --sheet: {', '.join(map(quoted, names[:20]))}")
    return names[0]
