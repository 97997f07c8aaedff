import csv
import gzip
import io
import unicodedata
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt

CLEAN = "from,to,build,later\nZürich,Bern,1234.5,2\nBern,NA,0,1500\nNA,007,-3.25,7\n"
LINKS = [("Zürich", "Bern", 1234.5, 2), ("Bern", "NA", 0, 1500), ("NA", "007", -3.25, 7)]
GERMAN = CLEAN.replace(",", ";").replace(".", ",")

AS_PEOPLE_SAVE_IT = {
    "clean": CLEAN,
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "cp1252": CLEAN.encode("cp1252"),
    "gzip": gzip.compress(CLEAN.encode("utf-16")),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "   "),
    "numpy header": "# " + CLEAN.replace(",", " "),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "sep line": "sep=;\n" + GERMAN,
    "thousands points": GERMAN.replace("1234", "1.234").replace("1500", "1.500"),
    "thousands spaces": GERMAN.replace("1234", "1\u202f234").replace("1500", "1\u00a0500"),
    "thousands commas": CLEAN.replace("1234.5", '"1,234.5"').replace("1500", '"1,500"'),
    "swiss thousands": CLEAN.replace("1234", "1'234"),
    "currency and minus": CLEAN.replace("1234.5", "€1234.5").replace("-", "−"),
    "title": "Links from A to B, 2024\n\nExported by,Ann\n" + CLEAN,
    "title over semicolons": "Links, old, and new, all\n" + GERMAN,
    "group names": "Ends,,Costs,\n" + CLEAN,
    "empty rows": ",,,\n" + CLEAN.replace("\n", "\n\n , ,,\n"),
    "empty columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "header spelling": CLEAN.replace("from,to,build,later", " From ,TO, Build,LATER "),
    "spaces around names": CLEAN.replace(",Bern", ", Bern\u00a0"),
    "spaces around quotes": CLEAN.replace(",Bern", ', "Bern" '),
}


@pytest.mark.parametrize("style", AS_PEOPLE_SAVE_IT)
def test_a_file_as_people_save_it_reads_like_a_clean_one(links, style):
    assert links(AS_PEOPLE_SAVE_IT[style], "build", "later") == LINKS


@pytest.mark.parametrize(
    "header",
    [
        "u,v",
        "Source,Target",
        "bus0,bus1",
        "FromNodeId,ToNodeId",
        "Stop from (A),Stop to (B)",
        "a,b",
    ],
)
def test_ends_are_known_by_their_usual_names(links, header):
    assert links(f"name,{header},cost\nx,u,v,5\n", "cost") == [("u", "v", 5)]


def test_other_ends_must_be_named(links):
    text = "Survey\nleft,right,cost\nu,v,5\n"
    with pytest.raises(mt.InputError, match=r"'left', 'right'.*ends="):
        links(text)
    assert links(text, "cost", ends=("Left", "right")) == [("u", "v", 5)]
    with pytest.raises(mt.InputError, match=r"may be 'from' and 'to' or 'source'.*ends="):
        links("from,to,source,target\n1,2,3,4\n1,3,3,5\n2,3,3,4\n")


def test_years_are_names_in_a_header_but_a_row_of_numbers_is_no_header(links):
    assert links("from,to,2025,2030\n1,2,3,4\n", "2030") == [("1", "2", 4)]
    assert links("1 2 0.5\n2 3 7\n", "3", name="edges.txt") == [("1", "2", 0.5), ("2", "3", 7)]


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ('from,to,cost\na,b,"1,234"\n', 1234, 1.234),
        ("from;to;cost\na;b;1,234\n", 1234, 1.234),
        ("from;to;cost\na;b;1.234\n", 1.234, 1234),
        ("from;to;cost;lat\na;b;1,234;48.1\n", 1234, 1.234),
    ],
)
def test_an_ambiguous_number_names_the_flag_that_settles_it(links, text, point, comma):
    with pytest.raises(mt.InputError, match=r"row 2, column 'cost'.*ambiguous.*decimal='comma'"):
        links(text, "cost")
    assert links(text, "cost", decimal="point") == [("a", "b", point)]
    assert links(text, "cost", decimal=",") == [("a", "b", comma)]


