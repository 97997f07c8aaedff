"""sympy's domains and their members, which arrive as objects and never as text."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

import matroidal as mt
from matroidal.fields import quoted
from matroidal_linear._field import Coefficients, Field
from matroidal_linear._field_names import RATIONALS, extension, named_field


def is_sympy(value: object) -> bool:
    """Whether a value is sympy's, told without importing it."""
    return any(cls.__module__.startswith("sympy.") for cls in type(value).__mro__)


def field_of(domain: Any) -> Field:
    """The field that a domain is, or for ZZ its field of fractions."""
    from sympy.polys.agca.extensions import FiniteExtension
    from sympy.polys.domains.domain import Domain

    if isinstance(domain, FiniteExtension):
        base = field_of(domain.domain)
        return extension(base, _ascending(domain.modulus.rep.to_list()), str(domain.symbol))
    if isinstance(domain, Domain):
        if domain.is_ZZ or domain.is_QQ:
            return RATIONALS
        if domain.is_ZZ_I or domain.is_QQ_I:
            return named_field("QQ(i)")
        if domain.is_AlgebraicField and domain.dom.is_QQ:
            return extension(RATIONALS, _ascending(domain.mod.to_list()), "a")
        if domain.is_FiniteField:
            if (field := named_field(f"GF({domain.mod})")).degree > 1:
                raise mt.InputError(
                    f"sympy's GF({domain.mod}) is the integers modulo {domain.mod}, which are no "
                    f"field; write the text 'GF({domain.mod})'"
                )
            return field
    raise mt.InputError(f"{quoted(domain)} is not QQ, a finite field or a number field")


def domain_for(entries: Iterable[Any]) -> Any:
    """The least domain that holds the irrational numbers among some entries; None if none is."""
    if not (foreign := [entry for entry in entries if is_sympy(entry)]):
        return None
    import sympy

    surds = [e for e in foreign if isinstance(e, sympy.Expr) and e.is_algebraic and not e.is_Number]
    return sympy.construct_domain(surds, extension=True, field=True)[0] if surds else None


def read_member(entry: Any, field: Field, domain: Any) -> Coefficients:
    """The coefficients of a sympy object, in a field that came as a domain or, if None, by name."""
    import sympy
    from sympy.polys.polyerrors import BasePolynomialError

    if domain is None or isinstance(entry, sympy.Number):
        return field.read(str(entry.expand() if isinstance(entry, sympy.Expr) else entry))
    try:
        member = (domain if domain.is_Field else domain.get_field()).convert(entry)
    except (BasePolynomialError, NotImplementedError):
        raise mt.InputError(f"{quoted(entry)} does not lie in {field.name}") from None
    if field.degree == 1:
        descending = [member]
    elif domain.is_ZZ_I or domain.is_QQ_I:
        descending = [member.y, member.x]
    else:
        descending = (member if domain.is_AlgebraicField else member.rep).to_list()
    return field.evaluated(dict(enumerate(_ascending(descending))))


def _ascending(descending: list[Any]) -> list[mt.Exact]:
    return [
        Fraction(int(c.numerator), int(c.denominator)) if hasattr(c, "denominator") else int(c)
        for c in reversed(descending)
    ]
