"""A plan as one interactive page, which needs no network and no Python to open."""

import matroidal as mt
from matroidal_report._page import HtmlWriter, Page

__all__ = ["Page"]


@mt.hookimpl
def register_writers() -> list[type[mt.Writer]]:
    return [HtmlWriter]
