"""`matroidal solve`."""

import json
from functools import partial
from pathlib import Path
from typing import Any

import click

from matroidal._cli import options
from matroidal._cli.problems import (
    FILE,
    Command,
    ProblemClass,
    ProblemGroup,
    file_argument,
    problem_options,
    read_problem,
)
from matroidal._cli.terminal import Exit, attend, say, show
from matroidal._model.documents import save
from matroidal._model.pictures import choose_picture, save_picture
from matroidal._model.solutions import Solution
from matroidal._model.solving import as_seconds, solve_within
from matroidal._model.summary import LISTED, summary

_EXITS = {"infeasible": Exit.INFEASIBLE, "unknown": Exit.NO_PLAN}


def _command(cls: ProblemClass | None) -> click.Command:
    parameters = [
        file_argument(cls),
        *problem_options(cls),
        *options.search_options(cls),
        *options.output_options("the table with each link's part in the plan"),
        click.Option(["--picture"], metavar="NAME", help="Which picture --plot draws."),
        click.Option(
            ["--save-problem"], type=FILE, metavar="FILE", help="Write the problem as JSON."
        ),
        click.Option(["--all", "in_full"], is_flag=True, help="Print long lists in full."),
    ]
    return Command("solve", params=parameters, callback=partial(_solve, cls))


def _solve(
    cls: ProblemClass | None,
    file: Path,
    output: tuple[Path, ...],
    plot: Path | None,
    save_problem: Path | None,
    **values: Any,
) -> None:
    options.check_destinations(file, [*output, *filter(None, [save_problem])], plot)
    chosen, time_limit = options.solver_options(values["options"]), as_seconds(values["time_limit"])
    problem = read_problem(cls, file, values)
    if plot is not None:
        choose_picture(problem, Solution, values["picture"])
    if save_problem is not None:
        save(problem, save_problem)
    solution = attend(lambda run: solve_within(run, problem, values["solver"], chosen), time_limit)
    try:
        _write(solution, output, plot, values["picture"])
    finally:  # A file that cannot be written must not cost the result.
        if values["as_json"]:
            click.echo(json.dumps(solution.to_dict()))
        else:
            show(*attend(lambda _: list(summary(solution, None if values["in_full"] else LISTED))))
    click.get_current_context().exit(_EXITS.get(solution.status, Exit.DONE))


def _write(
    solution: Solution, outputs: tuple[Path, ...], plot: Path | None, picture: str | None
) -> None:
    for path in *outputs, *filter(None, [plot]):
        if path is not plot and not options.is_csv(path):
            save(solution, path)
        elif solution.objective is None:
            say(f"There is no plan, so {path} is not written.")
        elif path is plot:
            save_picture(solution, picture, path)
        else:
            problem = solution.planned_problem()
            problem.tabulate(solution).write(path, header=problem.reading.get("header", True))


solve = ProblemGroup(
    "solve", "Find the best plan, for a problem on a table or in a JSON or TOML document.", _command
)
