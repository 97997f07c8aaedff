"""Readers of data files: edge tables, workbooks, and the formats of several fields."""

import matroidal as mt
from matroidal_formats._csv_writer import CsvWriter
from matroidal_formats._delimited import Delimited
from matroidal_formats._dimacs import Dimacs
from matroidal_formats._geojson import GeoJson
from matroidal_formats._gml import Gml
from matroidal_formats._graphml import GraphMl
from matroidal_formats._steinlib import SteinLib
from matroidal_formats._tntp import Tntp
from matroidal_formats._tsplib import TspLib
from matroidal_formats._workbook import Workbook

__all__: list[str] = []


@mt.hookimpl
def register_readers() -> list[type[mt.Reader]]:
    return [Delimited, Workbook, Tntp, TspLib, Gml, GraphMl, GeoJson, SteinLib, Dimacs]


@mt.hookimpl
def register_writers() -> list[type[mt.Writer]]:
    return [CsvWriter]
