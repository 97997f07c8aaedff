"""The solvers of `budgeted-base`."""
