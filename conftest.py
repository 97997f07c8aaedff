"""Examples in docstrings run in a scratch folder that holds the manual's example files."""

import shutil
from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _examples_folder(request):
    if isinstance(request.node, pytest.DoctestItem):
        folder = request.getfixturevalue("tmp_path")
        shutil.copytree(Path(__file__).parent / "docs/examples", folder, dirs_exist_ok=True)
        request.getfixturevalue("monkeypatch").chdir(folder)
