"""Readers of data files: edge tables, workbooks, and the formats of several fields."""

import matroidal as mt
from matroidal_formats._delimited import Delimited
from matroidal_formats._tntp import Tntp

__all__: list[str] = []


@mt.hookimpl
def register_readers() -> list[type[mt.Reader]]:
    return [Delimited, Tntp]
