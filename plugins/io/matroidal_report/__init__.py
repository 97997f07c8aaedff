"""A plan as one interactive page."""

__all__: list[str] = []
