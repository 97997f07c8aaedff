"""Recoverable selection in expected linear time.

Under any prices, to give each element its cheapest role is optimal for the numbers that result.
Under the optimal prices of a random quarter those numbers are off by O(√n) in expectation, as the
sets that prices can cut out have bounded VC dimension. So T(n) = T(n/4) + O(n) + O(√n log n).
"""

import math

import numpy as np

import matroidal as mt
from matroidal_recoverable._solvers.roles import ROLES, Reassignment, prices

_FEW = 32


def select_by_sampling(costs: mt.Units, p: int, q: int, run: mt.Run) -> mt.Positions:
    """The roles in the cheapest sets of p elements each that share exactly q."""
    size, random = costs.shape[1], np.random.default_rng(0)
    # Noise splits tied elements in the same shares in the sample as in the whole. A cycle has at
    # most four changes of role, so its noise is less than one unit of cost.
    noise = math.isqrt(size) + 1
    unit = len(ROLES) * noise
    fits = 32 * unit * (int(np.abs(costs).max(initial=0)) + 1) < 2**63
    noisy = costs.astype(np.int64 if fits else object) * unit
    noisy += random.integers(noise, size=costs.shape)
    return _assign(noisy, np.array([size - 2 * p + q, p - q, p - q, q]), random, run)


def _assign(
    costs: mt.Units, counts: mt.Positions, random: "np.random.Generator", run: mt.Run
) -> mt.Positions:
    size, price = costs.shape[1], [0] * len(ROLES)
    if size > _FEW:
        sample = costs[:, random.choice(size, size // 4, replace=False)]
        shares = np.diff(np.cumsum(counts) * (size // 4) // size, prepend=0)
        price = prices(sample, _assign(sample, shares, random, run))
    run.check()
    roles = (costs - np.array(price, dtype=costs.dtype)[:, None]).argmin(axis=0)
    surplus = np.bincount(roles, minlength=len(ROLES)) - counts
    sources, targets = (np.repeat(ROLES, np.maximum(sign * surplus, 0)) for sign in (1, -1))
    plan = Reassignment(costs, roles, len(sources))
    for source, target in zip(sources.tolist(), targets.tolist(), strict=True):
        plan.move(source, target)
    return plan.roles
