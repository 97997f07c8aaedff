"""From a result to the text of its page. Users' text reaches it escaped, or as JSON."""

import base64
from collections.abc import Iterable
from importlib.resources import files
from typing import Any

import jinja2
import numpy as np
from bokeh.core.types import ID
from bokeh.embed import json_item
from bokeh.resources import Resources

import matroidal as mt
from matroidal_plot import Drawing
from matroidal_report import _figures
from matroidal_report._scenes import Scene, frontier_scenes, slider_ks, solution_scenes

_MOST_LISTED = 200
_MOST_CHARACTERS = 200


def render(problem: mt.Problem[Any], result: mt.Solution | mt.Frontier[Any]) -> str:
    """The page of a frontier, or of a solution that has a plan."""
    network = problem.network()
    drawing = None if network is None else Drawing(network)
    data: dict[str, Any] = {"figures": []}
    if isinstance(result, mt.Frontier):
        ks = slider_ks(result)
        summary = _frontier_summary(result, ks[-1])
        scenes = frontier_scenes(result)
        table = result.solution(0).to_table()
        # The columns of one k would be false at the others.
        own = len(table.header) - len(problem.roles(result.solution(0)))
        data["figures"].append(json_item(_figures.frontier_curve(result, ks[-1]), ID("curve")))
        data["curve"] = [[k, float(result.objectives[k])] for k in ks]
    else:
        summary = result.summary()
        scenes = solution_scenes(problem, result)
        table = result.to_table()
        own = len(table.header)
    structure = problem.structure()
    if structure is not None:
        size = len(structure.indexing)
        roles, data["scenes"] = _encoded(scenes, size)
        styles = Drawing.styles(roles)
        data["roles"] = [
            {"name": role, "order": list(styles).index(role)} | styles[role]._asdict()
            for role in roles
        ]
        data["names"] = [_text(structure.element_name(position)) for position in range(size)]
        if len(table) == size:
            data["header"] = list(map(_text, table.header[:own]))
            data["columns"] = [list(map(_text, cells)) for cells in table.cells[:own]]
    if drawing is not None:
        data["figures"].append(json_item(_figures.network_map(drawing, styles), ID("map")))
        data["points"] = _packed(_figures.map_points(drawing, drawing.lines.points), "<f4")
        data["middles"] = _packed(_figures.map_points(drawing, drawing.middles), "<f4")
        data["offsets"] = _packed(drawing.lines.offsets, "<i4")
    return _template().render(
        title=f"{problem.name} {'frontier' if isinstance(result, mt.Frontier) else 'plan'}",
        summary=summary,
        most_listed=_MOST_LISTED,
        drawing=drawing,
        data=data,
        bokeh=Resources("inline", components=["bokeh"], log_level="warn").render_js(),
        style=_own_file("page.css"),
        script=_own_file("page.js"),
    )


def _encoded(scenes: Iterable[Scene], size: int) -> tuple[list[str], list[dict[str, Any]]]:
    """The roles, and each scene as its differences from the one before it.

    An element's roles are the bits of one number, since a link can be both hit and dropped.
    """
    roles: dict[str, int] = {}
    encoded = []
    before = np.zeros(size, dtype=np.int64)
    for scene in scenes:
        now = np.zeros(size, dtype=np.int64)
        for role, elements in Drawing.layers(scene.columns, size).items():
            now[elements] |= 1 << roles.setdefault(role, len(roles))
        changed = np.flatnonzero(now != before)
        flips = (now ^ before)[changed]
        encoded.append({"caption": scene.caption, "at": changed.tolist(), "flips": flips.tolist()})
        before = now
    return list(roles), encoded


def _frontier_summary(frontier: mt.Frontier[Any], last_k: int) -> list[str | mt.Listing]:
    structure = frontier.problem.structure()
    first, last = (mt.pretty(frontier.objectives[k]) for k in (0, last_k))
    return [
        *(() if structure is None else structure.describe()),
        f"The optimum is {first} with no swap, and {last} from k = {last_k:,} on.",
    ]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return mt.pretty(cell) if cell == cell else ""
    is_empty = cell is None or hasattr(cell, "reason")
    return "" if is_empty else str(cell)[:_MOST_CHARACTERS]


def _packed(array: Any, dtype: str) -> str:
    return base64.b64encode(np.ascontiguousarray(array, dtype).tobytes()).decode()


def _own_file(name: str) -> str:
    return (files("matroidal_report") / "_static" / name).read_text(encoding="utf-8")


def _template() -> jinja2.Template:
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment.from_string(_own_file("page.html"))
