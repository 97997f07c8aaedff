"""Which columns are the ends, and what a summary says of a network."""

import pytest

import matroidal as mt

TRIANGLE = [("A", "B"), ("B", "C"), ("C", "A")]


def table_text(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    ("header", "others"),
    [
        ("start,end,valid_from,valid_to", [[2025] * 3, [2040] * 3]),
        ("from_node,to_node,from,to", [[0.5, 0, 0], [3.5, 4, 5]]),
        ("u,v,from,to", ["BBC", "ACA"]),
        ("bus0,bus1,from,to", [["2024-01-05"] * 3, ["2025-01-05"] * 3]),
    ],
)
def test_a_span_or_a_repetition_is_not_taken_for_the_ends(links, header, others):
    found = links(table_text(header, "ABC", "BCA", *others))
    assert list(map(set, found)) == list(map(set, TRIANGLE))


@pytest.mark.parametrize(
    "text",
    [
        "left,right,valid_from,valid_to\nA,B,2025,2040\n",
        "from_node,to_node,from,to\nA,B,0,3\nB,C,0,4\nC,A,0,5\n",
        "L1 Ash Bay 3\nL2 Bay Cove 4\nL3 Cove Ash 5\n",
    ],
)
def test_doubtful_ends_must_be_named(links, text):
    with pytest.raises(mt.InputError, match="name them with ends="):
        links(text)


def test_a_summary_names_the_end_columns_and_the_sites_that_are_amiss(saved):
    nodes = saved("name,x,y\nAsh,0,0\nBay,3,0\nDale,9,9\n", "nodes.csv")
    network = mt.read(saved("bus0,bus1\nAsh,Bay\nBay,Cov\n"), nodes=nodes).network()
    said = " ".join(network.describe())
    assert "the columns 'bus0' and 'bus1'" in said
    assert "lists them: 'Dale'" in said
    assert "no coordinates for 'Cov'" in said


def test_a_site_that_a_deletion_cuts_off_is_named():
    graph = {"type": "graphic", "edges": [*TRIANGLE, ("C", "Dale")]}
    assert "none reaches 'Dale'" in " ".join(mt.matroid("minor", of=graph, delete=[3]).describe())
    assert "Dale" not in " ".join(mt.matroid("minor", of=graph, contract=[3]).describe())


def test_names_that_look_alike_are_noted_in_a_document_too():
    graph = mt.matroid("graphic", edges=[["Ash", "Bay"], ["Bay", "Ash "]])
    assert "'Ash' and 'Ash ' look alike" in " ".join(graph.describe())


def test_1_matches_1_point_0_in_another_file(saved):
    first = saved("id,from,to\n1,1,2\n2,2,3\n")
    by_id = saved("id,later\n2.0,8\n1.0,9\n", "id.csv")
    by_ends = saved("from,to,later\n2.0,3.0,8\n1.0,2.0,9\n", "ends.csv")
    for table in mt.read(first, id="id", join=by_id), mt.read(first, join=by_ends):
        assert table.numbers("later").numbers() == [9, 8]


def test_hops_needs_no_column_and_shows_nowhere(saved):
    graph = mt.matroid("graphic", edges=saved("from,to\na,b\nb,c\n"))
    plan = mt.solve(mt.problem("min-base", matroid=graph, cost="hops"))
    assert (plan.objective, plan.to_table().header) == (2, ["from", "to", "plan"])
    assert mt.read(saved("from,to,Hops\na,b,5\n")).numbers("hops").numbers() == [5]
