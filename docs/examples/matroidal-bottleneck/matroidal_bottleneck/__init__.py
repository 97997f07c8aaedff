import matroidal as mt
from matroidal_bottleneck.formats import DotWriter, HopsReader
from matroidal_bottleneck.problem import Bottleneck, Greedy


@mt.hookimpl
def register_problems():
    return [Bottleneck]


@mt.hookimpl
def register_solvers():
    return [Greedy]


@mt.hookimpl
def register_readers():
    return [HopsReader]


@mt.hookimpl
def register_writers():
    return [DotWriter]
