"""The Debian package: the bundle, less the libraries that Debian keeps up to date itself."""

import gzip
import hashlib
import os
import shutil
import subprocess
from datetime import UTC, datetime
from email.utils import format_datetime
from pathlib import Path
from string import Template

import icons
from layout import APP_ID, BUNDLE, DIST, NOTICES, RECIPES, ROOT, SYSTEM_LIBRARIES, WORK

from console import __version__

_TREE = WORK / "debian" / "epp-console"
_PROGRAM = _TREE / "usr/lib/epp-console"
_SHARE = _TREE / "usr/share"
_ICON_SIZES = (16, 24, 32, 48, 64, 128, 256)
_OPTIONAL_PLUGIN = "libqgtk3.so"  # Qt does without it where GTK is missing


def build() -> Path:
    released = datetime.fromtimestamp(int(_output("git", "log", "-1", "--format=%ct")), UTC)
    values = {
        "id": APP_ID,
        "version": __version__,
        "date": f"{released:%Y-%m-%d}",
        "time": format_datetime(released),
        "maintainer": _output("git", "log", "-1", "--format=%an <%ae>"),
        "architecture": _output("dpkg", "--print-architecture"),
    }
    _add_program()
    _add_desktop_files(values)
    _add_documents(values)
    _add_control_files(values)
    for path in (_TREE, *_TREE.rglob("*")):
        if not path.is_symlink():
            path.chmod(0o755 if path.is_dir() or path == _PROGRAM / "epp-console" else 0o644)
    package = DIST / f"epp-console_{__version__}_{values['architecture']}.deb"
    _output("dpkg-deb", "--root-owner-group", "-Zxz", "-z3", "--build", _TREE, package)
    return package


def _add_program() -> None:
    shutil.copytree(BUNDLE, _PROGRAM, symlinks=True)
    (_PROGRAM / NOTICES.name).unlink()
    for name in SYSTEM_LIBRARIES.read_text().split():
        if not name.startswith("libpython"):  # which must match the modules that are bundled
            (_PROGRAM / "_internal" / name).unlink()
    _placed(_TREE / "usr/bin/epp-console").symlink_to("../lib/epp-console/epp-console")


def _add_desktop_files(values: dict[str, str]) -> None:
    entry = "epp-console.desktop"
    shutil.copy(RECIPES / "linux" / entry, _placed(_SHARE / "applications" / entry))
    _placed(_SHARE / f"metainfo/{APP_ID}.metainfo.xml").write_bytes(_filled("metainfo.xml", values))
    theme = _SHARE / "icons/hicolor"
    shutil.copy(icons.SOURCE, _placed(theme / "scalable/apps/epp-console.svg"))
    for size in _ICON_SIZES:
        icons.write_icon(theme / f"{size}x{size}/apps/epp-console.png", size)


def _add_documents(values: dict[str, str]) -> None:
    folder = _SHARE / "doc/epp-console"
    shutil.copytree(ROOT / "docs", folder / "docs")
    shutil.copy(ROOT / "README.md", folder)
    shutil.copy(NOTICES, folder / "copyright")
    (folder / "changelog.gz").write_bytes(gzip.compress(_filled("changelog", values), mtime=0))


def _add_control_files(values: dict[str, str]) -> None:
    files = sorted(path for path in _TREE.rglob("*") if path.is_file() and not path.is_symlink())
    size = sum(path.stat().st_size for path in files) // 1024
    control = _filled("control", values | {"depends": _needed_packages(files), "size": str(size)})
    _placed(_TREE / "DEBIAN/control").write_bytes(control)
    sums = (f"{hashlib.md5(f.read_bytes()).hexdigest()}  {f.relative_to(_TREE)}\n" for f in files)
    (_TREE / "DEBIAN/md5sums").write_text("".join(sums))


def _needed_packages(files: list[Path]) -> str:
    """It fails if a library is neither in the package nor in one of Debian's."""
    binaries = [path for path in files if _is_binary(path) and path.name != _OPTIONAL_PLUGIN]
    (_TREE / "DEBIAN").mkdir()
    (_TREE.parent / "control").write_text("Source: epp-console\n")
    own = sorted({f"-l{path.parent}" for path in binaries})
    needs = _output("dpkg-shlibdeps", "-O", "--warnings=0", *own, *binaries, cwd=WORK)
    return needs.removeprefix("shlibs:Depends=")


def _is_binary(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"\x7fELF"


def _filled(template: str, values: dict[str, str]) -> bytes:
    return Template((RECIPES / "linux" / template).read_text("utf-8")).substitute(values).encode()


def _placed(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _output(*command: str | os.PathLike[str], cwd: Path = ROOT) -> str:
    return subprocess.check_output(command, cwd=cwd, text=True).strip()
