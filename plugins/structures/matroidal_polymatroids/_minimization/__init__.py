"""Exact minimisation of a submodular function: the set that a point comes nearest to filling."""

from collections.abc import Sequence

import matroidal as mt


def tightest(
    polymatroid: mt.Polymatroid,
    point: Sequence[mt.Exact],
    taken: list[int],
    free: list[int],
    run: mt.Run | None = None,
) -> list[int]:
    """A part W of the positions `free` for which f(taken ∪ W) − point(W) is least, exactly.

    A type that knows a faster way defines `tightest_at(point, taken, free)`. On an oracle, Wolfe's
    method is tried for a while, and Schrijver's then keeps the time polynomial.

    Examples:
        >>> tank = mt.polymatroid("capped", capacities=[2, 3], total=4)
        >>> tightest(tank, [3, 0], taken=[], free=[0, 1])
        [0]
    """
    if not free:
        return []
    if hasattr(polymatroid, "tightest_at"):
        return list(polymatroid.tightest_at(point, taken, free))
    from matroidal_polymatroids._minimization.schrijver import schrijver
    from matroidal_polymatroids._minimization.slack import Slack
    from matroidal_polymatroids._minimization.wolfe import wolfe

    slack = Slack(polymatroid, point, taken, free, run or mt.Run())
    kept = slack.settle_the_obvious()
    if slack.free:
        found = wolfe(slack)
        kept += [slack.free[place] for place in (schrijver(slack) if found is None else found)]
    return kept
