"""Any bytes give a table or an InputError, and a few bytes never ask for much memory."""

import contextlib
import gzip
import io
import re
import struct
import tracemalloc
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st

import matroidal as mt
from support import sample_files as samples

BOOK = samples.workbook(Links=[["from", "to", "cost"], ["a", "b", 1.5], ["b", "c", 2]])
SHEET = "xl/worksheets/sheet2.xml"
SAMPLES = {
    "a.csv": 'Title\nfrom,to,cost,x,y\na,b,"1,234.5",1,2\nb,a,2,3,4\n',
    "a.txt": "from;to;cost\n1;2;1,5\n2;1;2\n",
    "a.tntp": samples.TNTP,
    "a.tsp": samples.TSPLIB,
    "b.tsp": samples.EXPLICIT,
    "a.gml": samples.GML,
    "a.graphml": samples.GRAPHML,
    "a.geojson": samples.GEOJSON,
    "a.stp": samples.STEINLIB,
    "a.gr": samples.DIMACS,
    "a.net": samples.PAJEK,
    "a.gexf": samples.GEXF,
    "a.mtx": samples.MATRIX_MARKET,
    "a.json": samples.NODE_LINK,
    "a.m": samples.MATPOWER,
    "a.edges": "# roads\n1 2 {'weight': 3, 'name': 'a'}\n2 3 {}\n",
    "b.txt": "% roads\n# from to cost\n1 2 3\n#2 3 4\n3 1 5 # new\n",
    "matrix.csv": ",A,B,C\nA,0,3,5\nB,3,0,4\nC,5,4,0\n",
    "sites.csv": "name,lon,lat\na,0,0\nb,3,0\nc,3,4\nd,1,1\ne,170,-5\n",
    "wkt.csv": 'c,wkt\n1,"SRID=3857;LINESTRING (0 0, 4 0)"\n'
    '2,"MULTILINESTRING ((2 0, 2 2), (3 3, 2 2))"\n',
}
DOCUMENTS = {
    "p.json": '{"problem": "min-base", "cost": [1, 2.5], '
    '"matroid": {"type": "graphic", "edges": [[1, 2], ["a", 2]]}}',
    "p.toml": 'problem = "min-base"\ncost = [1, 2.5]\n'
    '[matroid]\ntype = "uniform"\nsize = 2\nrank = 1\n',
}
PIECES = [
    *["", " ", "\n", "\t", "\r", "\0", "\ufeff", "é", "²", "٣", "\u00a0", "&#0;", "\\ud800"],
    *['"', "'", ",", ";", ".", "[", "]", "{", "}", "<", ">", "~", "#", ":", "-", "[]", "{}"],
    *["0", "-1", "1/0", "nan", "inf", "null", "true", "1e400", "1e-400", "1e999999999", "9" * 30],
]
OPTIONS = [
    {},
    {"header": False},
    {"merge_by": "mean"},
    {"decimal": "comma"},
    {"delimiter": "space"},
    {"no_header": True},
    {"split_lines": True, "snap": 1},
]


@st.composite
def damaged(draw, text):
    """Some text with a few of its words replaced, moved or cut off."""
    words = re.findall(r"\w+|\W", text)
    pieces = st.sampled_from(PIECES) | st.sampled_from(words) | st.text(max_size=3)
    for _ in range(draw(st.integers(1, 4))):
        start = draw(st.integers(0, len(words)))
        words[start : start + draw(st.sampled_from([0, 1, 1, 1, 2, 9, 999]))] = [draw(pieces)]
    return "".join(words).encode()


def use_in_every_way(path, **options):
    try:
        table = mt.read(path, **options)
    except mt.InputError as error:
        assert path.name in str(error)
        return
    assert len(table.cells) == len(table.header)
    assert all(len(cells) == len(table) for cells in table.cells)
    table.write(path.with_name("written.csv"))
    for name in table.header:
        for use in table.numbers, table.optional_numbers:
            with contextlib.suppress(mt.InputError):
                assert len(use(name)) == len(table)
    with contextlib.suppress(mt.InputError):
        network = table.network()
        assert network.ends.shape == (len(network.table), 2)


def repacked(changes):
    """The workbook with some parts changed or added, each by a function of its text."""
    old, data = zipfile.ZipFile(io.BytesIO(BOOK)), io.BytesIO()
    parts = {name: old.read(name).decode() for name in old.namelist()}
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as new:
        for name in parts | changes:
            new.writestr(name, changes.get(name, str)(parts.get(name, "")))
    return data.getvalue()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAMPLES)
