"""The counts that a file declares, by which a cut-off file is noticed."""

import re

import matroidal as mt
from matroidal.fields import quoted


def declared_count(text: str, what: str) -> int:
    """The count that some text declares."""
    if not re.fullmatch(r"[0-9]{1,18}", text.strip()):
        raise mt.InputError(f"{what}: {quoted(text.strip())} is not a count")
    return int(text)


def require_count(found: int, declared: int, what: str) -> None:
    """Refuse a file that holds another number of things than it declares."""
    if found != declared:
        question = "; is it cut off?" if found < declared else ""
        raise mt.InputError(f"it declares {declared:,} {what}, but holds {found:,}{question}")
