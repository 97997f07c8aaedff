"""What `matrix-completion` reads: its flags and its fields."""

import numpy as np

import matroidal as mt
from matroidal import fields

KINDS = ("large", "monotone", "monge", "bottleneck-monge")
FLAGS = (
    mt.Flag("kind", "The structure to reach.", KINDS, required=True),
    mt.Flag("permuted", "Let the rows and the columns be reordered.", "nothing"),
    mt.Flag("binary", "Fill the gaps with 0 and 1 only.", "nothing"),
)


def read_kind(value: object, _: object) -> object:
    if not isinstance(value, str) or value not in KINDS:
        raise fields.unknown("kind", value, KINDS)
    return value


def read_switch(value: object, _: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise mt.InputError(f"expected true or false, not {fields.quoted(value)}")
    return bool(value)
