"""The solver for any two matroids, and the normal form on which it works."""
