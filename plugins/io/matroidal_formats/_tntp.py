"""TNTP, the format of the Transportation Networks for Research: link, flow and node files."""

import re
from collections import Counter
from itertools import chain

import matroidal as mt
from matroidal_formats._declared import declared_count, noting_unlinked, require_count

_LINK_COLUMNS = (
    *("init_node", "term_node", "capacity", "length", "free_flow_time"),
    *("b", "power", "speed", "toll", "link_type"),
)
_SHORT_COLUMNS = {3: ("node", "x", "y"), 4: ("from", "to", "volume", "cost")}
_HEADINGS_SEARCHED = 100
_OLD_NAMES = {
    "capacity": r"(total )?capacity",
    "length": r"length",
    "free_flow_time": r"free.?flow.?time|fftt|ftime",
    "speed": r"(ff )?speed( limit)?",
    "toll": r"toll",
    "link_type": r"(link )?type",
}


class Tntp(mt.Reader):
    """Road networks in the TNTP format, with their flow and node files."""

    name = "tntp"
    suffixes = (".tntp",)

    def recognizes(self, file: mt.DataFile) -> bool:
        return b"<NUMBER OF " in file.data[:1000]

    def read(self, file: mt.DataFile) -> mt.Table:
        lines = file.text.split("\n")
        tags, headings, start = _preamble(file, lines)
        bodies = [line.partition(";")[0] for line in lines[start:]]
        numbers = [
            number
            for number, body in enumerate(bodies, start + 1)
            if body.lstrip()[:1] not in ("", "~")
        ]
        if (declared := tags.get("NUMBER OF LINKS", "-1")) != "-1":
            require_count(len(numbers), declared_count(declared, "<NUMBER OF LINKS>"), "links")
        if not numbers and declared == "-1":
            raise mt.InputError("it holds no rows")
        bodies = [bodies[number - start - 1] for number in numbers]
        widths = Counter(map(len, map(str.split, bodies)))
        usual = max(widths, key=lambda each: (widths[each], each), default=len(_LINK_COLUMNS))
        header = _header(file, headings, usual)
        width = max([len(header), *widths])
        file.check_size(len(bodies), width)
        if set(widths) == {width}:
            cells = " ".join(bodies).split()
        else:
            least = min(usual, len(header))
            rows = (_row(body, at, least, width) for body, at in zip(bodies, numbers, strict=True))
            cells = list(chain.from_iterable(rows))
        header += [f"column_{column + 1}" for column in range(len(header), width)]
        table = mt.Table(
            file.name,
            header,
            [cells[column::width] for column in range(width)],
            numbers,
            "line",
            aliases=_modern_names(header),
        )
        first = tags.get("FIRST THRU NODE", "")
        if re.fullmatch("[0-9]{1,18}", first) and int(first) > 1:
            table = table.noted(
                f"{file.name} lets no route pass through its zones, the nodes below "
                f"{int(first):,}. Here they count as ordinary vertices."
            )
        if re.fullmatch("[0-9]{1,18}", nodes := tags.get("NUMBER OF NODES", "")) and width > 3:
            return noting_unlinked(table, int(nodes), len({*table.cells[0], *table.cells[1]}))
        return table


def _preamble(file: mt.DataFile, lines: list[str]) -> tuple[dict[str, str], list[str], int]:
    """The metadata, the lines that may be the header, and the position of the first row."""
    tags: dict[str, str] = {}
    headings: list[str] = []
    for position, line in enumerate(map(str.strip, lines)):
        if tag := re.match(r"<([^>]*)>([^~]*)", line):
            tags[" ".join(tag[1].upper().split())] = tag[2].strip()
        elif words := line.partition(";")[0].split():
            is_row = file.is_number(words[0]) or file.is_number(words[-1])
            if is_row and not line.startswith("~"):
                return tags, headings, position
            headings.append(line.lstrip("~").partition(";")[0].strip())
    return tags, headings, len(lines)


def _header(file: mt.DataFile, headings: list[str], width: int) -> list[str]:
    """The names in the last line that reads as a header, or else the format's own."""
    for heading in reversed(headings[-_HEADINGS_SEARCHED:]):
        for gap in (r"\t\s*+", r"\s{2,}+", r"\s++"):
            names = [name.strip() for name in re.split(gap, heading)]
            is_header = file.names_ends(names[:3]) or names[0].casefold().startswith("node")
            # Split at single spaces, "Free Flow Time" would make three columns.
            if is_header and len(names) > 1 and (gap != r"\s++" or len(names) <= width):
                return names
    return list(_SHORT_COLUMNS.get(width, _LINK_COLUMNS[:width]))


def _row(body: str, line: int, least: int, width: int) -> list[str]:
    cells = body.split()
    if len(cells) < width:
        # Only tabs can show which cell is the empty one.
        tabbed = body.strip(" ").removeprefix("\t").removesuffix("\t").split("\t")
        if len(cells) < len(tabbed) <= width:
            cells = [cell.strip() for cell in tabbed]
    if len(cells) < least:
        raise mt.InputError(
            f"line {line} has {len(cells)} values, not {least}; is one missing, or cut off?"
        )
    return cells + [""] * (width - len(cells))


def _modern_names(header: list[str]) -> dict[str, str]:
    return {
        modern: name
        for modern, pattern in _OLD_NAMES.items()
        for name in reversed(header)
        if re.fullmatch(rf"({pattern})\s*(\(.*\))?", name, re.IGNORECASE)
    }
