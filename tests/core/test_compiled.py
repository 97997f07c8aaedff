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


def test_a_constant_of_another_package_with_crlf_line_ends(tmp_path):
    for package in "kernels/deep", "constants":
        (tmp_path / package).mkdir(parents=True)
    (tmp_path / "outer.py").write_text("from kernels.deep.double import twice")
    kernel = f"{HEAD}from constants.values import N\n@compiled\ndef twice(): return 2 * N\n"
    (tmp_path / "kernels/deep/double.py").write_text(kernel, newline="\r\n")
    for value in 1, 5:
        (tmp_path / "constants/values.py").write_text(f"N = {value}\n", newline="\r\n")
        assert run(tmp_path) == (2 * value, 1)


def test_a_stale_or_damaged_file_is_compiled_again(tmp_path):
    write(tmp_path, 1)
    run(tmp_path)
    stale = {path: path.read_bytes() for path in tmp_path.rglob("*.nbc")}
    write(tmp_path, 5)
    run(tmp_path)
    assert len(stale) == 2
    # One file is as a failed save leaves it, and the other as a power cut does.
    inner, outer = sorted(stale)
    outer.write_bytes(stale[outer])
    inner.write_bytes(inner.read_bytes()[:100])
    assert [run(tmp_path), run(tmp_path)] == [(10, 1), (10, 0)]
