"""Choosing a back end, living beside the user's own HiGHS, and failing in the open."""

import json
import pathlib
import subprocess
import sys

import highspy
import pytest

import matroidal as mt
from matroidal._cli import main
from matroidal_mip import BackendError, MipBackend, Model, _row_generation
from matroidal_mip._backends.scip import Scip

HALVES = {"type": "uniform", "size": 6, "rank": 3}
DOCUMENT = {
    "problem": "interaction",
    "families": [HALVES, HALVES],
    "matrix": [[(3 * i + 5 * j * j + i * j) % 7 - 3 for j in range(6)] for i in range(6)],
}


@pytest.fixture
def scip_calls(monkeypatch):
    pytest.importorskip("pyscipopt")
    calls = []
    solve_mip = Scip.solve_mip
    monkeypatch.setattr(Scip, "solve_mip", lambda *given: calls.append(1) or solve_mip(*given))
    return calls


def small_mip():
    model = Model()
    model.constrain(model.variables(3, cost=[-4, -3, -2], integer=True), 2, upper=5)
    return model


def test_the_keyword_chooses_for_one_call(scip_calls):
    problem = mt.load(DOCUMENT)
    assert mt.solve(problem, "mip").objective == problem.enumerated_optimum()
    assert not scip_calls
    assert mt.solve(problem, "mip", backend="scip").objective == problem.enumerated_optimum()
    assert scip_calls and MipBackend.chosen().name == "highs"


def test_the_flag_chooses(scip_calls, tmp_path, monkeypatch):
    (tmp_path / "p.json").write_text(json.dumps(DOCUMENT))
    command = ["solve", str(tmp_path / "p.json"), "--solver", "mip", "--backend", "scip"]
    monkeypatch.setattr(sys, "argv", ["matroidal", *command])
    with pytest.raises(SystemExit) as ending:
        main()
    assert not ending.value.code and scip_calls


def test_a_block_wins_over_the_environment(scip_calls, monkeypatch):
    monkeypatch.setenv("MATROIDAL_MIP_BACKEND", "scip")
    with MipBackend.using("highs"), MipBackend.using(None):
        small_mip().solve(mt.Run())
    assert not scip_calls
    small_mip().solve(mt.Run())
    assert scip_calls


def test_a_wrong_choice_is_named(monkeypatch):
    with pytest.raises(mt.InputError, match=r"unknown back end 'hihgs'.*highs"):
        mt.solve(mt.load(DOCUMENT), backend="hihgs")
    monkeypatch.setattr("matroidal_mip._backends.scip.find_spec", lambda name: None)
    with pytest.raises(mt.InputError, match=r"scip cannot run: .*matroidal\[scip\]"):
        mt.solve(mt.load(DOCUMENT), backend="scip")
    monkeypatch.setenv("MATROIDAL_MIP_BACKEND", "other")
    with pytest.raises(mt.InputError, match="MATROIDAL_MIP_BACKEND: unknown"):
        small_mip().solve(mt.Run())


@pytest.mark.parametrize("order", ["own(); ours(); own()", "ours(); own(); ours()"])
def test_the_users_own_highs_may_run_on_more_threads(order):
    script = f"""
import highspy, matroidal as mt, matroidal_mip
def own():
    highs = highspy.Highs()
    highs.silent()
    highs.setOptionValue("threads", 2)
    highs.minimize(highs.addVariable(0, 1))
    assert highs.getModelStatus().name == "kOptimal"
def ours():
    model = matroidal_mip.Model()
    model.constrain(model.variables(3, cost=-1, integer=True), 2, upper=5)
    assert model.solve(mt.Run()).objective == -2
{order}
"""
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("call", ["addVars", "addRows", "changeColsCost", "run"])
def test_a_call_that_highs_refuses_is_an_error(call, monkeypatch):
    monkeypatch.setattr(highspy.Highs, call, lambda *_: highspy.HighsStatus.kError)
    with pytest.raises(BackendError, match="HiGHS"):
        small_mip().solve(mt.Run())
    assert small_mip().attempt(mt.Run()).status == "unknown"


def test_no_row_is_lost_in_silence(backend):
    model = Model()
    x = model.variables(1, cost=1, upper=1e12)
    with pytest.raises(mt.InputError, match="too large"):
        model.constrain([0, 0], [9e14, 9e14], lower=9e14)
    model.constrain(x, 1e-10, lower=1)
    with pytest.raises(BackendError, match="read as 0"):
        model.solve(mt.Run())


def test_the_subprocess_ignores_what_is_not_text_in_the_path(monkeypatch):
    monkeypatch.setattr(_row_generation, "_WORTH_A_PROCESS", 0)
    monkeypatch.setattr(sys, "path", [*sys.path, pathlib.Path("..")])
    assert small_mip().solve(mt.Run()).objective == pytest.approx(-7)


def test_a_solution_outlives_a_back_end_that_gives_up(monkeypatch):
    monkeypatch.setenv("MATROIDAL_MIP_BACKEND", "highs")
    unknown = highspy.HighsModelStatus.kUnknown
    monkeypatch.setattr(highspy.Highs, "getModelStatus", lambda _: unknown)
    model = Model()
    x = model.variables(4, cost=[-9, -7, -6, -4], integer=True)
    model.constrain(x, [7, 6, 5, 3], upper=12)
    model.constrain(x, [2, 7, 3, 6], upper=11)
    outcome = model.solve(mt.Run(), progress=lambda _: None)
    assert (outcome.status, outcome.objective) == ("feasible", pytest.approx(-15))
