"""The sensitivity of a minimum spanning forest, compiled. Importing its modules loads numba."""