@given(data=st.data())
def test_a_damaged_file_gives_a_table_or_an_input_error(tmp_path_factory, name, data):
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(data.draw(damaged(SAMPLES[name]) | st.binary(max_size=20)))
    options = st.sampled_from([*OPTIONS, {"join": path}, {"nodes": path}])
    use_in_every_way(path, **data.draw(options))


@given(data=st.data())
def test_a_damaged_workbook_gives_a_table_or_an_input_error(tmp_path_factory, data):
    path = tmp_path_factory.getbasetemp() / "a.xlsx"
    part = data.draw(st.sampled_from([SHEET, SHEET, "xl/workbook.xml", None]))
    if part is None:
        at = data.draw(st.integers(0, len(BOOK)))
        path.write_bytes(BOOK[:at] + data.draw(st.binary(min_size=2, max_size=2)) + BOOK[at + 2 :])
    else:
        path.write_bytes(repacked({part: lambda text: data.draw(damaged(text))}))
    use_in_every_way(path)


@pytest.mark.parametrize("name", DOCUMENTS)
@given(data=st.data())
def test_a_damaged_document_gives_a_problem_or_an_input_error(tmp_path_factory, name, data):
    path = tmp_path_factory.getbasetemp() / name
    path.write_bytes(data.draw(damaged(DOCUMENTS[name])))
    with contextlib.suppress(mt.InputError):
        assert mt.solve(mt.load(path)).status == "optimal"


def entity_bomb():
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    return f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{entities}]><graphml>&e10;</graphml>'


def understated_zip():
    data = bytearray(repacked({SHEET: lambda text: text + " " * 10**7}))
    struct.pack_into("<I", data, data.rindex(SHEET.encode()) - 46 + 24, 100)
    return bytes(data)


def shared_string_bomb():
    cells = "<row>" + '<c t="s"><v>0</v></c>' * 100 + "</row>"
    return repacked(
        {
            "xl/sharedStrings.xml": lambda _: f"<sst><si><t>{'x' * 10**5}</t></si></sst>",
            SHEET: lambda text: text.replace("</sheetData>", f"{cells * 100}</sheetData>"),
        }
    )


def aliased_sheets():
    def repeated(text):
        sheet = re.search(r'<sheet name="Links"[^>]*>', text)[0]
        return text.replace(sheet, "".join(sheet.replace("Links", f"s{n}") for n in range(100)))

    return repacked(
        {"xl/workbook.xml": repeated, SHEET: lambda text: text.replace('"C3"', '"Z100000"')}
    )


def sparse_attributes():
    edges = "".join(f"edge [ source 1 target 1 key{number} 1 ]" for number in range(9000))
    return f"graph [ node [ id 1 ] {edges} ]"


BOMBS = {
    "bomb.csv.gz": lambda: gzip.compress(b"1,2,3,4\n" * (1 << 19)) * 2000,
    "wide.csv": lambda: "," * 19_000 + "x\n" + "1\n" * 19_000,
    "entities.graphml": entity_bomb,
    "deep.graphml": lambda: "<graphml>" + "<a>" * 10**5,
    "deep.gml": lambda: "graph [ " * 10**5,
    "deep.geojson": lambda: "[" * 10**5,
    "sparse.gml": sparse_attributes,
    "million.tsp": lambda: samples.TSPLIB.replace("DIMENSION: 3", "DIMENSION: 1000000"),
    "padded.xlsx": lambda: repacked({SHEET: lambda text: text + " " * 2 * 10**7}),
    "understated.xlsx": understated_zip,
    "corner.xlsx": lambda: repacked({SHEET: lambda text: text.replace('"C3"', '"XFD1048576"')}),
    "stray.xlsx": lambda: repacked({SHEET: lambda text: text.replace('"C3"', '"BE1048576"')}),
    "aliased.xlsx": aliased_sheets,
    "strings.xlsx": shared_string_bomb,
}


@pytest.mark.parametrize("name", BOMBS)
def test_a_bomb_is_refused_in_little_memory(saved, name):
    path = saved(BOMBS[name](), name)
    tracemalloc.start()
    try:
        with pytest.raises(mt.InputError, match=r"past the limit|is refused|damaged"):
            mt.read(path)
        assert tracemalloc.get_traced_memory()[1] < 50e6
    finally:
        tracemalloc.stop()


def test_a_huge_declared_count_of_vertices_costs_nothing(saved):
    table = mt.read(saved(samples.DIMACS.replace("sp 4", f"sp {10**12}"), "a.gr"))
    assert table.network().vertices.labels == [1, 2, 3]


def test_another_kind_of_workbook_is_not_let_past_the_checks(saved):
    with pytest.raises(mt.InputError, match=r"no \.xlsx workbook"):
        mt.read(saved(repacked({"content.xml": lambda _: "<office/>"}), "a.xlsx"))
