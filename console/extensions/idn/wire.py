"""The table (idn-1.0) or language (Verisign's idnLang) of an international name."""

from console.epp.builder import Builder
from console.epp.document import Element
from console.epp.extending import Extension
from console.epp.response import ExtensionData
from console.i18n import tr
from console.records import dataclass

TABLE_URI = "urn:ietf:params:xml:ns:idn-1.0"
LANGUAGE_URI = "http://www.verisign.com/epp/idnLang-1.0"


@dataclass(frozen=True, kw_only=True)
class Table(ExtensionData):
    type = "idn.table"
    title = tr("International name")
    table: str
    unicode_name: str | None = None

    def element(self) -> Element:
        xml = Builder(TABLE_URI, "idn")
        return xml("data", xml("table", self.table), xml.optional("uname", self.unicode_name))

    def facts(self) -> list[tuple[str, str]]:
        return [(tr("Table"), self.table)]


@dataclass(frozen=True)
class Language:
    tag: str

    def element(self) -> Element:
        return Builder(LANGUAGE_URI, "idnLang")("tag", self.tag)


EXTENSION = Extension(
    (TABLE_URI, LANGUAGE_URI),
    {"data": lambda data: Table(table=data.text("table") or "", unicode_name=data.text("uname"))},
)
