"""The algorithms behind the solvers. Each works on a `Partial` matrix."""
