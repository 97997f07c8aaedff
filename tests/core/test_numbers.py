import json
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from matroidal._structures.plain import plain

floats = st.floats(allow_nan=False, allow_infinity=False)
short_decimals = st.builds(
    lambda n, p: float(f"{n}e-{p}"), st.integers(-9999, 9999), st.integers(0, 14)
)
entries = [st.integers(), st.fractions(), floats, short_decimals]
vectors = st.one_of(*map(st.lists, entries), st.lists(st.one_of(entries)))


def values(costs):
    return [Fraction(units, costs.scale.denominator) for units in costs.units.tolist()]


@given(vectors)
def test_a_vector_is_exact_in_and_out(vector):
    costs, true = mt.Costs.of(vector), [Fraction(str(entry)) for entry in vector]
    assert values(costs) == true
    assert list(map(mt.exact, costs.numbers())) == true
    saved = mt.Costs.of(json.loads(json.dumps(plain(costs))))
    assert values(saved) == true
    assert saved.scale.decimal == costs.scale.decimal


@given(vectors, vectors)
def test_aligning_keeps_the_values_and_orders_them(one, other):
    one, other = mt.Costs.of(one), mt.Costs.of(other)
    first, second = mt.align(one, other)
    assert (first.scale, values(first), values(second)) == (
        second.scale,
        values(one),
        values(other),
    )
    assert mt.ascending(first.units).tolist() == sorted(
        range(len(one)), key=values(one).__getitem__
    )
    assert first.total(range(len(one))) == sum(values(one)) * first.scale.denominator


@pytest.mark.parametrize(
    "vector",
    [
        np.array([0.1, 0.2], dtype=np.float32),
        np.array([0.1, 0.2]),
        ["0.1", "1/5"],
        (Decimal("0.1"), np.float64(0.2)),
    ],
)
def test_a_tenth_and_two_tenths_are_three(vector):
    assert sum(values(mt.Costs.of(vector))) == Fraction(3, 10)


@pytest.mark.parametrize("dtype", [np.int8, np.uint8, np.int64, np.uint64])
def test_machine_integers_never_overflow(dtype):
    most = np.iinfo(dtype).max
    assert mt.Costs.of(np.full(3, most, dtype=dtype)).total([0, 1, 2]) == 3 * most


@pytest.mark.parametrize(
    ("entry", "complaint"),
    [
        (None, "a number is missing"),
        (float("nan"), "nan is not a finite number"),
        (float("inf"), "inf is not a finite number"),
        (True, "True is not a number"),
        ("three", "'three' is not a number"),
        ("1/0", "'1/0' divides by zero"),
        ("1e999999999", "a number is past the limit"),
        ("1e" + "9" * 30, "a number is past the limit"),
        pytest.param(10**5000, "a number is past the limit", id="long"),
    ],
)
def test_a_bad_entry_is_named(entry, complaint):
    with pytest.raises(mt.InputError, match=f"entry 1: {complaint}"):
        mt.Costs.of([1, entry])


def test_a_common_denominator_has_a_limit():
    with pytest.raises(mt.InputError, match="common denominator"):
        mt.Costs.of([Fraction(1, n) for n in range(1, 20_000)])


def test_decimals_go_out_as_floats_unless_that_loses_something():
    tenths = mt.Scale(10, decimal=True)
    assert [tenths.objective(3), tenths.objective(30)] == [0.3, 3]
    assert tenths.number(Fraction(1, 3)) == Fraction(1, 30)
    assert tenths.objective(10**31 + 5) == 10**30 + Fraction(1, 2)
    assert mt.Scale(10).objective(3) == Fraction(3, 10)


@pytest.mark.parametrize(
    ("number", "shown"),
    [
        (123456789012.25, "123,456,789,012.25"),
        (0.1 + 0.2, "0.3"),
        (3.33591234567, "3.335912"),
        (98765432.123456, "98,765,432.12"),
        (1000.00000001, "1,000"),
        (-0.123456, "-0.123456"),
        (1.23456789012e-9, "1.234568e-09"),
    ],
)
def test_a_summary_keeps_cents_and_drops_noise(number, shown):
    assert mt.pretty(number) == shown


@pytest.mark.parametrize("text", ["1e-1000", "3.125e-400", "-1.6e-399", "0.12345678901234567891"])
def test_a_long_decimal_is_saved_as_one(text):
    [saved] = mt.Costs.of([text]).written()
    assert Decimal(saved) == Decimal(text)


@given(st.lists(st.floats(allow_nan=False, allow_infinity=False) | st.floats(-1e4, 1e4)))
def test_long_floats_are_read_as_they_print(values):
    costs = mt.Costs.of(np.array([*values, 0.1 + 0.2]))
    printed = [Fraction(repr(value)) for value in [*values, 0.1 + 0.2]]
    assert [Fraction(each, costs.scale.denominator) for each in costs.units.tolist()] == printed
    assert costs.scale.denominator == math.lcm(*(each.denominator for each in printed))


def test_many_floats_of_every_length_are_read_and_shown_as_one_by_one():
    random = np.random.default_rng(1)
    long = random.normal(size=4000) * 10.0 ** random.integers(-8, 14, size=4000)
    short = [float(f"{value:.{10 + n % 7}g}") for n, value in enumerate(long)]
    edges = np.concatenate([2.0 ** np.arange(-25, 45), 10.0 ** np.arange(-8, 14)])
    values = np.concatenate([long, short, edges, np.nextafter(edges, 0), np.nextafter(edges, 1e20)])
    costs = mt.Costs.of(values)
    assert costs.numbers() == values.tolist()
    assert costs.units.tolist() == [costs.scale.units(repr(each)) for each in values.tolist()]
    beside = mt.Costs(costs.units + 1, costs.scale)
    assert beside.numbers() == list(map(costs.scale.number, beside.units))
