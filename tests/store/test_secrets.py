"""A keyring that is missing, refuses, or is shared with another process."""

import subprocess
import sys
from pathlib import PurePosixPath, PureWindowsPath

import pytest

from console.store.file_locks import read_only_uri
from tests.conftest import ROOT

IS_HELD = (
    "import pathlib, sys; from console.store.file_locks import is_held; "
    "print(is_held(pathlib.Path(sys.argv[1])))"
)


@pytest.fixture
def told(workspace):
    problems = []
    workspace.listener.problem = lambda error: problems.append(error.message)
    return problems


def test_a_refusal_is_told_once_and_the_secret_lasts_for_the_run(workspace, vault, run, told):
    vault.fails = True
    for key in ("p/password", "p/job/1", "p/job/2"):
        assert not run(workspace.secrets.keep(key, "hush"))
    assert told == [
        "The keyring refused the password, so it lasts for this run only.",
        "The keyring refused a transfer code or token, so it lasts for this run only.",
    ]
    assert run(workspace.secrets.get("p/job/2")) == "hush"
    vault.fails = False
    assert run(workspace.secrets.keep("p/job/3", "hush"))
    vault.fails = True
    run(workspace.secrets.keep("p/job/4", "hush"))
    run(workspace.secrets.get("q/password"))
    assert told[2:] == [told[1], "The keyring refused to give out the password."]


def test_a_keyring_that_drops_a_secret_silently_has_refused_it(workspace, vault, run, told):
    vault.set_password = lambda *entry: None
    assert not run(workspace.secrets.keep("p/password", "hush")) and "refused" in told[0]


def test_no_keyring_is_no_refusal(workspace, no_keyring, run, told):
    assert run(workspace.secrets.get("p/password")) is None
    run(workspace.secrets.keep("p/password", "hush"))
    assert told == ["There is no keyring to keep the password, so it lasts for this run only."]


def test_another_process_is_locked_out_during_each_write(workspace, vault, run, home):
    def is_locked():
        command = [sys.executable, "-c", IS_HELD, home / "keyring.lock"]
        return subprocess.check_output(command, cwd=ROOT, text=True).strip()

    seen = []
    for name in ("set_password", "delete_password"):
        write = getattr(vault, name)
        setattr(vault, name, lambda *entry, write=write: (seen.append(is_locked()), write(*entry)))
    assert run(workspace.secrets.keep("p/password", "hush"))
    run(workspace.secrets.forget("p/password"))
    assert [*seen, is_locked()] == ["True", "True", "False"]


@pytest.mark.parametrize(
    ("path", "location"),
    [
        (PureWindowsPath(r"\\files\staff\a b\c"), "//files/staff/a%20b/c"),
        (PureWindowsPath(r"C:\a#\c"), "/C:/a%23/c"),
        (PurePosixPath("/a?/c"), "/a%3F/c"),
    ],
)
def test_no_uri_for_sqlite_names_a_host(path, location):
    assert read_only_uri(path) == f"file://{location}?mode=ro"
