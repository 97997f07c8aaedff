"""`matroidal list`."""

import textwrap
from collections.abc import Iterable

import click

from matroidal._cli.problems import first_line
from matroidal._plugins.registry import registry


@click.command("list", short_help="Show what is installed.")
def list_() -> None:
    """Show the problems, solvers, structures, formats and pictures that are installed."""
    installed, page = registry(), click.HelpFormatter(max_width=120)

    def section(title: str, rows: Iterable[tuple[str, str]]) -> None:
        if listed := list(rows):
            with page.section(title):
                page.write_dl(listed)

    problems = []
    for problem in installed.problems.values():
        problems.append((problem.name, first_line(problem)))
        # click would break a name at its hyphen.
        solvers = f"Solvers: {', '.join(installed.solvers(problem.name))}"
        problems += [("", line) for line in textwrap.wrap(solvers, 56, break_on_hyphens=False)]
    section("Problems", problems)
    for kind, shelf in installed.kinds.items():
        types = (cls for cls in shelf.values() if cls.kind == kind)
        section(f"{kind.capitalize()} types", ((cls.name, first_line(cls)) for cls in types))
    for title, entries in ("File formats", installed.readers), ("Pictures", installed.pictures):
        section(title, ((name, first_line(type(entries.find(name)))) for name in entries))
    click.echo(page.getvalue(), nl=False)
