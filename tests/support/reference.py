"""Generates the reference pages from the docstrings. Run it with `nox -s generate`."""

import ast
import importlib
import inspect
import re
import textwrap
from functools import cached_property
from pathlib import Path

import attrs

import matroidal as mt
from matroidal._model.problems import installed_problems
from matroidal._model.solvers import installed_solvers
from matroidal._structures.structure import installed_kinds, installed_structures

ROOT = Path(__file__).parents[2]
NOTICE = "<!-- Generated from the docstrings by `nox -s generate`. -->"

FOR_USERS = {
    "Stating a problem": "problem matroid polymatroid family uncertainty read load save",
    "Solving": "solve solvers solve_all frontier verify compare",
    "Why this plan": "sensitivity explain ranked Sensitivity",
    "Results": "Solution Status Frontier Verdict Progress load_solution write plot pretty",
    "Errors": "MatroidalError InputError OracleError VerificationError PluginError Stopped",
}
"""The sections of reference.md. All other names of the core are for the authors of plugins."""

SECTION = re.compile(
    r"^(Args|Attributes|Returns|Yields|Raises|Examples?):\n((?:(?:    .*)?\n)+)", re.M
)


def prose(docstring):
    """A docstring in Google's style as Markdown, without its examples."""

    def section(match):
        title, body = match[1], textwrap.dedent(match[2])
        if title.startswith("Example"):
            return ""
        if title in ("Returns", "Yields"):
            return f"{title}: {one_line(body)}\n\n"
        items = [one_line(item).partition(": ") for item in re.split(r"\n(?=\S)", body.strip())]
        if title == "Raises":
            return "".join(f"Raises `{name}`: {text}\n\n" for name, _, text in items)
        lines = "".join(f"- `{name}`: {text}\n" for name, _, text in items)
        return f"{'Arguments' if title == 'Args' else title}:\n\n{lines}\n"

    text = SECTION.sub(section, f"{docstring or ''}\n")
    paragraphs = [each for each in text.strip().split("\n\n") if not each.startswith(">>>")]
    return "\n\n".join(filter(None, paragraphs))


def one_line(text):
    return " ".join(text.split())


def opening(docstring):
    return one_line((docstring or "").split("\n\n")[0])


def parameters(function):
    """A signature without types, which an editor shows better, and with plain defaults only."""
    shown = []
    for parameter in inspect.signature(function).parameters.values():
        is_plain = isinstance(parameter.default, bool | int | float | str | tuple | None)
        default = parameter.default if is_plain or parameter.default is parameter.empty else ...
        if parameter.name not in ("self", "cls"):
            shown.append(parameter.replace(annotation=parameter.empty, default=default))
    return str(inspect.Signature(shown)).replace("Ellipsis", "…")


def members(cls):
    """A line for each public method and property that a class documents itself."""
    for name, member in vars(cls).items():
        is_property = isinstance(member, property | cached_property)
        function = getattr(member, "__func__", member)
        if not name.startswith("_") and (is_property or inspect.isfunction(function)):
            call = "" if is_property else parameters(function)
            if function.__doc__:
                yield f"- `.{name}{call}`: {opening(function.__doc__)}"


def constant_docstring(package, name):
    """The string that follows a constant's assignment, which Python does not keep."""
    home = Path(package.__file__)
    for source in sorted(home.parent.rglob("*.py")):
        pattern = rf'^{name}\b[^\n]*=.*\n(?:[ )\]}}].*\n)*("""[^"]*""")'
        if found := re.search(pattern, source.read_text(), re.M):
            return inspect.cleandoc(ast.literal_eval(found[1]))
    return ""


def entry(package, name):
    value = getattr(package, name)
    is_ours = getattr(value, "__module__", "").startswith("matroidal")
    if is_ours and getattr(value, "__name__", name) != name:
        parts = [f"Another name for `{value.__name__}`."]
    elif inspect.isfunction(value):
        parts = [f"`{name}{parameters(value)}`", prose(inspect.getdoc(value))]
    elif inspect.isclass(value) and is_ours:
        parts = [prose(inspect.cleandoc(value.__doc__ or "")), "\n".join(members(value))]
    else:
        parts = [prose(constant_docstring(package, name))]
    return "\n\n".join(filter(None, [f"### {package.__name__}.{name}", *parts]))


