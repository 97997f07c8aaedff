"""The checks of both problems. They ask the families, and no solver."""
