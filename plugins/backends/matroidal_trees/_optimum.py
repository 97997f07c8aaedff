"""The optimal pair for one k."""

import matroidal as mt
from matroidal_trees._instance import Instance
from matroidal_trees._pair import Pair, cheapest_pair
from matroidal_trees._sweep import Sweep
from matroidal_trees._warm_start import warm_pair
from matroidal_trees._window import Window, open_window

_WARM_START_WORK = 100
"""About what a warm start costs for each edge of the graph, in the work of a sweep."""


def optimal_pair(instance: Instance, k: int, run: mt.Run) -> Pair:
    """A pair with exactly k swaps, or the pair at the floor if that has no more.

    The search starts from the cheapest forests. It gives way to the warm start as soon as the work
    that it has met suggests that the whole would cost more.
    """
    run.check()
    cheapest = cheapest_pair(instance)
    run.check()
    window = open_window(instance, cheapest)
    stride = instance.spread // 64
    sweep = _sweep_to(k, window, stride)
    budget = _WARM_START_WORK * instance.size
    expected_searches = _searches_ahead(cheapest, k)
    for _ in sweep.slices(budget // 100 + 1):
        if sweep.work * max(1, expected_searches / sweep.searches) > budget:
            break
        _pause(sweep, cheapest.swaps - k, run)
    else:
        return _conclude(window, sweep, stride, run)

    del window, sweep
    warm, stride = warm_pair(instance, cheapest, k, run)
    window = open_window(instance, warm)
    sweep = _sweep_to(k, window, stride)
    for _ in sweep.slices():
        _pause(sweep, warm.swaps - k, run)
    return _conclude(window, sweep, stride, run)


def _searches_ahead(cheapest: Pair, k: int) -> float:
    """One from each source, and a few for each path: more as the paths use up the forest."""
    paths, rank = max(0, cheapest.swaps - k), int(cheapest.forests[0].sum())
    return cheapest.swaps + paths * (3 + 30 * (paths / (rank + 1)) ** 2)


def _sweep_to(k: int, window: Window, stride: int) -> Sweep:
    return window.sweep(window.width, stride, cheapest=max(0, window.pair.swaps - k))


def _pause(sweep: Sweep, total: int, run: mt.Run) -> None:
    run.check()
    run.report("exchanging", len(sweep.paths.room), total)


def _conclude(window: Window, sweep: Sweep, stride: int, run: mt.Run) -> Pair:
    """The pair at which a sweep in order of cost has stopped.

    That sweep raised some sources past the cost of its last path, so a second one, which stops
    there, finds the potentials. Below the floor it also takes the paths that are still free.
    """
    room = sweep.paths.room
    rise = window.width - int(room[-1]) if len(room) else 0
    to_floor = window.instance.floor - window.pair.multiplier
    if max(rise, to_floor) == 0:
        return window.pair._replace(forests=(sweep.x.chosen, sweep.y.chosen))
    dual = window.sweep(max(rise, to_floor), 4 * stride)
    for _ in dual.slices():
        run.check()
    if rise < to_floor:
        return window.pair_after(to_floor, dual, dual)
    return window.pair_after(rise, sweep, dual)
