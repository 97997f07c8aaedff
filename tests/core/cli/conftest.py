import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from matroidal._cli import program


@pytest.fixture
def matroidal(tmp_path, monkeypatch):
    """Run a command line in a copy of the examples."""
    shutil.copytree(Path(__file__).parents[3] / "docs/examples", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(program, line, catch_exceptions=False)
