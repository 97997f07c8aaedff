"""The two problems and their solutions. Nothing here imports a solver."""
