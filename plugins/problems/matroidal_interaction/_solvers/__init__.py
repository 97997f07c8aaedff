"""The solvers, one file to a method."""
