"""A real PostgreSQL on loopback. The role `root` needs no password; all others do."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import psycopg

from console.store.team.postgres import Postgres

_RULES = "host all root 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"


class Cluster:
    def __init__(self, *settings):
        found = shutil.which("initdb") or max(
            Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None
        )
        assert found, "PostgreSQL is not installed"
        self._programs = Path(found).resolve().parent
        self.folder = Path(tempfile.mkdtemp(prefix="epp-postgres-"))
        self._user = "nobody" if os.getuid() == 0 else None  # it will not run as root
        if self._user:
            shutil.chown(self.folder, self._user)
        with socket.socket() as free:
            free.bind(("127.0.0.1", 0))
            self.port = free.getsockname()[1]
        self._run("initdb", "-U", "root", "-E", "UTF8", "--locale=C.UTF-8", "--no-sync")
        (self.folder / "pg_hba.conf").write_text(_RULES)
        own = (f"port={self.port}", "listen_addresses='127.0.0.1'", "unix_socket_directories=''")
        (self.folder / "postgresql.auto.conf").write_text("\n".join((*own, *settings, "")))
        self.start()
        self._model = None

    def start(self):
        self._run("pg_ctl", "start", "-l", "log")

    def start_if_stopped(self):
        if self._run("pg_ctl", "status", check=False).returncode:
            self.start()

    def stop(self, mode="immediate"):
        self._run("pg_ctl", "stop", "-m", mode, check=False)

    def remove(self):
        self.stop()
        shutil.rmtree(self.folder)

    def address(self, name, user="root"):
        return {"host": "127.0.0.1", "port": str(self.port), "user": user, "dbname": name}

    def url(self, name, user="root"):
        return f"postgresql://{user}@127.0.0.1:{self.port}/{name}"

    def connect(self, name="postgres"):
        return psycopg.Connection.connect(**self.address(name), autocommit=True)

    def sql(self, statement, name="postgres"):
        with self.connect(name) as connection:
            cursor = connection.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def empty_database(self, options=""):
        self.sql(f"CREATE DATABASE {(name := f'team_{os.urandom(6).hex()}')} {options}")
        return name

    def database_with_tables(self):
        if self._model is None:
            self._model = self.empty_database()
            Postgres(self.address(self._model), lambda: None).connect().close()
        return self.empty_database(f"TEMPLATE {self._model}")

    def drop(self, name):
        self.sql(f"DROP DATABASE {name} WITH (FORCE)")

    def _run(self, program, *arguments, check=True):
        command = [self._programs / program, "-D", self.folder, *arguments]
        return subprocess.run(
            command, cwd=self.folder, user=self._user, capture_output=True, check=check
        )
