"""The packages of dist/, installed far from the checkout, and a screen to open them on."""

import os
import subprocess
import sys
import venv
from pathlib import Path

import pytest

from console import __version__
from tests.support.screen import Screen

ROOT = Path(__file__).parents[2]
DIST = ROOT / "dist"


def pip_install(folder, *what):
    constraints = ROOT / "packaging" / "constraints.txt"
    command = [sys.executable, "-m", "pip", "--python", folder / "bin" / "python", "install"]
    unguarded = os.environ | {"PYTHONPATH": ""}  # pip alone may leave loopback
    subprocess.run(
        [*command, "-qq", "-c", constraints, *what], check=True, cwd=folder, env=unguarded
    )
    return folder / "bin" / "epp-console"


@pytest.fixture(scope="session")
def wheel_file():
    return DIST / f"epp_console-{__version__}-py3-none-any.whl"


@pytest.fixture(scope="session")
def deb_file():
    (package,) = DIST.glob(f"epp-console_{__version__}_*.deb")
    return package


@pytest.fixture(scope="session")
def wheel(tmp_path_factory, wheel_file):
    venv.create(folder := tmp_path_factory.mktemp("wheel"), symlinks=True)
    return pip_install(folder, wheel_file)


@pytest.fixture(scope="session")
def git_url(tmp_path_factory):
    """What was last committed."""
    venv.create(folder := tmp_path_factory.mktemp("git"), symlinks=True)
    return pip_install(folder, f"git+{ROOT.as_uri()}")


@pytest.fixture(scope="session")
def bundle(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bundle") / "Büro programs"
    subprocess.run(["cp", "-a", DIST / "epp-console", folder], check=True)
    return folder / "epp-console"


@pytest.fixture
def screen(tmp_path, home):
    with Screen(tmp_path) as opened:
        yield opened
    assert not (log := home / "console.log").exists(), log.read_text()


@pytest.fixture
def command(tmp_path):
    """With no Python on its path."""

    def call(program, *arguments, stdin="", **variables):
        environment = os.environ | {"PATH": ""} | variables
        options = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 120}
        words = [program, *map(str, arguments)]
        return subprocess.run(words, input=stdin, env=environment, **options)

    return call
