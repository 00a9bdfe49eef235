"""Builds the bundle, then one package of it. dev.py runs this in the bundle's own environment."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import debian
import icons
from layout import BUNDLE, DIST, NOTICES, PRODUCT, RECIPES, WORK

from console import __version__

MOST_BYTES = 160_000_000


def main(kind: str) -> None:
    build_bundle()
    packers = {"bundle": archive, "deb": debian.build, "windows": installer, "macos": disk_image}
    print(packers[kind]())


def build_bundle() -> None:
    shutil.rmtree(WORK, ignore_errors=True)
    icons.write_program_icons(WORK)
    places = ["--distpath", str(DIST), "--workpath", str(WORK / "pyinstaller")]
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--log-level=ERROR", *places]
    environment = os.environ | {"PYTHONPATH": str(RECIPES)}
    subprocess.run([*command, str(RECIPES / "bundle.spec")], check=True, env=environment)
    shutil.copy(NOTICES, BUNDLE)
    if sys.platform == "linux":
        strip_python()
    size = sum(path.lstat().st_size for path in BUNDLE.rglob("*"))
    print(f"{BUNDLE}: {size / 1e6:.0f} MB")
    if size > MOST_BYTES:
        sys.exit(f"That is over the limit of {MOST_BYTES / 1e6:.0f} MB.")


def strip_python() -> None:
    """Of debug symbols and the builder's paths. strip can spoil the libraries of wheels."""
    own = [*BUNDLE.glob("_internal/libpython*"), *BUNDLE.glob("_internal/*/lib-dynload/*")]
    subprocess.run(["strip", "--strip-unneeded", *own], check=True)
    subprocess.run(["patchelf", "--remove-rpath", *own], check=True)


def archive() -> Path:
    form = "zip" if sys.platform == "win32" else "gztar"
    return Path(shutil.make_archive(str(DIST / PRODUCT), form, DIST, BUNDLE.name))


def installer() -> Path:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", "")) / "Inno Setup 6"
    compiler = shutil.which("ISCC") or shutil.which("ISCC", path=usual)
    if not compiler:
        sys.exit("Install Inno Setup 6, whose ISCC.exe makes the installer.")
    values = {"Version": __version__, "Bundle": BUNDLE, "Icon": WORK / "app.ico"}
    defines = [f"/D{name}={value}" for name, value in values.items()]
    output = [f"/O{DIST}", f"/F{PRODUCT}-setup"]
    subprocess.run([compiler, "/Q", *defines, *output, RECIPES / "installer.iss"], check=True)
    return DIST / f"{PRODUCT}-setup.exe"


def disk_image() -> Path:
    volume, image = WORK / "volume", DIST / f"{PRODUCT}.dmg"
    shutil.copytree(DIST / "EPP Console.app", volume / "EPP Console.app", symlinks=True)
    (volume / "Applications").symlink_to("/Applications")
    options = ["-volname", "EPP Console", "-srcfolder", str(volume), "-format", "UDZO", "-ov"]
    subprocess.run(["hdiutil", "create", *options, image], check=True)
    return image


if __name__ == "__main__":
    main(sys.argv[1])
