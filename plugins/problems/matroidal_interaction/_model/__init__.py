"""The numbers that solvers work on, and the structure that is found in them."""
