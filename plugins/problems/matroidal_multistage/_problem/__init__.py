"""The problem, its solution and its data. Nothing here imports a solver."""
