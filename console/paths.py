"""Where the console's own files and the user's stored files are."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def bundled(*parts: str) -> Path:
    """A path under `resources/`, `schemas/` or `docs/`, in a checkout or a package."""
    installed = _PACKAGE / "bundled"
    return (installed if installed.is_dir() else _PACKAGE.parent).joinpath(*parts)


def home() -> Path:
    """The folder of everything that the console stores."""
    if chosen := os.environ.get("EPP_CONSOLE_HOME"):
        return Path(chosen).expanduser().absolute()
    import platformdirs

    return platformdirs.user_data_path("epp-console", appauthor=False)


def private_folder(path: Path) -> Path:
    path.mkdir(mode=0o700, parents=True, exist_ok=True)
    return path


def private_file(path: Path) -> Path:
    """Create `path`, if it is missing, so that only this user can read it."""
    # Never opened when it exists: closing any descriptor drops SQLite's POSIX locks on a file.
    if not path.exists():
        os.close(os.open(path, os.O_CREAT | os.O_WRONLY, 0o600))
    return path
