"""Branch and bound for any problem: the incumbent, reduced-cost fixing, and proofs of a search."""

__all__: list[str] = []
