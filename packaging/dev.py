#!/usr/bin/env python3
"""Everything a developer does, each command with its own set-up. Needs only Python 3.11 or later.

run [ARGS]    open the window, or run an epp-console command
test [ARGS]   run the tests; ARGS go to pytest
simulate      check the safety promises in 10,000 simulated days; [--seeds N] [--seed S]
lint          ruff, mypy and import-linter
screenshots   make the pictures of docs/ again
bench         measure what docs/performance.md reports; or only "refresh", "dns", "window", "team"
wheel         build the wheel; this and the other packages go to dist/
bundle        build the program that needs no Python
deb           build the bundle, and a Debian package of it
windows       build the bundle and its installer; on Windows, with Inno Setup
macos         build the app and its disk image; on macOS
smoke [ARGS]  build the wheel, the bundle and the Debian package, and try them under Xvfb
"""

import ctypes
import hashlib
import os
import shlex
import shutil
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
BUNDLE_VENV = ROOT / "build" / "venv"  # apart, so that no test tool can slip into the bundle
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
BIN = VENV / SCRIPTS
PYTHON = str(BIN / "python")
CONSTRAINTS = ROOT / "packaging" / "constraints.txt"

# What Qt loads from the system, with the Debian package of each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
X11_LIBRARIES = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
WAYLAND_LIBRARIES = {
    "libwayland-client.so.0": "libwayland-client0",
    "libwayland-cursor.so.0": "libwayland-cursor0",
}
SMOKE_PROGRAMS = {
    "Xvfb": "xvfb",
    "appstreamcli": "appstream",
    "dbus-run-session": "dbus",
    "desktop-file-validate": "desktop-file-utils",
    "git": "git",
    "gnome-keyring-daemon": "gnome-keyring",
    "openbox": "openbox",
    "xdotool": "xdotool",
}


def main(arguments: list[str]) -> int:
    packages = (wheel, bundle, deb, windows, macos, smoke)
    every = (run, test, simulate, lint, screenshots, bench, *packages)
    commands = {command.__name__: command for command in every}
    if not arguments or arguments[0] not in commands:
        print(__doc__, file=sys.stderr)
        return 2
    try:
        return commands[arguments[0]](arguments[1:])
    except subprocess.CalledProcessError as error:
        print(f"dev.py: this failed: {shlex.join(map(str, error.cmd))}", file=sys.stderr)
        return error.returncode
    except KeyboardInterrupt:
        return 130


def run(arguments: list[str]) -> int:
    prepare_python(extras="")
    if arguments in ([], ["--sandbox"]):
        prepare_libraries(QT_LIBRARIES | X11_LIBRARIES)
    command = [str(BIN / "epp-console"), *arguments]
    if os.name == "posix":
        os.execv(command[0], command)  # so that a signal reaches the console itself
    return subprocess.call(command)


def test(arguments: list[str]) -> int:
    prepare_python(extras="[dev]")
    prepare_libraries(QT_LIBRARIES)
    prepare_postgresql()
    return subprocess.call([PYTHON, "-m", "pytest", *(arguments or ["-n", "auto"])], cwd=ROOT)


def simulate(arguments: list[str]) -> int:
    prepare_python(extras="[dev]")
    return subprocess.call([PYTHON, "-m", "tests.simulation", *arguments], cwd=ROOT)


def lint(arguments: list[str]) -> int:
    prepare_python(extras="[dev]")
    checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
    return max(subprocess.call([str(BIN / tool), *rest], cwd=ROOT) for tool, *rest in checks)


def screenshots(arguments: list[str]) -> int:
    folder = Path(arguments[0]).absolute() if arguments else ROOT / "docs" / "images"
    os.environ["EPP_SCREENSHOTS"] = str(folder)
    return test(["-q", "-n", "auto", "tests/ui", "tests/team", "-k", "gallery"])


def bench(arguments: list[str]) -> int:
    prepare_python(extras="[dev]")
    prepare_libraries(QT_LIBRARIES)
    return subprocess.call([PYTHON, str(ROOT / "packaging" / "bench" / "run.py"), *arguments])


def wheel(arguments: list[str]) -> int:
    prepare_python(extras="")
    build = [PYTHON, "-m", "pip", "wheel", "-qq", "--no-deps", "--wheel-dir", "dist", "."]
    subprocess.run(build, cwd=ROOT, check=True)
    print(max((ROOT / "dist").glob("*.whl"), key=os.path.getmtime))
    return 0


def bundle(arguments: list[str]) -> int:
    return build_package("bundle", sys.platform)


