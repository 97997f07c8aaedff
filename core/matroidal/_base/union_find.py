"""Disjoint sets in plain Python, for code that must not wait for a compiler or a large import."""


class UnionFind(dict[int, int]):
    """Disjoint sets of integers, each alone until it is joined. A key maps to its parent.

    >>> sets = UnionFind()
    >>> sets.union(1, 2), sets.union(2, 1), sets.find(1) == sets.find(2)
    (True, False, True)
    """

    def find(self, member: int) -> int:
        """The representative of a member's set. Halves the path on its way."""
        while member in self:
            parent = self[member]
            self[member] = member = self.get(parent, parent)
        return member

    def union(self, member: int, other: int) -> bool:
        """Join a member's set to another's, whose representative stays. False if they are one."""
        root = self.find(member)
        other_root = self.find(other)
        if root == other_root:
            return False
        self[root] = other_root
        return True
