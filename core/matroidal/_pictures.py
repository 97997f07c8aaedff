"""What a picture is."""


class Picture:
    """Draws a solution."""

    name: str
