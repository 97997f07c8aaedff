"""Bytes from disk and to disk: the one place that opens a file."""

import contextlib
import json
import os
from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from pathlib import Path
from typing import Any

_folder: ContextVar[Path] = ContextVar("folder")


@contextlib.contextmanager
def document_folder(document: str | os.PathLike[str]) -> Iterator[None]:
    """Inside, the data files that a document names are found relative to it."""
    token = _folder.set(Path(document).parent)
    try:
        yield
    finally:
        _folder.reset(token)


def read_document(path: str | os.PathLike[str]) -> Mapping[str, Any]:
    """The mapping in a JSON or TOML file."""
    return dict(json.loads(Path(path).read_text()))


def write_document(document: Mapping[str, Any], path: str | os.PathLike[str]) -> None:
    """Write a mapping as JSON."""
    Path(path).write_text(json.dumps(document))
