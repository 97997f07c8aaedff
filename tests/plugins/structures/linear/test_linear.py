import random
from fractions import Fraction

import numpy as np
import pytest
import scipy.sparse
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.polys.agca.extensions import FiniteExtension
from sympy.polys.matrices import DomainMatrix

import matroidal as mt
from matroidal.testing import check_matroid
from matroidal_linear import LinearMatroid
from support.strategies import sizes, vectors
from support.structure_checks import assert_is, assert_survives_saving, checked_minor

FANO = [[1, 0, 0, 1, 1, 0, 1], [0, 1, 0, 1, 0, 1, 1], [0, 0, 1, 0, 1, 1, 1]]
a = sympy.Symbol("a")
few = settings(max_examples=settings().max_examples // 5)


def matrices(entries):
    return sizes(6).flatmap(lambda width: st.lists(vectors(entries, width), min_size=1, max_size=4))


def independence(domain, rows):
    """The test of independence by sympy's own elimination."""

    def is_independent(subset):
        columns = [[row[e] for e in subset] for row in rows]
        reduced = DomainMatrix(columns, (len(rows), len(subset)), domain).rref(method="GJ")
        return len(reduced[1]) == len(subset)

    return is_independent


def count_bases(matrix, field=None):
    return len(list(mt.matroid("linear", matrix=matrix, field=field).bases()))


@few
@pytest.mark.parametrize("prime", [2, 3, 17, 257, 65537, 2**32 - 5, 2**61 - 1, 2**127 - 1])
@given(rows=matrices(st.integers(-2, 3)), data=st.data())
def test_prime_fields_agree_with_sympy(prime, rows, data):
    matroid, domain = LinearMatroid(rows, f"GF({prime})"), sympy.GF(prime)
    assert_is(matroid, independence(domain, [list(map(domain, row)) for row in rows]))
    assert isinstance(checked_minor(matroid, data), LinearMatroid)


@given(matrices(st.sampled_from([0, 0, 1, -1, 2, "1/3", 0.1, 2**31, -(2**63), 10**30])), st.data())
def test_the_rationals_agree_with_sympy(rows, data):
    members = [[sympy.QQ(*Fraction(str(e)).as_integer_ratio()) for e in row] for row in rows]
    matroid = LinearMatroid(rows)
    assert_is(matroid, independence(sympy.QQ, members))
    assert isinstance(checked_minor(matroid, data), LinearMatroid)


@few
@pytest.mark.parametrize(
    ("name", "polynomial", "base"),
    [
        ("GF(4)", a**2 + a + 1, sympy.GF(2)),
        ("GF(2^3)", a**3 + a + 1, sympy.GF(2)),
        ("GF(9)", a**2 + 1, sympy.GF(3)),
        ("QQ[a]/(2*a^3 - 1)", 2 * a**3 - 1, sympy.QQ),
    ],
)
@given(rows=matrices(st.sampled_from([0, 1, -1, a, a + 1, a**2, -(a**5)])), data=st.data())
def test_extensions_agree_with_sympy(name, polynomial, base, rows, data):
    domain = FiniteExtension(sympy.Poly(polynomial, a, domain=base))
    members = [[domain.convert(entry) for entry in row] for row in rows]
    matroid = LinearMatroid([list(map(str, row)) for row in rows], name)
    assert_is(matroid, independence(domain, members))
    assert LinearMatroid(members, domain).to_dict() == matroid.to_dict()
    checked_minor(matroid, data)


@pytest.mark.parametrize(
    ("field", "density"),
    [("GF(2)", 0.15), ("GF(2)", 0.5), ("GF(4)", 0.3), ("GF(5)", 0.3), ("QQ", 0.3)],
)
def test_wider_matrices_with_a_dependent_row(field, density):
    rng = random.Random(field)
    rows = [[int(rng.random() < density) for _ in range(70)] for _ in range(6)]
    check_matroid(LinearMatroid([*rows, rows[0]], field))


def test_a_determinant_that_vanishes_only_modulo_the_trial_prime():
    assert LinearMatroid(np.diag([1] * 15 + [65_521])).rank() == 16
    assert LinearMatroid(np.ones((16, 16)) - 16 * np.eye(16)).rank() == 15


def test_words_give_way_to_long_integers():
    hilbert = [[Fraction(1, i + j + 1) for j in range(16)] for i in range(14)]
    matroid = LinearMatroid(hilbert)
    assert matroid.fundamental_circuit(range(14), 15) == {*range(14), 15}


@pytest.mark.parametrize(
    ("field", "count"),
    [("GF(2)", 28), ("GF(4)", 28), ("GF(2**8)", 28), ("QQ", 29), (None, 29), ("GF(3)", 29)],
)
def test_the_fano_matrix(field, count):
    assert count_bases(FANO, field) == count


def test_gf4_has_the_hexacode_and_a_line_of_five_points():
    rows = [[1, 0, 0, 1, "a", "a"], [0, 1, 0, "a", 1, "a"], [0, 0, 1, "a", "a", 1]]
    assert count_bases(rows, "GF(4)") == 20
    assert count_bases([[1, 0, 1, 1, 1], [0, 1, 1, "a", "a^2"]], "GF(4)") == 10


@pytest.mark.parametrize(
    "given",
    [
        np.array(FANO, dtype=bool),
        np.array(FANO, dtype=np.uint64),
        np.array(FANO, dtype=np.float32) * 3,
        np.array(FANO, dtype=np.int8) * -127,
        np.asfortranarray(FANO),
        scipy.sparse.csr_array(FANO),
        scipy.sparse.coo_matrix(FANO),
        sympy.Matrix(FANO) / 3,
        sympy.SparseMatrix(FANO),
        DomainMatrix.from_list(FANO, sympy.ZZ),
        DomainMatrix.from_list(FANO, sympy.QQ),
    ],
    ids=lambda given: f"{type(given).__name__}-{getattr(given, 'dtype', '')}",
)
def test_matrices_of_other_libraries(given):
    counts = [count_bases(given, field) for field in (None, "GF(2)", sympy.GF(2), sympy.QQ)]
    assert counts == [29, 28, 28, 29]


def test_a_domain_matrix_brings_its_field():
    matrix = DomainMatrix.from_list(FANO, sympy.GF(2))
    assert count_bases(matrix) == count_bases(matrix, "GF(2)") == 28
    with pytest.raises(mt.InputError, match=r"it lies over GF\(2\)"):
        LinearMatroid(matrix, "QQ")


ROOT, GOLDEN = sympy.sqrt(2), (1 + sympy.sqrt(5)) / 2


@pytest.mark.parametrize(
    ("matrix", "field"),
    [
        ([[1, "sqrt(2)", 1], ["sqrt(2)", 2, "7/5"]], "QQ(sqrt(2))"),
        ([[1, "i", 1], ["I", -1, 1]], "QQ(i)"),
        ([[1, "1/2 + sqrt(5)/2", 0], ["1/2*sqrt(5) - 0.5", 1, 1]], "QQ<sqrt(5)>"),
        ([[1, "x", 1], ["x^2", 2, 1]], "QQ[x]/(x**3 - 2)"),
        ([[1, ROOT, 1], [ROOT, 2, 1]], "QQ(sqrt(2))"),
        ([[1, ROOT, 1], [ROOT, 2, 1]], sympy.QQ.algebraic_field(ROOT)),
        (sympy.Matrix([[1, GOLDEN, 1], [GOLDEN, GOLDEN + 1, 1]]), None),
        (sympy.Matrix([[ROOT, sympy.sqrt(6), 1], [1, sympy.sqrt(3), 1]]), None),
        (sympy.Matrix([[1, sympy.I, 1], [sympy.I, -1, sympy.Rational(1, 2)]]), None),
        (DomainMatrix.from_Matrix(sympy.Matrix([[1, sympy.I, 1], [sympy.I, -1, 1]])), None),
        (DomainMatrix.from_list_sympy(2, 3, [[1, ROOT, 1], [ROOT, 2, 1]], extension=True), None),
        ([[0.1, 0.3, 1], [1, 3, 1]], None),
        (np.array([[0.1, 0.3, 1], [1, 3, 1]], dtype=np.float32), None),
        ([["1/2", 1, 1], [1, 2, 1]], "GF(7)"),
        ([[1, "a", 1], ["a^255", "a^256", 0]], "GF(256)"),
        ([[1, "a", 1], ["a", "a^2", 0]], f"GF({2**61 - 1}^2)"),
    ],
)
def test_the_first_two_columns_are_parallel(matrix, field):
    matroid = LinearMatroid(matrix, field)
    assert list(matroid.circuits()) == [{0, 1}]
    assert_survives_saving(matroid)


def test_the_field_shows_its_polynomial():
    names = [LinearMatroid([], f"GF({order})").field for order in (7, 8, 256)]
    assert names == ["GF(7)", "GF(2)[a]/(a^3+a+1)", "GF(2)[a]/(a^8+a^4+a^3+a+1)"]


def test_the_matrix_is_copied():
    matrix = np.eye(2, dtype=np.int8)
    matroid = LinearMatroid(matrix, "GF(2)", labels=["x", "y"])
    matrix[:] = 0
    assert matroid.coloops() == {"x", "y"}
    assert matroid.to_dict()["matrix"] == [[1, 0], [0, 1]]


@pytest.mark.parametrize(
    ("field", "message"),
    [
        ("GF(6)", r"no field GF\(6\): 6 is not a power of a prime"),
        ("GF(1)", "not a power of a prime"),
        ("GF(0)", "not a power of a prime"),
        ("GF(2^0)", "not a power of a prime"),
        (f"GF({(2**61 - 1) * (2**31 - 1)})", "not a power of a prime"),
        (sympy.GF(6), "not a power of a prime"),
        (sympy.GF(4), "the integers modulo 4, which are no field"),
        (sympy.RR, "is not QQ, a finite field or a number field"),
        (2, "is not QQ, a finite field or a number field"),
        ("RR", "names no field"),
        ("1+1", "names no field"),
        ("QQ(sqrt(4))", "is rational"),
        ("QQ[x]/(x^2-1)", "has a factor over QQ"),
        ("GF(2)[x]/(x^2+1)", r"has a factor over GF\(2\)"),
        ("GF(2)[x]/(2*x^2)", "degree of at least 2"),
        ("GF(4)[x]/(x^2+x+1)", "can be extended"),
        ("GF(2^99999999999)", "past the limit"),
        (f"GF({2**100})", "past the limit"),
        (f"GF({10**500})", "past the limit"),
        ("QQ[x]/(x^99999999-2)", "past the limit"),
        ("QQ[x]/(x^40-2)", "past the limit"),
    ],
)
def test_bad_fields(field, message):
    with pytest.raises(mt.InputError, match=f"field: .*{message}"):
        mt.matroid("linear", matrix=FANO, field=field)


@pytest.mark.parametrize(
    ("matrix", "field", "message"),
    [
        ([[1, 0], [1]], None, "row 1 has 1 entries, but row 0 has 2"),
        ([1, 0], None, "row 0: expected a list"),
        ("matrix", None, "expected a list of rows"),
        (np.zeros(3), None, "expected rows and columns"),
        ([[1, None]], None, "row 0, column 1: a number is missing"),
        ([[1, [2]]], None, "row 0, column 1: .* is not a number"),
        (np.array([[1, np.nan]]), None, "column 1: nan is not a finite number"),
        (np.array([[1, np.inf]]), None, "column 1: inf is not a finite number"),
        ([[1, "a"]], "GF(7)", "'a' is not a number"),
        ([[1, "1/7"]], "GF(7)", r"divides by zero in GF\(7\)"),
        ([[2]], "GF(4)", "2 is ambiguous"),
        ([["b"]], "GF(4)", "'b' is no polynomial in a"),
        ([["1 1"]], "GF(4)", "is no polynomial"),
        ([["a a"]], "GF(4)", "is no polynomial"),
        ([[""]], "GF(4)", "is no polynomial"),
        ([["a/0"]], "GF(4)", "divides by zero"),
        ([["a^99999999999"]], "GF(4)", "past the limit"),
        (sympy.Matrix([[a]]), None, "'a' is not a number"),
        (sympy.Matrix([[sympy.pi]]), None, "'pi' is not a number"),
        ([[sympy.sqrt(3)]], sympy.QQ.algebraic_field(ROOT), "does not lie in"),
        (scipy.sparse.coo_array((10**6, 10**6)), None, "past the limit"),
        (np.zeros((200, 200), dtype=int), "GF(2^64)", "past the limit"),
    ],
)
def test_bad_matrices(matrix, field, message):
    with pytest.raises(mt.InputError, match=f"matrix: .*{message}"):
        mt.matroid("linear", matrix=matrix, field=field)
