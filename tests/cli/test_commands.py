import json
import os
import subprocess
import sys

import pytest

from tests.support import FAILING, INVALID, PASSING, UNCHECKED

WARNED = PASSING.replace("3 m/s", "{limit: 1 m/s, severity: warning}")
# Stands in for a machine with no Pango, at the place where WeasyPrint looks for it.
WITHOUT_PANGO = """
import cffi
load = cffi.FFI.dlopen
def dlopen(self, name, *flags):
    if "pango" in name:
        raise OSError("cannot load library")
    return load(self, name, *flags)
cffi.FFI.dlopen = dlopen
from designcheck.cli.main import main
main()
"""


def python(*arguments, **environment):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        capture_output=True,
        encoding="utf-8",
        env=os.environ | environment,
    )


@pytest.mark.parametrize(
    ("texts", "plain", "strict"),
    [
        ([PASSING], 0, 0),
        ([UNCHECKED], 0, 1),
        ([WARNED], 0, 1),
        ([PASSING.replace("10 m3/h", "0.4 m3/h")], 0, 1),
        ([PASSING, FAILING], 1, 1),
        ([INVALID, FAILING], 2, 2),
        ([], 2, 2),
    ],
)
def test_exit_codes(texts, plain, strict, command, write, tmp_path):
    for index, text in enumerate(texts):
        write(text, f"{index}.yaml")
    assert command("check", tmp_path)[0] == plain
    assert command("check", tmp_path, "--strict")[0] == strict


def test_the_other_files_are_still_checked(command, write, tmp_path):
    _, out, _ = command("check", tmp_path / "missing.yaml", write(FAILING), "--format", "json")
    assert [file["verdict"] for file in json.loads(out)["files"]] == ["invalid", "fail"]


def test_check_writes_to_a_file(command, write, tmp_path):
    code, out, _ = command("check", write(FAILING), "-o", tmp_path / "new" / "result.txt")
    assert (code, out) == (1, "")
    assert (tmp_path / "new" / "result.txt").read_text("utf-8").endswith("FAIL: 1 run fails\n")


@pytest.mark.parametrize(
    "arguments",
    [
        ["check"],
        ["check", "a.yaml", "--format", "pdf"],
        ["check", "a.yaml", "-o", "a.yaml"],
        ["check", "a.yaml", "-o", "a.pdf"],
        ["report", "a.yaml", "-o", "a.yaml"],
        ["report", "a.yaml", "b/a.yaml", "-o", "both.pdf"],
        ["report", "a.yaml", "b/a.yaml", "-o", "out"],
    ],
)
def test_misuse_is_exit_2_and_writes_nothing(arguments, command, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    paths = {write(PASSING, "a.yaml"), write(PASSING, "b/a.yaml")}
    code, _, err = command(*arguments)
    assert (code, "Error" in err) == (2, True)
    assert {path: path.read_text() for path in tmp_path.rglob("*.*")} == dict.fromkeys(
        paths, PASSING
    )


def test_an_invalid_namesake_does_not_keep_a_package_from_being_written(command, write, tmp_path):
    code, _, _ = command(
        "report", write(PASSING, "a/x.yaml"), write(INVALID, "b/x.yaml"), "-o", tmp_path
    )
    assert (code, (tmp_path / "x.pdf").exists()) == (2, True)


def test_report_writes_a_failing_design_and_skips_an_invalid_one(command, write, tmp_path):
    code, out, _ = command("report", write(FAILING, "a.yaml"), write(INVALID, "b.yaml"))
    assert (code, [path.name for path in tmp_path.glob("*.pdf")]) == (2, ["a.pdf"])
    assert out.endswith(f"Wrote {tmp_path / 'a.pdf'}\n")


def test_a_full_disk_leaves_the_earlier_file_whole(command, write, tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    earlier = write("earlier", "result.txt")
    monkeypatch.setattr(os, "fsync", full)
    code, _, err = command("check", write(PASSING), "-o", earlier)
    assert (code, len(err.splitlines()), earlier.read_text()) == (3, 1, "earlier")
    assert len(list(tmp_path.iterdir())) == 2


def test_a_crash_is_not_taken_for_a_failed_design(command, write, monkeypatch):
    monkeypatch.setattr("designcheck.api.check_project", lambda project: 1 / 0)
    code, _, err = command("check", write(PASSING))
    assert (code, len(err.splitlines())) == (3, 1)


def test_without_pango(write, tmp_path):
    path = write(PASSING)
    assert python("-c", WITHOUT_PANGO, "report", path, "-o", tmp_path / "r.html").returncode == 0
    done = python("-c", WITHOUT_PANGO, "report", path)
    [line] = done.stderr.splitlines()
    assert (done.returncode, "Pango" in line, "install" in line) == (3, True, True)
    assert "WeasyPrint" not in done.stdout
    assert not list(tmp_path.glob("*.pdf"))


def test_check_loads_no_heavy_library_and_survives_a_windows_code_page(write):
    arguments = "-X", "importtime", "-m", "designcheck", "check", write(PASSING)
    done = python(*arguments, PYTHONIOENCODING="cp1252")
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert (done.returncode, "≤" in done.stdout, "pydantic" in imported) == (0, True, True)
    assert not imported & {"matplotlib", "weasyprint", "jinja2", "scipy"}
