"""Fixtures for the tests that read files."""

import pytest

import matroidal as mt


@pytest.fixture
def saved(tmp_path):
    """Save text or bytes under a name, and give the path."""

    def save(content, name="links.csv"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return save


@pytest.fixture
def links(saved):
    """Read a file as a list of (end, end, cost, …), by the names of the ends."""

    def read(content, *costs, name="links.csv", **options):
        table = mt.read(saved(content, name), **options)
        network = table.network()
        ends = [map(network.vertex_name, side) for side in network.ends.T.tolist()]
        columns = [table.numbers(cost).numbers() for cost in costs]
        return list(zip(*ends, *columns, strict=True))

    return read
