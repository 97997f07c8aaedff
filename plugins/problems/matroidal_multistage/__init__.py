"""A base for each of several periods, with a price for each change."""

__all__: list[str] = []
