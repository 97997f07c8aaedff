"""Fields by their names. The text is matched against a few forms, and never evaluated."""

import math
import re
from itertools import product

import matroidal as mt
from matroidal.fields import quoted
from matroidal_linear._field import Coefficients, Field, monic
from matroidal_linear._polynomials import read_polynomial, write_polynomial

RATIONALS = Field("QQ", 0)

_ORDER_BITS = 256
_FINITE_DEGREE = 64
_RATIONAL_DEGREE = 16
_LONGEST_NAME = 2_000
_TRIAL_DIVISORS = 2**16


def named_field(name: str) -> Field:
    """The field of `QQ`, `GF(7)`, `GF(2^3)`, `GF(8)`, `QQ(sqrt(2))`, `QQ(i)` or `K[x]/(x^2+1)`."""
    if len(name) > _LONGEST_NAME:
        raise mt.InputError(f"the name is past the limit of {_LONGEST_NAME:,} characters")
    text = name.strip()
    if text in ("QQ", "Q"):
        return RATIONALS
    if match := re.fullmatch(r"GF\( *([0-9]+) *(?:(?:\^|\*\*) *([0-9]+) *)?\)", text):
        return _finite_field(int(match[1]), int(match[2] or 1))
    if re.fullmatch(r"QQ?(\([iI]\)|<I>|_I)", text):
        return Field("QQ(i)", 0, (1, 0), "i")
    if match := re.fullmatch(r"QQ?(?:\((sqrt\(-?[0-9]+\))\)|<(sqrt\(-?[0-9]+\))>)", text):
        root = match[1] or match[2]
        if (square := int(root[5:-1])) >= 0 and math.isqrt(square) ** 2 == square:
            raise mt.InputError(f"{quoted(root)} is rational: the field is 'QQ'")
        return Field(f"QQ({root})", 0, (-square, 0), root)
    if match := re.fullmatch(r"(QQ?|GF\([0-9]+\)) *\[([A-Za-z]+)\] */ *\((.*)\)", text):
        terms = read_polynomial(match[3], match[2], _FINITE_DEGREE)
        coefficients = [terms.get(power, 0) for power in range(max(terms) + 1)]
        return extension(named_field(match[1]), coefficients, match[2])
    raise mt.InputError(
        f"{quoted(name)} names no field; write it as 'QQ', 'GF(7)', 'GF(2^3)', 'QQ(sqrt(2))', "
        "'QQ(i)', 'QQ[a]/(a^3-2)' or 'GF(2)[a]/(a^3+a+1)'"
    )


def extension(base: Field, polynomial: Coefficients, generator: str) -> Field:
    """A prime field with a root of an irreducible polynomial, whose constant is given first."""
    if base.degree > 1:
        raise mt.InputError(f"only QQ and GF(p) for a prime p can be extended, not {base.name}")
    modulus = monic(polynomial, base)
    _require_size(base.characteristic, len(modulus))
    text = write_polynomial([*modulus, 1], generator)
    if len(modulus) < 2:
        raise mt.InputError("the polynomial of an extension needs a degree of at least 2")
    if not _is_irreducible(modulus, base.characteristic):
        raise mt.InputError(f"{quoted(text)} has a factor over {base.name}, so it gives no field")
    return Field(f"{base.name}[{generator}]/({text})", base.characteristic, modulus, generator)


def _finite_field(number: int, exponent: int) -> Field:
    _require_size(max(number, 2), exponent)
    prime, degree = _prime_power(number**exponent)
    base = Field(f"GF({prime})", prime)
    if degree == 1:
        return base
    _require_size(prime, degree)
    # Small coefficients first: over a large prime, every aⁿ + c may have a factor.
    candidates = (
        digits[::-1]
        for largest in range(1, prime)
        for digits in product(range(largest + 1), repeat=degree)
        if digits[-1] and largest in digits
    )
    modulus = next(each for each in candidates if _is_irreducible(each, prime))
    return extension(base, [*modulus, 1], "a")


def _prime_power(order: int) -> tuple[int, int]:
    divisors = range(2, min(math.isqrt(order), _TRIAL_DIVISORS) + 1)
    prime = next((divisor for divisor in divisors if order % divisor == 0), order)
    if prime > _TRIAL_DIVISORS**2:
        import sympy

        prime = int((sympy.perfect_power(order) or [order])[0])
        prime = prime if sympy.isprime(prime) else 0
    if prime < 2 or prime ** (degree := round(math.log(order, prime))) != order:
        raise mt.InputError(f"there is no field GF({order}): {order} is not a power of a prime")
    return prime, degree


def _require_size(characteristic: int, degree: int) -> None:
    if degree > (limit := _FINITE_DEGREE if characteristic else _RATIONAL_DEGREE):
        raise mt.InputError(f"the degree of the field is past the limit of {limit}")
    if characteristic**degree > 2**_ORDER_BITS:
        raise mt.InputError(f"the order of the field is past the limit of 2^{_ORDER_BITS}")


def _is_irreducible(modulus: Coefficients, characteristic: int) -> bool:
    import sympy
    from sympy.polys.galoistools import gf_irred_p_ben_or

    descending = [1, *reversed(modulus)]
    if characteristic:
        return bool(gf_irred_p_ben_or(list(map(sympy.ZZ, descending)), characteristic, sympy.ZZ))
    return bool(sympy.Poly(descending, sympy.Dummy(), domain=sympy.QQ).is_irreducible)