def deb(arguments: list[str]) -> int:
    prepare_programs({"dpkg-shlibdeps": "dpkg-dev"})
    return build_package("deb", "linux")


def windows(arguments: list[str]) -> int:
    return build_package("windows", "win32")


def macos(arguments: list[str]) -> int:
    return build_package("macos", "darwin")


def smoke(arguments: list[str]) -> int:
    prepare_python(extras="[dev]")
    prepare_programs(SMOKE_PROGRAMS)
    return wheel([]) or deb([]) or test(["-m", "installed", "tests/installed", *arguments])


def build_package(kind: str, system: str) -> int:
    if sys.platform != system:
        sys.exit(f"The package “{kind}” can be built only on the system that it is for.")
    prepare_python(extras="[bundle]", folder=BUNDLE_VENV)
    prepare_libraries(QT_LIBRARIES | X11_LIBRARIES | WAYLAND_LIBRARIES)
    if sys.base_prefix == "/usr":  # Debian ships the library that is bundled apart from Python
        library = f"libpython3.{sys.version_info.minor}"
        prepare_libraries({f"{library}.so.1.0": library})
    prepare_programs({"objdump": "binutils", "patchelf": "patchelf"})
    script = ROOT / "packaging" / "release" / "build.py"
    return subprocess.call([str(BUNDLE_VENV / SCRIPTS / "python"), str(script), kind], cwd=ROOT)


def prepare_python(extras: str, folder: Path = VENV) -> None:
    """Skipped while the stamp shows that these very requirements are installed."""
    wanted = (ROOT / "pyproject.toml").read_bytes() + CONSTRAINTS.read_bytes() + bytes(ROOT)
    digest, stamp = hashlib.sha256(wanted).hexdigest(), folder / "installed"
    if stamp.exists() and stamp.read_text() in (digest + extras, digest + "[dev]"):
        return
    print(f"Setting up {folder.relative_to(ROOT)}; this takes a minute, once.", file=sys.stderr)
    if not shutil.which("pip", path=folder / SCRIPTS):
        try:
            import ensurepip  # noqa: F401 (Debian ships it apart from Python)
        except ImportError:
            install_packages([f"python3.{sys.version_info.minor}-venv"])
        venv.create(folder, with_pip=True, symlinks=os.name == "posix")
    python = str(folder / SCRIPTS / "python")
    install = [python, "-m", "pip", "install", "-qq", "-c", str(CONSTRAINTS), "-e", f".{extras}"]
    subprocess.run(install, cwd=ROOT, check=True, stdin=subprocess.DEVNULL, stdout=sys.stderr)
    stamp.write_text(digest + extras)


def prepare_programs(programs: dict[str, str]) -> None:
    if sys.platform == "linux":
        install_packages([package for name, package in programs.items() if not shutil.which(name)])


def prepare_libraries(libraries: dict[str, str]) -> None:
    if sys.platform == "linux":
        install_packages([package for name, package in libraries.items() if not can_load(name)])


def prepare_postgresql() -> None:
    """The tests start a server of their own."""
    is_there = shutil.which("initdb") or any(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    if sys.platform == "linux" and not is_there:
        install_packages(["postgresql"])


def can_load(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def install_packages(packages: list[str]) -> None:
    """Asks first, unless it runs as root or in CI; where it cannot install, it says how."""
    if not packages:
        return
    is_root = os.geteuid() == 0
    sudo = [] if is_root else ["sudo"]
    update, install = [*sudo, "apt-get", "update"], [*sudo, "apt-get", "install", "-y", *packages]
    command = f"{shlex.join(update)} && {shlex.join(install)}"
    if not shutil.which("apt-get"):
        sys.exit(
            f"Install your system's equivalents of these Debian packages: {' '.join(packages)}"
        )
    if not is_root and not os.environ.get("CI"):
        can_ask = sys.stdin.isatty() and shutil.which("sudo")
        question = f"Some system packages are missing. Run this?\n  {command}\n[y/N] "
        if not can_ask or input(question).strip().lower() not in ("y", "yes"):
            sys.exit(f"Some system packages are missing. Run this, then try again:\n  {command}")
    environment = os.environ | {"DEBIAN_FRONTEND": "noninteractive"}
    subprocess.run(update, check=False, stdout=sys.stderr)  # one dead source need not stop us
    subprocess.run(install, check=True, stdout=sys.stderr, env=environment)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 (this is what tells users so)
        sys.exit("EPP Console needs Python 3.11 or later.")
    sys.exit(main(sys.argv[1:]))
