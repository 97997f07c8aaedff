"""The stated limits on input. Past one, the input is refused before it costs time or memory."""

MAX_ELEMENTS = 20_000_000
"""The most elements of a structure, and the most rows of a file."""
MAX_DIGITS = 1_000
MAX_DENOMINATOR_DIGITS = 3_000
MAX_NESTING = 50
MAX_NESTED_UNIONS = 6  # Each union inside another operation multiplies the work.
MAX_DECLARED = 1_000_000
"""The most elements that a problem's file may declare by their number, with no data for them."""
MAX_FILE_BYTES = 1 << 30
MAX_DEPTH = 120  # Of brackets and tags: structures nested to their own limit stay below it.
MAX_CELLS = 60_000_000
MAX_COLUMNS = 20_000

# Real data packs to a tenth or so, and a bomb to a thousandth.
MAX_EXPANSION = 100
FREE_EXPANSION_BYTES = 16 << 20
