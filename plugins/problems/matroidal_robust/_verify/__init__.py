"""The checks of both problems. They use greedy runs and exact arithmetic, and no solver."""
