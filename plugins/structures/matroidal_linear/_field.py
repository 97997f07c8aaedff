"""A field, as the polynomials over GF(p) or the rationals modulo an irreducible one."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any

import attrs
import numpy as np
from numpy.typing import NDArray

import matroidal as mt
from matroidal.fields import quoted
from matroidal_linear._polynomials import read_polynomial, write_polynomial

Coefficients = Sequence[mt.Exact]

_HIGHEST_FINITE_POWER = 2**16
_HIGHEST_RATIONAL_POWER = 100


@attrs.frozen(slots=False)
class Field:
    """A field whose members are polynomials in a generator, each with `degree` coefficients.

    Attributes:
        name: Text that names it again.
        characteristic: A prime, or 0.
        modulus: The generator's monic minimal polynomial: constant first, leading 1 left out.
        generator: How entries write the generator.
    """

    name: str = attrs.field(eq=False)
    characteristic: int
    modulus: tuple[mt.Exact, ...] = (0,)
    generator: str = attrs.field(default="a", eq=False)

    @property
    def degree(self) -> int:
        """The dimension over the prime field."""
        return len(self.modulus)

    def reduced(self, number: mt.Exact) -> mt.Exact:
        """A rational number as a member of the prime field."""
        if not (prime := self.characteristic):
            return number
        if number.denominator % prime == 0:
            raise mt.InputError(f"{quoted(str(number))} divides by zero in {self.name}")
        return number.numerator * pow(number.denominator, -1, prime) % prime

    def read(self, entry: object) -> Coefficients:
        """The coefficients of a number, or of a polynomial in text."""
        if self.degree == 1:
            return [self.reduced(mt.exact(entry))]
        if isinstance(entry, str):
            highest = _HIGHEST_FINITE_POWER if self.characteristic else _HIGHEST_RATIONAL_POWER
            terms = read_polynomial(entry, self.generator, highest)
        else:
            terms = {0: mt.exact(entry)}
        # Some software takes 2 in GF(4) for 1 + 1, and some for the generator.
        prime = self.characteristic
        if prime and set(terms) == {0} and not -prime < terms[0] < prime:
            raise mt.InputError(
                f"{quoted(entry)} is ambiguous in {self.name}: write a number below "
                f"{prime}, or a polynomial such as '{self.generator}+1'"
            )
        return self.evaluated(terms)

    def evaluated(self, terms: Mapping[int, mt.Exact]) -> Coefficients:
        """The member that has these coefficients of any powers of the generator."""
        while len(self._powers) <= max(terms, default=0):
            self._powers.append(self.times_generator(self._powers[-1]))
        total = 0 * self._powers[0] + sum(self._powers[n] * c for n, c in terms.items())
        return [self.reduced(mt.exact(coefficient)) for coefficient in total]

    def write(self, coefficients: Coefficients) -> mt.Exact | str:
        """A member as a document holds it."""
        is_constant = not any(coefficients[1:])
        return coefficients[0] if is_constant else write_polynomial(coefficients, self.generator)

    def times_generator(self, members: NDArray[Any]) -> NDArray[Any]:
        """The product of the generator with members whose coefficients lie along the last axis."""
        product = -members[..., -1:] * np.array(self.modulus, dtype=members.dtype)
        product[..., 1:] += members[..., :-1]
        return np.asarray(product % self.characteristic if self.characteristic else product)

    @cached_property
    def _powers(self) -> list[NDArray[Any]]:
        return [np.array([1] + [0] * (self.degree - 1), dtype=object)]


def monic(coefficients: Coefficients, base: Field) -> tuple[mt.Exact, ...]:
    """The `modulus` of a polynomial over a prime field, whose constant is given first."""
    reduced = [base.reduced(coefficient) for coefficient in coefficients]
    while reduced and not reduced[-1]:
        reduced.pop()
    return tuple(base.reduced(mt.exact(Fraction(each) / reduced[-1])) for each in reduced[:-1])
