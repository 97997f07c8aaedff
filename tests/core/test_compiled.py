import os
import subprocess
import sys

PROGRAM = "import logging; logging.basicConfig(level='INFO'); import outer; print(outer.twice())"
HEAD = "from matroidal import compiled\n"


def write(folder, value):
    (folder / "inner.py").write_text(f"{HEAD}@compiled\ndef value(): return {value}\n")
    (folder / "outer.py").write_text(
        f"{HEAD}from inner import value\n@compiled\ndef twice(): return 2 * value()\n"
    )


def run(folder, **environment):
    options = {"cwd": folder, "env": os.environ | environment, "text": True, "check": True}
    done = subprocess.run([sys.executable, "-Bc", PROGRAM], capture_output=True, **options)
    return int(done.stdout), done.stderr.count("Compiling")


def test_the_cache_is_used_until_a_callee_changes(tmp_path):
    write(tmp_path, 1)
    assert [run(tmp_path), run(tmp_path)] == [(2, 1), (2, 0)]
    (tmp_path / "inner.py").write_text((tmp_path / "inner.py").read_text().replace("1", "5"))
    assert run(tmp_path) == (10, 1)


def test_no_folder_to_cache_in(tmp_path):
    write(tmp_path, 1)
    (tmp_path / "__pycache__").touch()
    nowhere = dict.fromkeys(
        ["NUMBA_CACHE_DIR", "XDG_CACHE_HOME", "HOME"], str(tmp_path / "inner.py")
    )
    assert run(tmp_path, **nowhere) == (2, 1)
