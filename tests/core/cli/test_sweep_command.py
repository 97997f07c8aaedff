import contextlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from distributed import LocalCluster

TOWN = "recoverable town.csv --first-cost build --second-cost later"


def results():
    return [json.loads(line) for line in Path("out.jsonl").read_text().splitlines()]


def test_a_killed_sweep_resumes_with_nothing_lost_or_doubled(matroidal):
    line = f"sweep {TOWN} missing.csv -k 0:2,7 -o out.jsonl"
    assert matroidal(line).exit_code == 1
    whole = Path("out.jsonl").read_bytes()
    Path("out.jsonl").write_bytes(whole[: whole.rindex(b'"solution"')])
    assert "were there already" in matroidal(line).stdout
    solved = [(r["case"]["k"], r["objective"]) for r in results() if r["status"] == "optimal"]
    assert sorted(solved) == [(0, 778), (1, 757), (2, 741), (7, 695)]
    assert ["missing.csv" in r["error"] for r in results() if "error" in r] == [True] * 4


def test_changed_data_is_solved_again(matroidal):
    matroidal(f"sweep {TOWN} -k 0 -o out.jsonl --workers 1")
    with Path("town.csv").open("a") as table:
        table.write("Quarry,Ridge,1,1\n")
    matroidal(f"sweep {TOWN} -k 0 -o out.jsonl --workers 1")
    assert [result["objective"] for result in results()] == [778, 780]


def test_documents_on_a_cluster_by_its_address(matroidal):
    matroid = {"type": "uniform", "size": 3, "rank": 0}
    document = {"problem": "min-base", "matroid": matroid, "cost": [4, 1, 2]}
    Path("q.json").write_text(json.dumps(document))
    with LocalCluster(n_workers=1, host="127.0.0.1", dashboard_address=None) as cluster:
        vary = "--vary matroid.rank=1:3"
        done = matroidal(f"sweep q.json {vary} -o out.jsonl --cluster {cluster.scheduler_address}")
    assert done.exit_code == 0
    assert {r["case"]["matroid.rank"]: r["objective"] for r in results()} == {1: 1, 2: 3, 3: 7}


def start_sweep(line):
    command = [sys.executable, "-m", "matroidal", "sweep", *line.split(), "--workers", "1"]
    return subprocess.Popen(command)


@pytest.mark.usefixtures("matroidal")
def test_two_sweeps_on_one_file_take_turns():
    sweeps = [start_sweep(f"{TOWN} -k 0:19 -o out.jsonl") for _ in range(2)]
    assert [sweep.wait() for sweep in sweeps] == [0, 0]
    assert sorted(result["case"]["k"] for result in results()) == list(range(20))


ENDLESS = """
import pathlib
import matroidal as mt

class Endless(mt.Matroid):
    ground = range(2)

    def is_independent(self, subset):
        pathlib.Path("busy").touch()
        while True:
            pass

mt.solve_all([mt.problem("min-base", matroid=Endless(), cost=[1, 2])])
"""


def test_workers_end_with_a_killed_parent(tmp_path):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    parent = subprocess.Popen([sys.executable, "-c", ENDLESS], cwd=tmp_path, env=environment)
    while parent.poll() is None and not (tmp_path / "busy").exists():
        time.sleep(0.05)
    children = psutil.Process(parent.pid).children()
    parent.kill()
    parent.wait()

    def living():
        for child in children:
            with contextlib.suppress(psutil.NoSuchProcess):
                if child.status() != psutil.STATUS_ZOMBIE:
                    yield child

    patience = time.monotonic() + 60
    while list(living()) and time.monotonic() < patience:
        time.sleep(0.05)
    orphans = list(living())
    for orphan in orphans:
        orphan.kill()
    assert children
    assert (orphans, list(tmp_path.glob("matroidal-*"))) == ([], [])
