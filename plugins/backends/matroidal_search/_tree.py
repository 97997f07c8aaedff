"""Recording the tree of a search, in the format that `proved_bound` reads."""

from collections.abc import Callable
from typing import Any

import numpy as np

import matroidal as mt


class ProofNode:
    """A node of a branching tree. Until it branches or fixes variables, it is a leaf.

    Children start with their parent's multipliers, so the tree of a stopped search is a proof too.

    Args:
        multipliers: What bounds the node, in the problem's own form. It may be replaced later.

    Examples:
        >>> root = ProofNode([0])
        >>> without, with_it = root.branch(7)
        >>> with_it.multipliers = [3]
        >>> root.saved()
        {'nodes': [7, -1, -2], 'leaves': [[0], [3]]}
    """

    __slots__ = ("_children", "_fixings", "_variable", "multipliers")

    def __init__(self, multipliers: Any = None) -> None:
        self.multipliers = multipliers
        self._variable: int | None = None
        self._fixings: tuple[Any, mt.PositionsLike, mt.PositionsLike] | None = None
        self._children: tuple[ProofNode, ...] = ()

    def branch(self, variable: int) -> tuple["ProofNode", "ProofNode"]:
        """Split on a free variable, and return the children in which it is 0 and 1."""
        children = ProofNode(self.multipliers), ProofNode(self.multipliers)
        self._variable = int(variable)
        self._children = children
        return children

    def fix(self, multipliers: Any, zero: mt.PositionsLike, one: mt.PositionsLike) -> "ProofNode":
        """Fix free variables, where `multipliers` bound all plans that differ. Return the child."""
        child = ProofNode(self.multipliers)
        self._fixings = multipliers, zero, one
        self._children = (child,)
        return child

    def saved(self, write: Callable[[Any], Any] = lambda plain: plain) -> dict[str, Any]:
        """The tree below this node as plain data. `write` gives multipliers their saved form."""
        nodes: list[Any] = []
        leaves: list[Any] = []
        places: dict[int, int] = {}

        def place(multipliers: Any) -> int:
            if id(multipliers) not in places:
                places[id(multipliers)] = len(leaves)
                leaves.append(write(multipliers))
            return places[id(multipliers)]

        pending = [self]
        while pending:
            node = pending.pop()
            pending += reversed(node._children)
            if node._fixings is not None:
                multipliers, *sides = node._fixings
                zero, one = (np.asarray(side, dtype=np.int64).tolist() for side in sides)
                nodes.append({"leaf": place(multipliers), "zero": zero, "one": one})
            elif node._variable is not None:
                nodes.append(node._variable)
            else:
                nodes.append(-1 - place(node.multipliers))
        return {"nodes": nodes, "leaves": leaves}
