"""The solvers of `polymatroid-pair`, and their parts."""
