"""A matrix over a field: how it comes in, how it goes out, and how it looks to the prime field."""

import math
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.fields import listed, located
from matroidal_linear._domains import domain_for, field_of, is_sympy, read_member
from matroidal_linear._field import Field
from matroidal_linear._field_names import RATIONALS, named_field
from matroidal_linear._rows import Integers

MAX_CELLS = 50_000_000
_SHORT = 2**31


@attrs.frozen(eq=False)
class Matrix:
    """Entries of a field, as coefficients in an array of shape (rows, columns, degree)."""

    field: Field
    coefficients: NDArray[Any]

    @classmethod
    def of(cls, matrix: Any, field: Any) -> "Matrix":
        """Read rows, or a numpy, scipy or sympy matrix, over a field's name or sympy domain."""
        with located("field"):
            domain = None if field is None or isinstance(field, str) else field
            known = None if domain is None else field_of(domain)
            known = named_field(field) if isinstance(field, str) else known
        with located("matrix"):
            own = (
                field_of(matrix.domain) if is_sympy(matrix) and hasattr(matrix, "domain") else None
            )
            if own is not None and own != RATIONALS:
                if known not in (None, own):
                    raise mt.InputError(f"it lies over {own.name}, which is not the field")
                known, domain = own, matrix.domain
            cells = _cells(matrix)
            if cells.dtype != object and (known is None or known.degree == 1):
                known = known or RATIONALS
                prime = known.characteristic
                if prime and (cells.min(initial=0) < 0 or cells.max(initial=0) >= prime):
                    cells = cells.astype(np.int64 if prime < 2**63 else object) % prime
                return cls(known, _narrowed(cells)[:, :, None])
            return cls(*_read_entries(cells, known, domain))

    def written(self) -> Any:
        """The rows as a document holds them. There is always one, which tells the width."""
        if not len(self.coefficients):
            return [[0] * self.coefficients.shape[1]]
        if self.field.degree == 1:
            return self.coefficients[:, :, 0]
        return [list(map(self.field.write, row)) for row in self.coefficients.tolist()]

    def over_prime_field(self) -> Integers:
        """Integers, with each entry replaced by the d × d block of multiplying by it.

        Columns are independent over the field exactly when their blocks are over its prime field.
        """
        height, width, degree = self.coefficients.shape
        multiples = [self.coefficients]
        if degree > 1:
            is_short = 0 < self.field.characteristic < _SHORT
            multiples = [self.coefficients.astype(np.int64 if is_short else object)]
        while len(multiples) < degree:
            multiples.append(self.field.times_generator(multiples[-1]))
        blocks = np.stack(multiples, axis=3).transpose(0, 2, 1, 3)
        cells = blocks.reshape(height * degree, width * degree)
        if cells.dtype == object:
            for column in cells.T:
                common = math.lcm(*(entry.denominator for entry in column))
                column[:] = [entry.numerator * (common // entry.denominator) for entry in column]
        return _narrowed(cells)


def _cells(matrix: Any) -> NDArray[Any]:
    """The entries in two dimensions: in an integer type that int64 holds, or else as objects."""
    if (shape := getattr(matrix, "shape", None)) is None:
        return _from_rows(listed(matrix, "rows"))
    if len(shape) != 2:
        raise mt.InputError(f"expected rows and columns, not an array of shape {shape}")
    _require_size(*shape)
    if is_sympy(matrix):
        rows = matrix.to_list() if hasattr(matrix, "to_list") else matrix.tolist()
        return _from_rows(rows).reshape(shape)
    array = np.asarray(matrix.toarray() if hasattr(matrix, "toarray") else matrix)
    if np.can_cast(array.dtype, np.int64):
        return array.view(np.uint8) if array.dtype == bool else array
    if array.dtype.kind == "f" and ((array == np.rint(array)) & (abs(array) < 2**15)).all():
        return array.astype(np.int16)
    return _from_rows(list(array)).reshape(shape)


def _from_rows(given: list[Any]) -> NDArray[Any]:
    rows, types = list[list[Any]](), set[type]()
    for number, row in enumerate(given):
        with located(f"row {number}"):
            rows.append(listed(row, "entries"))
        if (width := len(rows[-1])) != len(rows[0]):
            raise mt.InputError(f"row {number} has {width} entries, but row 0 has {len(rows[0])}")
        _require_size(len(given), width)
        types.update(map(type, rows[-1]))
    shape = len(rows), len(rows[0]) if rows else 0
    if types <= {int, bool, np.int64}:
        try:
            return np.array(rows, dtype=np.int64).reshape(shape)
        except OverflowError:
            pass
    entries = (entry for row in rows for entry in row)
    return np.fromiter(entries, dtype=object, count=math.prod(shape)).reshape(shape)


def _read_entries(
    cells: NDArray[Any], field: Field | None, domain: Any
) -> tuple[Field, NDArray[Any]]:
    """Read each distinct entry once. With no field given, sympy's irrationals settle it."""
    entries, first_at = cells.ravel().tolist(), dict[object, int]()
    # Equal numbers of two types can read differently, since a float counts as it prints.
    keys = (
        (type(entry), entry if isinstance(entry, int | float | str) else id(entry))
        for entry in entries
    )
    firsts = np.fromiter((first_at.setdefault(key, n) for n, key in enumerate(keys)), np.int64)
    distinct, slots = np.unique(firsts, return_inverse=True)
    if field is None:
        domain = domain_for(entries[place] for place in distinct)
        field = RATIONALS if domain is None else field_of(domain)
    _require_size(len(cells), cells.shape[1], field.degree)
    members = np.empty((len(distinct), field.degree), dtype=object)
    for slot, place in enumerate(distinct.tolist()):
        entry = entries[place]
        try:
            members[slot] = (
                read_member(entry, field, domain) if is_sympy(entry) else field.read(entry)
            )
        except mt.InputError as error:
            row, column = divmod(place, cells.shape[1])
            raise mt.InputError(f"row {row}, column {column}: {error}") from None
    return field, _narrowed(members)[slots].reshape(*cells.shape, field.degree)


def _narrowed(numbers: NDArray[Any]) -> NDArray[Any]:
    """A copy in the narrowest signed type that holds the numbers, or as objects if none does."""
    if numbers.dtype == object and set(map(type, numbers.flat)) - {int}:
        return numbers.copy()
    largest = max(int(numbers.max(initial=0)), -int(numbers.min(initial=0)))
    return numbers.astype(np.min_scalar_type(-largest - 1))


def _require_size(height: int, width: int, degree: int = 1) -> None:
    if max(height, 1) * max(width, 1) * degree**2 > MAX_CELLS:
        counted = f", each of which counts as {degree}²," if degree > 1 else ""
        size = f"{height:,} × {width:,} entries{counted}"
        raise mt.InputError(f"{size} are past the limit of {MAX_CELLS:,}")
