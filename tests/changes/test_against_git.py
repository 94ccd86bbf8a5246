"""`diff --against`, on scratch repositories."""

import json
import shutil

import pytest

from tests.support import FAILING, PASSING, git

INCLUDING = "include: ../standards/company.yaml\n" + PASSING.replace(
    "criteria: {max_velocity: 3 m/s}\n", ""
)
LIMIT = "criteria: {max_velocity: 3 m/s}\n"


def commit(folder):
    git(folder, "add", "--all")
    git(folder, "commit", "-m", "Change")


@pytest.fixture
def repository(write, tmp_path, monkeypatch):
    write(INCLUDING, "repo/designs/kühl wasser.yaml")
    write(LIMIT, "repo/standards/company.yaml")
    git(tmp_path / "repo", "init")
    commit(tmp_path / "repo")
    monkeypatch.chdir(tmp_path / "repo")
    return tmp_path / "repo"


@pytest.fixture
def against(command):
    def run(path, revision="HEAD"):
        code, out, err = command("diff", path, f"--against={revision}", "--format", "json")
        assert err == ""
        return code, json.loads(out)

    return run


@pytest.mark.parametrize(
    ("folder", "path"),
    [
        (".", "."),
        (".", "designs"),
        ("designs", "kühl wasser.yaml"),
        ("..", "repo/designs"),
        ("new", ".."),
    ],
)
def test_includes_are_read_at_the_revision(folder, path, repository, against, monkeypatch):
    (repository / folder).mkdir(exist_ok=True)
    monkeypatch.chdir(folder)
    assert against(path)[1]["verdict"] == "unchanged"
    (repository / "standards/company.yaml").write_text(LIMIT.replace("3", "4"))
    [file] = against(path)[1]["files"]
    [change] = file["runs"][0]["inputs"]
    assert (change["old"], change["new"], change["loosened"]) == ("3 m/s", "4 m/s", True)


def test_an_include_that_has_since_moved(repository, against):
    git(repository, "mv", "standards", "rules")
    path = repository / "designs/kühl wasser.yaml"
    path.write_text(INCLUDING.replace("standards", "rules"))
    assert against(path) == (0, against(path)[1] | {"verdict": "unchanged"})


def test_a_new_file_and_a_deleted_folder(repository, against):
    (repository / "new.yaml").write_text(FAILING)
    code, found = against("new.yaml")
    assert (code, found["files"][0]["old"]) == (1, None)
    shutil.rmtree(repository / "designs")
    code, found = against("designs")
    assert (code, found["verdict"], found["files"][0]["new"]) == (0, "loosened", None)


def test_a_standard_in_a_submodule(repository, against, write, tmp_path):
    write(LIMIT, "office/company.yaml")
    git(tmp_path / "office", "init")
    commit(tmp_path / "office")
    git(repository, "rm", "-r", "standards")
    git(
        repository, "-c", "protocol.file.allow=always", "submodule", "add", "../office", "standards"
    )
    commit(repository)
    (repository / "standards/company.yaml").write_text(LIMIT.replace("3", "1"))
    commit(repository / "standards")
    assert against("designs")[1]["verdict"] == "fail"


def test_a_linked_folder_is_followed_as_it_was(repository, against, write):
    write(LIMIT.replace("3", "9"), "repo/v2/company.yaml")
    (repository / "standards").rename(repository / "v1")
    (repository / "standards").symlink_to("v1")
    commit(repository)
    (repository / "standards").unlink()
    (repository / "standards").symlink_to("v2")
    assert against("designs")[1]["verdict"] == "loosened"


def test_projects_in_a_submodule(repository, against, write):
    path = write(PASSING, "repo/designs/unit/line.yaml")
    git(path.parent, "init")
    commit(path.parent)
    commit(repository)
    assert against("designs")[1]["verdict"] == "unchanged"
    path.write_text(PASSING.replace("3 m/s", "9 m/s"))
    assert against("designs")[1]["verdict"] == "loosened"


def test_against_where_the_branch_left(repository, against):
    git(repository, "checkout", "-b", "ahead")
    (repository / "standards/company.yaml").write_text(LIMIT.replace("3", "2"))
    commit(repository)
    git(repository, "checkout", "-")
    assert [against(".", each)[1]["verdict"] for each in ("ahead", "ahead...")] == [
        "loosened",
        "unchanged",
    ]


def test_an_error_at_the_revision_says_so(repository, against):
    (repository / "standards/company.yaml").write_text("criteria: {max_velocity: 3}")
    commit(repository)
    (repository / "standards/company.yaml").write_text(LIMIT)
    code, found = against("designs")
    assert (code, found["diagnostics"][0]["message"][:8]) == (2, "at HEAD:")
    assert against("designs", "HEAD~1")[0] == 0


@pytest.mark.parametrize(
    "revision", ["nope", "--output=made.txt", "", "HEAD\nHEAD", "HEAD~1..HEAD"]
)
def test_what_is_no_revision(revision, repository, against):
    code, found = against("designs", revision)
    assert (code, found["diagnostics"][0]["code"]) == (2, "bad-revision")
    assert git(repository, "status", "--porcelain") == ""


def test_outside_a_repository(write, against, monkeypatch, tmp_path):
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path.parent))
    code, found = against(write(PASSING))
    assert (code, found["diagnostics"][0]["code"]) == (2, "bad-revision")


def test_without_git(repository, command, monkeypatch):
    monkeypatch.setenv("PATH", "")
    code, _, err = command("diff", "designs", "--against", "HEAD")
    assert (code, "needs git" in err) == (3, True)
