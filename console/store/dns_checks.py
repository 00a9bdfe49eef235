"""What the last DNS check of each domain found."""

import json
from collections.abc import Iterable
from dataclasses import field
from datetime import UTC, datetime
from enum import StrEnum

from console.records import dataclass
from console.store.database import Database, replacing_on, to_moment

_THE_DOMAIN = "profile_id = ? AND kind = 'domain' AND name = ?"


class Health(StrEnum):
    """From the best to the worst."""

    OK = "ok"
    UNKNOWN = "unknown"
    WARNING = "warning"
    BROKEN = "broken"

    @property
    def rank(self) -> int:
        return list(Health).index(self)


@dataclass(frozen=True)
class Report:
    name: str
    result: Health
    findings: tuple[str, ...]  # the gravest first
    delegation: str = ""  # what was checked, to tell whether the domain has changed since
    at: datetime = field(default_factory=lambda: datetime.now(UTC))

    @property
    def detail(self) -> str:
        return " ".join(self.findings)


class DnsChecks:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def save(self, reports: Iterable[Report]) -> None:
        """A check that could not ask does not wipe out a fault that was found in the same state."""
        self._database.write_many(
            f"INSERT INTO dns_checks SELECT id, ?, ?, ?, ? FROM objects WHERE {_THE_DOMAIN} "
            f"{replacing_on('id', 'result findings delegation at')} "
            "WHERE excluded.result <> 'unknown' OR dns_checks.result IN ('ok', 'unknown') "
            "OR dns_checks.delegation <> excluded.delegation",
            [
                (
                    *(item.result, json.dumps(item.findings), item.delegation),
                    *(item.at.timestamp(), self._profile_id, item.name),
                )
                for item in reports
            ],
        )

    def get(self, name: str) -> Report | None:
        row = self._database.row(
            f"SELECT c.* FROM objects JOIN dns_checks c USING (id) WHERE {_THE_DOMAIN}",
            *(self._profile_id, name),
        )
        if row is None:
            return None
        findings = tuple(json.loads(row["findings"]))
        return Report(
            name, Health(row["result"]), findings, row["delegation"], to_moment(row["at"])
        )
