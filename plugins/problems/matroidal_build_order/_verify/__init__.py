"""The check of a build order, which shares no logic with the solvers."""
