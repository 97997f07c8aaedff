"""Maps in and out: GIS layers, and candidate links between sites."""

__all__: list[str] = []
