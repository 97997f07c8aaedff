"""The problems, each with its own check. Nothing here imports a solver."""
