"""The master problem: the search for the first-stage base X."""
