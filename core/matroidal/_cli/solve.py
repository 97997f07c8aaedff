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
from matroidal._cli.terminal import Exit, run_with_progress, say, show
from matroidal._model.dispatch import solve_within
from matroidal._model.documents import save
from matroidal._model.pictures import choose_picture, save_picture
from matroidal._model.run import as_seconds
from matroidal._model.solutions import Solution
from matroidal._model.solving import comparisons_within, split_options
from matroidal._model.summary import LISTED, as_lines
from matroidal._model.writers import choose_writer, is_document, write

_EXITS = {"infeasible": Exit.INFEASIBLE, "unknown": Exit.NO_PLAN}


def _command(cls: ProblemClass | None) -> click.Command:
    parameters = [
        file_argument(cls),
        *problem_options(cls),
        *options.search_options(cls),
        *options.output_options(Solution),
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
    options.check_destinations(Solution, file, [*output, *filter(None, [save_problem])], plot)
    keywords = options.solver_options(values)
    time_limit = as_seconds(values["time_limit"])
    problem = read_problem(cls, file, values)
    wishes, chosen = split_options(problem, values["solver"], keywords)
    for path in output:
        if not is_document(path):
            choose_writer(problem, Solution, path)
    if plot is not None:
        choose_picture(problem, Solution, values["picture"])
    if save_problem is not None:
        save(problem, save_problem)
    solution = run_with_progress(
        lambda run: solve_within(run, problem, values["solver"], chosen), time_limit, **wishes
    )
    try:
        _write(solution, output, plot, values["picture"])
    finally:  # A file that cannot be written must not cost the result.
        if values["as_json"]:
            click.echo(json.dumps(solution.to_dict()))
        else:
            listed = None if values["in_full"] else LISTED
            show(*as_lines(solution.summary(), listed))
            if solution.objective is not None:
                compare = partial(comparisons_within, solution=solution)
                show(*as_lines(run_with_progress(compare, time_limit), listed))
    click.get_current_context().exit(_EXITS.get(solution.status, Exit.DONE))


def _write(
    solution: Solution, outputs: tuple[Path, ...], plot: Path | None, picture: str | None
) -> None:
    for path in *outputs, *filter(None, [plot]):
        if solution.objective is None and not is_document(path):
            say(f"There is no plan, so {path} is not written.")
        elif path is plot:
            save_picture(solution, picture, path)
        else:
            write(solution, path)


solve = ProblemGroup(
    "solve", "Find the best plan, for a problem on a table or in a JSON or TOML document.", _command
)
