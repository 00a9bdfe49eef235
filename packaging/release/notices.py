"""The licences of all that the bundle carries, gathered from where each part was installed."""

import re
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

import spdx

_LICENCE_FILE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
# Their wheels hold no licence text, so _qt speaks for them.
_QT_DISTRIBUTIONS = ("pyside6_essentials", "shiboken6")
_QT = """\
Copyright (C) The Qt Company Ltd. and other contributors. Used, unchanged, under the GNU Lesser
General Public License, version 3, which follows with the GPL that it builds on. The libraries are
separate files in the folder PySide6, and you may replace them with builds of your own.

Source code: https://code.qt.io
Other people's code inside Qt: https://doc.qt.io/qt-6/licenses-used-in-qt.html
"""
_LIBPQ = """\
Its wheel carries PostgreSQL's libpq and the libraries that this needs, among them OpenSSL,
OpenLDAP, Cyrus SASL and MIT Kerberos. It has no texts for them; those of the first three follow.
"""


def notices(modules: Iterable[str], system_libraries: Iterable[str]) -> str:
    parts = [*_python(), *_distributions(modules), *_debian(system_libraries), *_qt()]
    contents = "\n".join(f"  {title}" for title, _ in parts)
    texts = (f"{'=' * 78}\n{title}\n{'=' * 78}\n\n{text.strip()}\n" for title, text in parts)
    return "\n".join((f"EPP Console comes with this software by others:\n\n{contents}\n", *texts))


def _python() -> Iterator[tuple[str, str]]:
    places = (Path(sysconfig.get_path("stdlib")), Path(sys.base_prefix))
    licence = next(file for place in places if (file := place / "LICENSE.txt").exists())
    yield f"Python {sys.version.split()[0]}", licence.read_text("utf-8")
    if sys.platform != "linux":  # there it comes as a Debian package
        yield "OpenSSL, inside Python", _standard_text("Apache-2.0")


def _distributions(modules: Iterable[str]) -> Iterator[tuple[str, str]]:
    owners = metadata.packages_distributions()
    names = {name for module in modules for name in owners.get(module.partition(".")[0], ())}
    for name in sorted((names | {"pyinstaller"}) - {"epp-console"}, key=str.lower):
        if name.lower().replace("-", "_") in _QT_DISTRIBUTIONS:
            continue
        distribution = metadata.distribution(name)
        texts = [
            file.read_binary().decode("utf-8", "replace")
            for file in distribution.files or ()
            if file.parts[0].endswith(".dist-info") and _LICENCE_FILE.search(str(file))
        ]
        if not texts:
            sys.exit(f"{name} is in the bundle, but comes with no licence text.")
        if name.replace("_", "-") == "psycopg-binary":
            texts += [_LIBPQ, *map(_standard_text, ("PostgreSQL", "Apache-2.0", "OLDAP-2.8"))]
        yield f"{name} {distribution.version}", "\n\n".join(texts)


def _debian(libraries: Iterable[str]) -> Iterator[tuple[str, str]]:
    packages = set()
    for library in libraries:
        # By name alone: dpkg may know /lib where the loader found /usr/lib.
        command = ["dpkg-query", "--search", f"*/{Path(library).name}"]
        packages.add(subprocess.check_output(command, text=True).partition(":")[0])
    for package in sorted(packages):
        yield package, Path("/usr/share/doc", package, "copyright").read_text("utf-8")


def _qt() -> Iterator[tuple[str, str]]:
    texts = (_QT, _standard_text("LGPL-3.0"), _standard_text("GPL-3.0"))
    yield f"Qt, PySide6 and Shiboken6 {metadata.version('shiboken6')}", "\n\n".join(texts)
    if sys.platform == "linux":
        yield "ICU, which Qt uses", _standard_text("ICU")


def _standard_text(licence: str) -> str:
    return (Path(spdx.__file__).parent / "data" / f"{licence}.txt").read_text("utf-8")
