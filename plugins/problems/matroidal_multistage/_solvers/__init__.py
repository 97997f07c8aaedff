"""The solvers, and the normal form on which they all work."""
