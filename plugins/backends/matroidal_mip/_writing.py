"""A program as an MPS or LP file."""

import os
import tempfile
import warnings
from pathlib import Path

import matroidal as mt
from matroidal_mip._backends.highs import Highs
from matroidal_mip._program import Program

_COMMENT_MARKS = {".mps": "*", ".lp": "\\"}
_COMPLETE = ["Written by matroidal. The model is complete: it has no lazy rows."]
_INCOMPLETE = [
    "Written by matroidal. The model is INCOMPLETE: lazy rows are missing.",
    "Only those found so far are here, so a solution may break others.",
    "The optimum of this file is a lower bound on that of the model.",
]


def write_program(program: Program, path: str | os.PathLike[str], is_complete: bool) -> None:
    """Write all or nothing, below a comment that says whether rows are missing."""
    suffix = Path(path).suffix.lower()
    if suffix not in _COMMENT_MARKS:
        raise mt.InputError(f"{path}: a model is written as .mps or .lp")
    with tempfile.TemporaryDirectory() as folder:
        draft = Path(folder, f"model{suffix}")
        Highs().write(program, draft)
        body = draft.read_bytes()
    with mt.toolkit.atomic_write(path) as file:
        for line in _COMPLETE if is_complete else _INCOMPLETE:
            file.write(f"{_COMMENT_MARKS[suffix]} {line}\n".encode())
        file.write(body)
    if not is_complete:
        message = f"{path} lacks the lazy rows not yet found, so it is a relaxation of the model"
        warnings.warn(message, stacklevel=3)
