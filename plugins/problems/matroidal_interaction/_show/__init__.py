"""Solutions for a person: summaries, roles and tables."""
