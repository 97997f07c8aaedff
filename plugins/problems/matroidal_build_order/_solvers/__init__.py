"""The solvers of `build-order` that work on any matroid."""
