"""Errors, limits, exact numbers and labels: what every other layer stands on."""
