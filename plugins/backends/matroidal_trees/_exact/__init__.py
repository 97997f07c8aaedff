"""Exact answers for costs of any size, from solves on int64 costs."""
