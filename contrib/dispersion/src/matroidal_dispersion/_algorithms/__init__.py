"""The algorithms behind the solvers. Each takes a `Metric` and returns rows of points."""
