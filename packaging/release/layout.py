"""Where the recipes are, and where their work and their products go."""

import platform
import sys
from pathlib import Path

from console import __version__

RECIPES = Path(__file__).resolve().parent
ROOT = RECIPES.parent.parent
WORK = ROOT / "build" / "release"
DIST = ROOT / "dist"
BUNDLE = DIST / "epp-console"
NOTICES = WORK / "THIRD-PARTY-NOTICES.txt"
SYSTEM_LIBRARIES = WORK / "system-libraries.txt"  # those in the bundle that came from Debian
APP_ID = "org.epp_console.Console"

_SYSTEM = {"win32": "windows", "darwin": "macos"}.get(sys.platform, sys.platform)
PRODUCT = f"epp-console-{__version__}-{_SYSTEM}-{platform.machine().lower()}"
