"""What PyInstaller would put into the bundle, and the console does not need."""

import re
import sys
from collections.abc import Iterable
from pathlib import Path, PurePath

Item = tuple[str, str, str]  # PyInstaller's: the name in the bundle, the source, the kind

EXCLUDED_MODULES = [
    "PySide6.QtDBus",
    "PySide6.QtNetwork",
    "_distutils_hack",
    "curses",
    "lxml.html",
    "lxml.isoschematron",
    "lxml.objectify",
    "pydoc",
    "readline",
    "setuptools",
    "tkinter",
    "unittest",
]
_QT_LIBRARIES = {"Core", "DBus", "Gui", "Svg", "WaylandClient", "Widgets", "XcbQpa"}
_QT_PLUGINS = re.compile(
    r"platforms/(lib)?q(xcb|wayland|windows|cocoa|offscreen)\."
    r"|(imageformats|iconengines)/(lib)?qsvg"
    r"|platforminputcontexts/lib(compose|ibus)"
    r"|wayland-shell-integration/libxdg-shell"
    r"|(platformthemes|styles|wayland-decoration-client)/"
)
# Python's own needs, and small helpers of X11 that a desktop may lack. The graphics, font and
# desktop libraries must be the system's, or they would not match its drivers and settings.
_CARRIED_ON_LINUX = re.compile(
    r"lib(python|ssl|crypto|sqlite3|ffi|bz2|lzma|mpdec"
    r"|xcb-(cursor|icccm|image|keysyms|render-util|util))[\d.]*\.so"
)


def trimmed(items: Iterable[Item]) -> list[Item]:
    return [item for item in items if _is_needed(*item[:2])]


def is_from_system(source: str) -> bool:
    is_ours = Path(source).is_relative_to(sys.prefix)
    return sys.platform == "linux" and source.startswith(("/lib", "/usr/lib")) and not is_ours


def _is_needed(name: str, source: str) -> bool:
    path = PurePath(name).as_posix()
    if path.startswith("PySide6/"):
        if "/plugins/" in path:
            return bool(_QT_PLUGINS.match(path.partition("/plugins/")[2]))
        if "/translations/" in path or path.endswith("opengl32sw.dll"):
            return False
    if library := re.search(r"(?:^|/)(?:libQt6|Qt6|Qt)(\w+)(?:\.so|\.dll|\.framework|$)", path):
        return library[1] in _QT_LIBRARIES
    if "/" not in path and path.startswith("lib") and is_from_system(source):
        return bool(_CARRIED_ON_LINUX.match(path))
    return True
