"""The real keyring of a Linux desktop, on a session bus of the test's own."""

import os
import shutil
import subprocess
import sys

import pytest

KEEP = """
import asyncio, sys
from console.store.secrets import Secrets
assert asyncio.run(Secrets().keep(sys.argv[1], sys.argv[2]))
"""
SCRIPT = """
printf unlock | gnome-keyring-daemon --unlock --components=secrets >/dev/null
"$0" -c "$1" "$2" "$3" && "$0" -m console check -p Trial free.test
"""


@pytest.mark.skipif(
    not (shutil.which("dbus-run-session") and shutil.which("gnome-keyring-daemon")),
    reason="dbus-run-session and gnome-keyring-daemon are not installed",
)
def test_a_password_kept_by_one_process_logs_another_in(practice, workspace, tmp_path):
    workspace.profiles.save(profile := practice.profile())
    (desktop := tmp_path / "desktop").mkdir(mode=0o700)
    environment = os.environ | dict.fromkeys(
        ("HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"), str(desktop)
    )
    del environment["PYTHON_KEYRING_BACKEND"]
    arguments = (sys.executable, KEEP, profile.secret_key("password"), practice.password)
    with (tmp_path / "output").open("w") as output:  # not a pipe, which the daemon would hold open
        command = ["dbus-run-session", "--", "sh", "-c", SCRIPT, *arguments]
        subprocess.run(command, env=environment, stdout=output, stderr=output, timeout=120)
    assert "free.test,true," in (tmp_path / "output").read_text()
    assert list(desktop.rglob("*.keyring"))
