"""The solvers `tree`: each states its problem as a pair of bases. Only solving loads numba."""
