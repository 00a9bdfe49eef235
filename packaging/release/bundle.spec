"""PyInstaller's recipe, for all three systems."""

import sys

from layout import APP_ID, BUNDLE, NOTICES, RECIPES, ROOT, SYSTEM_LIBRARIES, WORK
from notices import notices
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.building.osx import BUNDLE as APP
from PyInstaller.utils.hooks import collect_data_files, collect_submodules
from trimming import EXCLUDED_MODULES, is_from_system, trimmed

from console import __version__

found = Analysis(
    [str(RECIPES / "launch.py")],
    pathex=[str(ROOT)],
    datas=[
        *(
            (str(ROOT / name), f"console/bundled/{name}")
            for name in ("resources", "schemas", "docs")
        ),
        *collect_data_files("anyascii"),
    ],
    # Commands, kinds of DNS record, anyascii's tables and psycopg's C part are imported by name.
    hiddenimports=[
        module
        for package in ("console", "dns.rdtypes", "anyascii", "psycopg_binary")
        for module in collect_submodules(package)
    ],
    excludes=EXCLUDED_MODULES,
)
binaries, data = trimmed(found.binaries), trimmed(found.datas)

from_system = {
    name: source for name, source, _ in binaries if "/" not in name and is_from_system(source)
}
SYSTEM_LIBRARIES.write_text("\n".join(from_system))
NOTICES.write_text(notices((name for name, *_ in found.pure), from_system.values()), "utf-8")
data.append((f"console/bundled/{NOTICES.name}", str(NOTICES), "DATA"))

# On Windows a program either has a console window or cannot print, so there are two.
has_console = {
    "win32": {"epp-console": True, "EPP Console": False},
    "darwin": {"epp-console": False},
}.get(sys.platform, {"epp-console": True})
modules = PYZ(found.pure)
icon = str(WORK / "app.ico") if sys.platform == "win32" else None
programs = [
    EXE(modules, found.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in has_console.items()
]
folder = COLLECT(*programs, binaries, data, name=BUNDLE.name)
if sys.platform == "darwin":
    APP(
        folder,
        name="EPP Console.app",
        icon=str(WORK / "app.icns"),
        bundle_identifier=APP_ID.replace("_", "-"),
        version=__version__,
    )
