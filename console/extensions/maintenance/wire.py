"""A registry's planned outages (RFC 9167)."""

from datetime import datetime

from console.epp.builder import Builder, epp
from console.epp.command import Command
from console.epp.document import Element
from console.epp.extending import Extension
from console.epp.reader import Reader
from console.epp.response import ExtensionData, Response
from console.i18n import moment_text, tr
from console.records import dataclass

URI = "urn:ietf:params:xml:ns:epp:maintenance-1.0"
_xml = Builder(URI, "maint")
_NEWS = {
    "update": tr("The registry changed its maintenance: {when}."),
    "delete": tr("The registry called off its maintenance of {when}."),
    "end": tr("The registry finished its maintenance of {when}."),
}


@dataclass(frozen=True)
class System:
    name: str | None
    host: str | None
    impact: str | None  # "full", "partial" or "none"


@dataclass(frozen=True)
class Outage:
    """A list gives the id and the times alone."""

    id: str
    start: datetime | None
    end: datetime | None
    created: datetime | None
    updated: datetime | None
    news: str | None
    types: tuple[str, ...]
    systems: tuple[System, ...]
    environment: str | None
    reason: str | None
    link: str | None
    descriptions: tuple[str, ...]
    endings: tuple[str, ...]
    needs_reconnection: bool
    needs_client_changes: bool

    def when(self) -> str:
        return " – ".join(moment_text(moment) for moment in (self.start, self.end) if moment)

    def effect(self) -> str:
        return ", ".join(f"{system.name} ({system.impact})" for system in self.systems)


@dataclass(frozen=True, kw_only=True)
class Outages(ExtensionData):
    type = "maintenance.info"
    title = tr("Maintenance")
    items: tuple[Outage, ...]

    def sentence(self, name: str) -> str:
        plain = tr("The registry plans maintenance: {when}.")
        return " ".join(
            _NEWS.get(item.news or "", plain).format(when=item.when()) for item in self.items
        )

    def facts(self) -> list[tuple[str, str]]:
        return [
            fact
            for item in self.items
            for fact in (
                (tr("When"), item.when()),
                (tr("Systems"), item.effect()),
                (tr("Endings"), ", ".join(item.endings)),
                (tr("Description"), next(iter(item.descriptions), "")),
                (tr("Details"), item.link or ""),
            )
        ]


@dataclass(frozen=True)
class MaintenanceInfo(Command[tuple[Outage, ...]]):
    id: str | None = None  # none: the list

    def verb(self) -> Element:
        return epp("info", _xml("info", _xml("id", self.id) if self.id else _xml("list")))

    def read(self, response: Response) -> tuple[Outage, ...]:
        return response.require(Outages).items


def _read_item(item: Reader) -> Outage:
    needs, environment = item.child("intervention"), item.child("environment")
    systems = item.child("systems").children("system")
    return Outage(
        item.text("id") or "",
        item.time("start"),
        item.time("end"),
        item.time("crDate"),
        item.time("upDate"),
        item.text("pollType"),
        item.texts("type"),
        tuple(System(*map(system.text, ("name", "host", "impact"))) for system in systems),
        environment.attribute("name") or environment.attribute("type"),
        item.text("reason"),
        item.text("detail"),
        item.texts("description"),
        item.child("tlds").texts("tld"),
        needs.text("connection") in ("true", "1"),
        needs.text("implementation") in ("true", "1"),
    )


def _read(data: Reader) -> Outages:
    items = (*data.children("item"), *data.child("list").children("listItem"))
    return Outages(items=tuple(map(_read_item, items)))


EXTENSION = Extension((URI,), {"infData": _read}, templates=(MaintenanceInfo(),))
