"""The real keyring of a Linux desktop, on a session bus of the test's own."""

import os
import subprocess
import sys

KEEP = """
import asyncio, sys
from console.store.secrets import Secrets
assert asyncio.run(Secrets().keep(sys.argv[1], sys.argv[2]))
"""
SCRIPT = """
printf unlock | gnome-keyring-daemon --unlock --components=secrets >/dev/null
"$1" -c "$2" "$3" "$4" && shift 4 && "$@"
"""


def run_with_secret(folder, key, secret, command):
    """What `command` prints, once another process has put the secret into the keyring."""
    folder.mkdir(mode=0o700)
    places = dict.fromkeys(("HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"), str(folder))
    environment = os.environ | places
    del environment["PYTHON_KEYRING_BACKEND"]
    script = ["sh", "-c", SCRIPT, "sh", sys.executable, KEEP, key, secret, *command]
    with (folder / "output").open("w") as output:  # not a pipe, which the daemon would hold open
        streams = {"stdout": output, "stderr": output}
        subprocess.run(["dbus-run-session", "--", *script], env=environment, timeout=120, **streams)
    assert list(folder.rglob("*.keyring"))
    return (folder / "output").read_text()
