"""The problems, with their fields and their checks."""
