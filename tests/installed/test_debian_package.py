"""The Debian package, installed by dpkg under a root of the test's own."""

import configparser
import shlex
import subprocess

import pytest

from console import __version__
from tests.support.screen import until

pytestmark = pytest.mark.installed


def output(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def root(tmp_path):
    (tmp_path / "root").mkdir()
    return tmp_path / "root"


@pytest.fixture
def dpkg(root, tmp_path):
    # Its dependencies are on the real system, which this dpkg does not see.
    (records := tmp_path / "dpkg").mkdir()
    places = (f"--instdir={root}", f"--admindir={records}", f"--log={tmp_path / 'dpkg.log'}")
    return lambda *what: output("dpkg", *places, "--force-depends,not-root,bad-path", *what)


@pytest.fixture
def older_deb_file(deb_file, tmp_path):
    output("dpkg-deb", "--raw-extract", deb_file, tree := tmp_path / "older")
    control = tree / "DEBIAN" / "control"
    control.write_text(control.read_text().replace(__version__, f"{__version__}~older"))
    (tree / "usr/lib/epp-console/obsolete").touch()
    output("dpkg-deb", "-Znone", "--root-owner-group", "--build", tree, tmp_path / "older.deb")
    return tmp_path / "older.deb"


def test_it_installs_starts_from_the_menu_upgrades_and_goes(
    dpkg, root, older_deb_file, deb_file, screen, command, home
):
    dpkg("--install", older_deb_file)
    menu = configparser.ConfigParser()
    menu.read(root / "usr/share/applications/epp-console.desktop")
    assert list(root.glob(f"usr/share/icons/hicolor/48x48/apps/{menu['Desktop Entry']['Icon']}.*"))

    def start(entry):
        name, *arguments = shlex.split(menu[entry]["Exec"])
        return screen.start(root / "usr/bin" / name, *arguments)

    window = start("Desktop Action practice")
    screen.register("before.example")
    # A search fails if a window goes while it runs, as the form just does.
    window_class = f"^{menu['Desktop Entry']['StartupWMClass']}$"
    until(
        lambda: screen.do("getactivewindow") in screen.do("search", "--class", window_class).split()
    )
    screen.quit(window)

    dpkg("--install", deb_file)
    assert not list(root.rglob("obsolete"))
    window = start("Desktop Entry")
    screen.register("after.example")
    screen.quit(window)
    portfolio = command(root / "usr/bin/epp-console", "export", "-p", "Practice").stdout
    assert "before.example" in portfolio and "after.example" in portfolio

    dpkg("--purge", "epp-console")
    assert not list(root.iterdir()) and (home / "console.sqlite3").exists()


def test_apt_can_meet_its_dependencies(deb_file):
    needs = output("dpkg-deb", "--field", deb_file, "Depends")
    assert "libxcb-cursor0" in needs and "libssl" in needs and "python" not in needs
    output("apt-get", "satisfy", "--simulate", needs)


def test_desktops_can_read_its_descriptions(dpkg, root, deb_file):
    dpkg("--install", deb_file)
    assert output("desktop-file-validate", *root.rglob("*.desktop")) == ""
    (description,) = root.rglob("*.metainfo.xml")
    output("appstreamcli", "validate", "--no-net", description)