def test_a_list_in_another_column_does_not_turn_points_into_thousands(links):
    assert links('from,to,cost,fails\na,b,1.234,"1,2"\n', "cost") == [("a", "b", 1.234)]


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,b,1,2\n\nb,c,,2", "row 4, column 'cost': the cell is empty"),
        ("a,b", "row 2, column 'cost': the cell is empty"),
        ('"a\nz",b,1,2\nb,c,nan,2', "row 4, column 'cost': 'nan' is not a number"),
        ("a,b,1_000,2", "'1_000' is not a number"),
        ("a,b,2²,2", "'2²' is not a number"),
        ('a,b,"1,23,4.5",2', "is not a number"),
        ("a,b,1e999999999,2", "row 2, column 'cost': a number is past the limit"),
        (f"a,b,{'9' * 5000},2", "past the limit of 1,000 digits"),
        ('a,b,1.5,2\nb,c,"2,5",2', "row 3.*another decimal mark"),
        ("a,b,$1,2\nb,c,€2,2", "row 3.*mixes"),
        ("a,b,1,2\nTotal,,1,2", "row 3, column 'to'.*totals"),
        ("a,b,1,234,2", "row 2 has 5 cells, but the header has 4"),
        ("a,b,1,\nb,c,1,234,", "row 3 has 5 cells"),
        ('a,b,1,"x\nb,c,1,2', "row 2: a quote is not closed"),
    ],
)
def test_a_bad_cell_is_named(links, rows, message):
    with pytest.raises(mt.InputError, match=f"links.csv.*{message}"):
        links(f"from,to,cost,other\n{rows}\n", "cost")


def test_only_a_wanted_column_must_be_unique(links):
    text = "from,to,cost,cost ,C,c\na,b,1,2,3,4\n"
    assert links(text, "C", "c") == [("a", "b", 3, 4)]
    with pytest.raises(mt.InputError, match="'cost' occurs twice, as columns 3 and 4"):
        links(text, "cost")
    with pytest.raises(mt.InputError, match="did you mean 'from'"):
        links(text, "form")


def test_a_code_page_is_assumed_aloud_or_asked_for(saved, links):
    assert "encoding=" in mt.read(saved(CLEAN.encode("cp1252"))).notes[0]
    russian = "from,to\nМосква,Тверь\n".encode("cp1251")
    for unclear in russian, CLEAN.encode() + b"\xe9,a,1,1":
        with pytest.raises(mt.InputError, match=r"line \d.*encoding="):
            links(unclear)
    assert links(russian, encoding="cp1251") == [("Москва", "Тверь")]
    for wrong in "klingon", "hex", "punycode", "IDNA", "unicode_escape":
        with pytest.raises(mt.InputError, match="unknown encoding"):
            links(russian, encoding=wrong)


def test_a_bare_grid_keeps_its_gaps(saved):
    table = mt.read(saved("\n1,5;;3\n\n;NaN;2\n;;\n\n"), header=False)
    columns = [table.optional_numbers(name) for name in table.header]
    assert columns == [[1.5, None, None, None], [None] * 4, [3, None, 2, None]]
    with pytest.raises(mt.InputError, match="row 2 has 2 cells, but row 1 has 3"):
        mt.read(saved("1,2,3\n4,5\n"), header=False)


def test_a_cell_may_be_longer_than_the_csv_module_allows(links):
    limit = csv.field_size_limit()
    assert links(f'from,to,shape\na,b,"{"1 2, " * limit}"\n') == [("a", "b")]
    assert csv.field_size_limit() == limit


names = st.text('ab7 ,;"\t\né=-', min_size=1, max_size=4).map("x{}y".format)
decimals = st.builds("{}.{}".format, st.integers(-(10**20), 10**20), st.integers(0, 99))
exponents = st.builds("{}e{}".format, st.integers(-999, 999), st.integers(-120, 120))
numbers = st.integers(-999, 999).map(str) | st.floats(-9, 9).map("{:.2f}".format)


@given(
    st.lists(st.tuples(names, names, numbers | decimals | exponents), min_size=1, max_size=6),
    st.sampled_from([",.", ";.", ";,", "\t,", ",,"]),
)
def test_what_the_csv_module_writes_is_read_exactly(tmp_path_factory, rows, marks):
    text = io.StringIO()
    written = [(u, v, cost.replace(".", marks[1])) for u, v, cost in rows]
    csv.writer(text, delimiter=marks[0]).writerows([("from", "to", "cost"), *written])
    path = tmp_path_factory.getbasetemp() / "written.csv"
    path.write_bytes(text.getvalue().encode())
    table = mt.read(path)
    costs = table.numbers("cost")
    values = [Fraction(unit, costs.scale.denominator) for unit in costs.units.tolist()]
    assert values == [Fraction(cost) for _, _, cost in rows]
    assert table.network().fields()["edges"] == [[u, v] for u, v, _ in rows]