def page(title, introduction, parts):
    return "\n\n".join([f"# {title}", NOTICE, introduction, *parts]) + "\n"


def for_users():
    parts = []
    for title, names in FOR_USERS.items():
        parts += [f"## {title}", *(entry(mt, name) for name in names.split() if name in mt.__all__)]
    introduction = (
        "The names on this page, on that of [problems and structures](reference-problems.md) and\n"
        "on that [for plugins](reference-plugins.md) are public, and keep working in later\n"
        "releases. All others are private. `help(mt.solve)` and the like add an example to each."
    )
    return page("Reference: functions and results", introduction, parts)


def bundled_packages():
    folders = sorted(ROOT.glob("plugins/*/matroidal_*"), key=lambda folder: folder.name)
    return [importlib.import_module(folder.name) for folder in folders]


def bundled(table):
    return [table.find(name) for name in sorted(table) if table.plugin_of(name).is_bundled]


def bundled_structures():
    kinds = sorted(installed_kinds())
    return [
        cls for kind in kinds for cls in bundled(installed_structures(kind)) if cls.kind == kind
    ]


def constructor(cls):
    """The call that makes a problem or a structure, by its class where that is public."""
    package = importlib.import_module(cls.__module__.split(".")[0])
    if cls.__name__ in package.__all__:
        return f"`{package.__name__}.{cls.__name__}{parameters(cls)}`"
    return f'`matroidal.{cls.kind}("{cls.name}", {parameters(cls)[1:]}`'


def problem_entry(cls):
    common = attrs.fields_dict(mt.Solution)
    results = [name for name in attrs.fields_dict(cls.solution_type) if name not in common]
    solvers = bundled(installed_solvers(cls.name))
    lines = [f"- `{solver.name}`: {opening(solver.__doc__)}" for solver in solvers]
    solution = prose(inspect.cleandoc(cls.solution_type.__doc__ or ""))
    return [
        f"### {cls.name}",
        constructor(cls),
        prose(inspect.cleandoc(cls.__doc__)),
        f"**Its solution** has {', '.join(f'`{name}`' for name in results)}. {solution}",
        "**Its solvers:**",
        "\n".join(lines),
    ]


def problems_and_structures():
    parts = ["## Problems"]
    for cls in bundled(installed_problems()):
        parts += problem_entry(cls)
    parts.append("## Structures")
    for cls in bundled_structures():
        docstring = prose(inspect.cleandoc(cls.__doc__))
        parts += [f"### {cls.name} ({cls.kind})", constructor(cls), docstring]
    introduction = (
        "`mt.problem(name, …)`, `mt.matroid(name, …)` and documents take the fields below.\n"
        "`matroidal solve NAME --help` lists a problem's flags."
    )
    return page("Reference: problems and structures", introduction, parts)


def for_plugins():
    elsewhere = " ".join(FOR_USERS.values()).split()
    modules = [mt.fields, mt.checks, mt.toolkit, mt.testing]
    problems = bundled(installed_problems())
    described = {*problems, *(cls.solution_type for cls in problems), *bundled_structures()}
    parts = []
    for package in [mt, *modules, *bundled_packages()]:
        entries = [
            entry(package, name)
            for name in package.__all__
            if not (package is mt and name in elsewhere)
            and not inspect.ismodule(value := getattr(package, name))
            and not (inspect.isclass(value) and value in described)
        ]
        if entries:
            parts += [f"## {package.__name__}", opening(package.__doc__), *entries]
    introduction = "What a plugin builds on. Start with [Writing a plugin](plugins.md)."
    return page("Reference: for plugins", introduction, parts)


PAGES = {
    ROOT / "docs/reference.md": for_users,
    ROOT / "docs/reference-problems.md": problems_and_structures,
    ROOT / "docs/reference-plugins.md": for_plugins,
}

if __name__ == "__main__":
    for path, text in PAGES.items():
        path.write_text(text())
