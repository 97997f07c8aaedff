"""Compiled algorithms on graphs, one data structure to a module. Most of them load numba."""
