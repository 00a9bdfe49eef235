"""The file that says which team this desk belongs to, and what it adds to the team's profiles."""

import json
import os
from dataclasses import asdict, field
from hashlib import sha256
from pathlib import Path
from typing import Any

from console.errors import StoreError
from console.i18n import tr
from console.paths import private_file
from console.records import dataclass
from console.user_files import plain_cause


@dataclass
class Membership:
    address: dict[str, str]  # libpq's keywords, and never a password
    profiles: dict[str, dict[str, Any]] = field(default_factory=dict)  # by id
    has_brought_data: bool = True  # a role that may only read cannot

    @classmethod
    def read(cls, home: Path) -> "Membership | None":
        try:
            saved = json.loads(_file(home).read_text("utf-8-sig"))
            return cls(dict(saved["address"]), dict(saved["profiles"]), saved["has_brought_data"])
        except FileNotFoundError:
            return None
        except (OSError, ValueError, TypeError, KeyError):
            raise StoreError(
                tr("{file}, which names this desk's team, cannot be read.", file=_file(home)),
                tr("Delete it, and join the team again."),
            ) from None

    def password_key(self, home: Path) -> str:
        """Its own for each team and home, so that no server is given another's."""
        whose = [self.address.get(key) for key in ("service", "host", "port", "user", "dbname")]
        return f"team-{sha256(json.dumps([str(home), *whose]).encode()).hexdigest()[:12]}/password"

    def save(self, home: Path) -> None:
        draft = _file(home).with_suffix(f".{os.getpid()}.new")
        try:
            with private_file(draft).open("w", encoding="utf-8") as file:
                json.dump(asdict(self), file, indent=2)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(_file(home))
        except OSError as error:
            text = tr("{file} cannot be written: {why}.", file=_file(home), why=plain_cause(error))
            raise StoreError(text) from None

    @staticmethod
    def end(home: Path) -> None:
        _file(home).unlink(missing_ok=True)


def _file(home: Path) -> Path:
    return home / "team.json"
