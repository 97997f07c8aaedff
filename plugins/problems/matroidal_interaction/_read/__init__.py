"""What a user states: the fields that price a pair, and the flags for a table."""
