"""Namingo, an EPP server that others wrote, where EPP_NAMINGO names its folder."""

import contextlib
import json
import os
import select
import signal
import subprocess
from pathlib import Path

FOLDER = Path(os.environ["EPP_NAMINGO"]) if os.environ.get("EPP_NAMINGO") else None
START_SECONDS = 900  # the first start installs PHP and MariaDB
STOP_SECONDS = 60


class Namingo:
    def __init__(self, announced):
        self.host, self.port, self.ca = announced["host"], announced["port"], announced["ca"]
        self.passwords = {item["client_id"]: item["password"] for item in announced["accounts"]}
        self._socket = Path(announced["folder"]) / "db.sock"

    def holds(self, query):
        """Rows from its own database, which no reading of ours can colour."""
        client = ["mariadb", "--no-defaults", "-S", self._socket, "-u", "root", "-NB", "registry"]
        text = subprocess.check_output(
            [*client, "--default-character-set=utf8mb4", "-e", query], encoding="utf-8"
        )
        return [line.replace("\t", " | ") for line in text.splitlines()]


def _wait_for_turn(file):
    """Two first starts at once would quarrel over the package manager."""
    import fcntl  # not on Windows, where this file is still imported

    fcntl.flock(file, fcntl.LOCK_EX)


@contextlib.contextmanager
def running_namingo(log):
    # It is told to stop even if the test's process is killed.
    command = ["setpriv", "--pdeathsig", "TERM", "bash", FOLDER / "start.sh", FOLDER / "server"]
    with (FOLDER / "start.sh").open() as turn, log.open("w") as errors:
        _wait_for_turn(turn)
        process = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=errors,
            process_group=0,
        )
        try:
            has_spoken, _, _ = select.select([process.stdout], [], [], START_SECONDS)
            line = process.stdout.readline() if has_spoken else b""
            turn.close()
            assert line, f"Namingo did not start:\n{log.read_text()[-3000:]}"
            yield Namingo(json.loads(line))
        finally:
            process.terminate()
            try:
                process.wait(STOP_SECONDS)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
            process.stdout.close()
