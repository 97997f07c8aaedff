"""An option of the command line, as a problem or the reading of files declares it."""

from typing import Literal

import attrs


@attrs.frozen
class Flag:
    """An option of `matroidal solve PROBLEM TABLE`, which `from_table` receives as a keyword.

    Attributes:
        name: The keyword. `first_cost` is `--first-cost`, and `k` is `-k`.
        help: One sentence for `--help`.
        takes: What follows the flag: a kind of value, or a tuple of choices. A `number` arrives
            as the text that was typed, which every field reads exactly.
        required: Whether the flag must be given. If not, its keyword may be absent.
        repeats: Whether it may be given several times, to make a tuple.

    Examples:
        >>> Flag("max_length", "The longest link to allow.", "number").required
        False
    """

    name: str
    help: str
    takes: Literal["column", "integer", "number", "text", "file", "nothing"] | tuple[str, ...] = (
        "column"
    )
    required: bool = False
    repeats: bool = False
