"""What the layout promises, beyond the imports that import-linter holds."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
TABLE = Path("resources", "extensions.toml")
EXTENSIONS = list(tomllib.loads((ROOT / TABLE).read_text()))
A_SHORT_DAY = """
import asyncio, importlib, pathlib, pkgutil, sys
import console
from console.epp.namespaces import Kind
from console.workflows.jobs.planning import plan_job
from console.workflows.jobs.running import Runner
from console.workflows.messages import acknowledge_all
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.profiles.practice import practice_profile
from console.workflows.workspace import Workspace

async def main():
    workspace = Workspace(pathlib.Path("home").absolute())
    account = workspace.account(await practice_profile(workspace))
    await connect(workspace, account, TypedSecrets())
    job = await plan_job(account, "renew", {"period": (1, "y")}, ["acme.test"])
    await Runner(account, account.store.jobs.get(job), 20).run()
    print(next(account.store.jobs.rows(job)).state, await acknowledge_all(account))
    await workspace.close()

assert pathlib.Path(console.__file__).is_relative_to(pathlib.Path.cwd())
asyncio.run(main())
for module in pkgutil.walk_packages(console.__path__, "console."):
    importlib.import_module(module.name)
"""
FIRST_PAINT = """
import json, pathlib, sys
from PySide6.QtWidgets import QApplication
from console.ui.shell import application as program

application = QApplication([])
window = program.Window(program.Desk(pathlib.Path(sys.argv[1])))
window.show()
application.processEvents()
print(json.dumps(list(sys.modules)), flush=True)
"""


def python(script, *arguments, folder=ROOT):
    done = subprocess.run(
        [sys.executable, "-c", script, *arguments],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_table_names_every_folder():
    folders = (ROOT / "console" / "extensions").glob("*/__init__.py")
    assert sorted(EXTENSIONS) == sorted(path.parent.name for path in folders)


@pytest.mark.parametrize(
    "gone", [EXTENSIONS, EXTENSIONS[::2], EXTENSIONS[1::2]], ids=["all", "even", "odd"]
)
def test_the_program_runs_without_extensions(tmp_path, gone):
    for part in ("console", "resources", "schemas"):
        shutil.copytree(ROOT / part, tmp_path / part)
    for name in gone:
        shutil.rmtree(tmp_path / "console" / "extensions" / name)
    lines = (ROOT / TABLE).read_text().splitlines()
    kept = (line for line in lines if line.partition(" =")[0] not in gone)
    (tmp_path / TABLE).write_text("\n".join(kept))
    assert python(A_SHORT_DAY, folder=tmp_path).split() == ["done", "3"]


def test_the_window_shows_before_any_form_extension_or_other_pane_is_loaded(home):
    late = re.compile(r"console\.(extensions\.|sandbox|ui\.\w+\.(pane|tasks|forms?|plan_form)$)")
    loaded = set(filter(late.match, json.loads(python(FIRST_PAINT, home))))
    assert loaded == {"console.ui.panes.pane", "console.ui.overview.pane"}


def test_only_sending_puts_a_change_on_the_line():
    users = (path for path in (ROOT / "console").rglob("*.py") if ".transmit(" in path.read_text())
    assert sorted(path.name for path in users) == ["line.py", "sending.py"]
