"""Several limits as one system of rows, each of which a message can name."""

from collections.abc import Iterator, Sequence

import attrs
import numpy as np

import matroidal as mt
from matroidal_budgeted._limits.kinds import Limit
from matroidal_budgeted._limits.sparse import SparseRows


@attrs.frozen(eq=False)
class LimitRows:
    """The rows of the limits that hold in one period.

    Attributes:
        matrix: The rows of each limit in turn.
        limits: Those limits.
        starts: Where the rows of each begin, and then the number of rows.

    Examples:
        >>> from matroidal_budgeted import read_limits
        >>> path = mt.matroid("graphic", edges=[["a", "b"], ["b", "c"]])
        >>> rows = LimitRows.of(read_limits([{"degree": 1}], path), 2)
        >>> rows.matrix.excess([0, 1]).tolist(), rows.breach([0, 1])
        ([0, 1, 0], 'breaks the degree limit of 1, with 2 links at b')
    """

    matrix: SparseRows
    limits: tuple[Limit, ...]
    starts: mt.Positions

    @classmethod
    def of(cls, limits: Sequence[Limit], size: int, period: int | None = None) -> "LimitRows":
        """The rows on `size` elements of the limits that hold always, or in `period`."""
        holding = tuple(limit for limit in limits if limit.period in (None, period))
        parts = [limit.rows for limit in holding]
        return cls(SparseRows.stacked(size, parts), holding, np.cumsum([0, *map(len, parts)]))

    def owners(self, rows: mt.PositionsLike) -> mt.Positions:
        """For some rows, the places of their limits in `limits`."""
        return np.searchsorted(self.starts, np.asarray(rows, dtype=np.int64), side="right") - 1

    def name(self, row: int, usage: int) -> tuple[str, str]:
        """The title of a row's limit, and what a message calls some usage of that row."""
        owner = int(self.owners([row])[0])
        limit = self.limits[owner]
        return limit.title, limit.amount(int(row - self.starts[owner]), int(usage))

    def breach(self, chosen: mt.PositionsLike) -> str | None:
        """How some elements break a limit, as the predicate of a sentence. None if they do not."""
        usage = self.matrix.usage(chosen)
        for row in np.flatnonzero(usage > self.matrix.at_most)[:1].tolist():
            title, amount = self.name(row, usage[row])
            return f"breaks {title}, with {amount}"
        return None

    def describe(self, chosen: mt.PositionsLike) -> Iterator[str]:
        """A sentence for each limit, on how much of it some elements use."""
        for limit in self.limits:
            usage = limit.rows.usage(chosen)
            if len(usage):
                fullest = int(np.argmax(usage))
                verb = "uses" if len(usage) == 1 else "the most is"
                yield f"Within {limit.title}: {verb} {limit.amount(fullest, int(usage[fullest]))}."

    def describe_conflict(self, rows: mt.PositionsLike, least: int | None = None) -> str:
        """A sentence on rows that no plan keeps. For one row, `least` is its least usage."""
        rows = np.asarray(rows, dtype=np.int64)
        if len(rows) == 1 and least is not None:
            title, amount = self.name(int(rows[0]), least)
            return f"No plan keeps to {title}: every plan needs at least {amount}."
        titles = [self.limits[owner].title for owner in np.unique(self.owners(rows)).tolist()]
        if len(titles) == 1:
            return f"No plan keeps to {titles[0]}."
        return f"No plan keeps to these limits together: {'; '.join(titles)}."
