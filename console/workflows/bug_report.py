"""What a bug report needs to say of this installation. It names no account, host or domain."""

import contextlib
import platform
import sqlite3
import ssl
import sys
from collections.abc import Mapping
from pathlib import Path

from lxml import etree

from console import __version__
from console.logs import log_file
from console.safety.account import Account
from console.store.formats.steps import STEPS
from console.workflows.workspace import Workspace

_LOG_LINES = 40
_SETTINGS = ("environment", "dialect", "read_only", "connections", "pipeline", "rate", "timeout")


async def diagnostics(
    workspace: Workspace, account: Account | None, of_window: Mapping[str, str]
) -> str:
    """In English always: its readers are the developers."""
    form = "bundle" if hasattr(sys, "frozen") else "Python package"
    facts = {
        "EPP Console": f"{__version__} ({form})",
        "System": platform.platform(),
        "Python": platform.python_version(),
        **of_window,
        "TLS": ssl.OPENSSL_VERSION,
        "XML": f"lxml {etree.__version__}",
        "Store": f"format {len(STEPS)}, SQLite {sqlite3.sqlite_version}",
        "Keyring": await workspace.secrets.keyring_name() or "none",
    }
    if account:
        own = set(account.profile.extra_services)  # such a URI may name the registry
        facts |= {
            "Profile": ", ".join(f"{key}={getattr(account.profile, key)}" for key in _SETTINGS),
            "Connection": account.state.name.lower(),
            "Services": " ".join(sorted(account.features.services - own)),
            "Other services": str(len(own)),
            "Unknown outcomes": str(len(account.unknown_outcomes())),
        }
    lines = [f"{what}: {value}" for what, value in facts.items()]
    with contextlib.suppress(OSError):
        log = log_file(workspace.home).read_text("utf-8", "replace")
        lines += [
            "",
            "Latest faults:",
            *log.replace(str(Path.home()), "~").splitlines()[-_LOG_LINES:],
        ]
    return "\n".join(lines)
