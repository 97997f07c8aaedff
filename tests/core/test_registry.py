from types import SimpleNamespace

import pytest

import matroidal as mt
from matroidal._plugins import registry
from matroidal._plugins.registered import Section
from matroidal._plugins.registry import Registry
from matroidal_min_base import MinBase

SOLVERS = Section("solver", "min-base")
PROBLEM = MinBase(matroid={"type": "uniform", "size": 2, "rank": 1}, cost=[2, 1])


def plugin(name, **hooks):
    functions = {hook: mt.hookimpl(lambda *, c=classes: c) for hook, classes in hooks.items()}
    return SimpleNamespace(name=name, load=lambda: type("Plugin", (), functions))


def solver(name, priority=0, objection=None, exact=True):
    def solve(self, problem, run, *, base=1, has_plan=False):
        run.report("working", 1, 2)
        if run.stopped and has_plan:
            return problem.solution_type(status="feasible", objective=2, base=[0])
        run.check()
        return problem.solution_type(status="optimal", objective=1, base=[base])

    members = {"name": name, "problem": MinBase, "exact": exact, "solve": solve}
    members |= {"priority": lambda *_: priority, "objection": lambda *_: objection}
    return type("Mine", (mt.Solver,), members)


@pytest.fixture
def solvers(monkeypatch):
    classes = [solver("slow"), solver("fast", 5), solver("picky", 9, "it needs luck")]
    installed = Registry(
        [plugin("p", register_solvers=[*classes, solver("rough", 9, exact=False)])]
    )
    monkeypatch.setattr(registry, "_installed", installed)


@pytest.mark.parametrize(
    "broken",
    [
        SimpleNamespace(name="broken", load=lambda: 1 / 0),
        plugin("broken", register_solver=[]),
        plugin("broken", register_solvers=[solver("half"), int]),
    ],
    ids=["import", "misspelt hook", "wrong class"],
)
def test_a_broken_plugin_costs_a_warning_and_adds_nothing(broken):
    with pytest.warns(RuntimeWarning, match="'broken' failed to load"):
        installed = Registry([broken, plugin("sound", register_solvers=[solver("sound")])])
    assert list(installed.table(SOLVERS)) == ["sound"]


def test_two_claims_on_one_name():
    installed = Registry(plugin(name, register_solvers=[solver("same")]) for name in "ab")
    with pytest.raises(mt.PluginError, match="'a' and 'b' both claim the solver 'same'"):
        installed.table(SOLVERS).find("same")


@pytest.mark.usefixtures("solvers")
class TestSolving:
    def test_the_default_is_the_best_exact_solver_that_applies(self):
        assert mt.solvers(PROBLEM) == ["fast", "slow", "rough"]
        assert mt.solve(PROBLEM).solver == "fast"

    def test_an_objection_names_the_others(self):
        with pytest.raises(mt.InputError, match="it needs luck; these do: fast, slow, rough"):
            mt.solve(PROBLEM, solver="picky")

    def test_options(self):
        assert mt.solve(PROBLEM, base=0).base == [0]
        with pytest.raises(mt.InputError, match="unknown option 'bsae'; did you mean 'base'"):
            mt.solve(PROBLEM, bsae=0)

    def test_progress_and_time_limit(self):
        heard = []
        solution = mt.solve(PROBLEM, time_limit=0, progress=heard.append)
        assert (solution.status, solution.objective) == ("unknown", None)
        assert heard == [mt.Progress("working", 1, 2)]
        with pytest.raises(mt.InputError, match="time_limit: -1 is negative"):
            mt.solve(PROBLEM, time_limit=-1)

    def test_a_subproblem_stops_with_its_run(self):
        run = mt.Run()
        assert run.solve(PROBLEM).status == "optimal"
        run.stop()
        with pytest.raises(mt.Stopped):
            run.within(100).solve(PROBLEM)

    def test_a_subproblem_that_is_cut_short_is_not_taken_for_solved(self):
        assert mt.solve(PROBLEM, time_limit=0, has_plan=True).status == "feasible"
        with pytest.raises(mt.Stopped):
            mt.Run(0).solve(PROBLEM, has_plan=True)
