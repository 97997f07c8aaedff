"""The stated limits on input. Past one, the input is refused before it costs time or memory."""

MAX_ELEMENTS = 20_000_000
MAX_DIGITS = 1_000
MAX_DENOMINATOR_DIGITS = 3_000
MAX_NESTING = 50
MAX_FILE_BYTES = 1 << 30
