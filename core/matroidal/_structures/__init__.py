"""Matroid, Polymatroid and FeasibleFamily, and all that follows from one oracle."""
