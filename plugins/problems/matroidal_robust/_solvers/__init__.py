"""The solvers, and the searches that they share."""
