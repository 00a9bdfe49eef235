import shutil
import sys

import pytest

from tests.support.secret_service import run_with_secret


@pytest.mark.skipif(
    not (shutil.which("dbus-run-session") and shutil.which("gnome-keyring-daemon")),
    reason="dbus-run-session and gnome-keyring-daemon are not installed",
)
def test_a_password_kept_by_one_process_logs_another_in(practice, workspace, tmp_path):
    workspace.profiles.save(profile := practice.profile())
    command = [sys.executable, "-m", "console", "check", "-p", "Trial", "free.test"]
    key = profile.secret_key("password")
    assert "free.test,true," in run_with_secret(tmp_path / "desk", key, practice.password, command)
