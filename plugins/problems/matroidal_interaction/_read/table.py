"""The diagonal uses of `interaction`, from a table of links and some flags."""

from typing import Any

import matroidal as mt
from matroidal.fields import located

_TYPES = {"paths": "paths", "trees": "graphic", "matchings": "matchings", "cuts": "cuts"}

FLAGS = (
    mt.Flag(
        "family", "What to choose two of; by default paths with --source, else trees.", (*_TYPES,)
    ),
    mt.Flag("source", "The vertex where the paths start, or that the cuts part.", "text"),
    mt.Flag("target", "The vertex where the paths end, or that the cuts part.", "text"),
    mt.Flag("directed", "Let paths follow each link only from its first end.", "nothing"),
    mt.Flag("cost", "The column of costs of both choices."),
    mt.Flag("first_cost", "The column of costs of the first choice."),
    mt.Flag("second_cost", "The column of costs of the second choice."),
    mt.Flag("diagonal", "The column of penalties for a link that both choices take."),
    mt.Flag("penalty", "One penalty for every link, in place of --diagonal.", "number"),
)


def fields_of(
    table: mt.Table,
    *,
    family: str | None = None,
    source: str | None = None,
    target: str | None = None,
    directed: bool = False,
    cost: str | None = None,
    first_cost: str | None = None,
    second_cost: str | None = None,
    diagonal: object = None,
    penalty: object = None,
) -> dict[str, Any]:
    """The fields of the problem that the flags state."""
    has_terminals = source is not None or target is not None
    family = family or ("paths" if has_terminals else "trees")
    if has_terminals and family not in ("paths", "cuts"):
        raise mt.InputError(f"{family} take no --source or --target")
    if (has_terminals or family == "paths") and None in (source, target):
        raise mt.InputError("give both --source and --target")
    if directed and family != "paths":
        raise mt.InputError("only paths can be --directed")
    if cost is not None and (first_cost, second_cost) != (None, None):
        raise mt.InputError("give --cost, or --first-cost and --second-cost, but not both")
    if (diagonal is None) == (penalty is None):
        raise mt.InputError("give either --diagonal or --penalty")
    options = {"source": source, "target": target, "directed": directed or None}
    given = {option: value for option, value in options.items() if value is not None}
    both = mt.family(_TYPES[family], edges=table, **given)
    if penalty is not None:
        with located("penalty"):
            one = mt.Costs.of([penalty], lambda _: "its value")
        diagonal = mt.Costs(one.units.repeat(len(both.indexing)), one.scale)
    costs = (first_cost, second_cost) if cost is None else (cost, cost)
    return {"families": (both, both), "costs": costs, "diagonal": diagonal}
