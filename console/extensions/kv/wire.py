"""Named lists of keys and values on a domain (kv-1.0). Each registry defines its own."""

from typing import Literal

from console.epp.builder import Builder
from console.epp.document import Element
from console.epp.extending import Extension
from console.epp.reader import Reader
from console.epp.response import ExtensionData, Response
from console.i18n import tr
from console.records import dataclass

URI = "urn:X-ar:params:xml:ns:kv-1.0"
_xml = Builder(URI, "kv")


@dataclass(frozen=True)
class Item:
    key: str
    value: str


@dataclass(frozen=True)
class KeyValueList:
    name: str
    items: tuple[Item, ...]


@dataclass(frozen=True, kw_only=True)
class KeyValues(ExtensionData):
    type = "kv.lists"
    title = tr("Key-value lists")
    lists: tuple[KeyValueList, ...]

    def facts(self) -> list[tuple[str, str]]:
        return [
            (part.name, "\n".join(f"{item.key} = {item.value}" for item in part.items))
            for part in self.lists
        ]


@dataclass(frozen=True)
class SetLists:
    """An update replaces each list that it names, so it sends them whole."""

    tag: Literal["create", "update"]
    lists: tuple[KeyValueList, ...]

    def element(self) -> Element:
        return _xml(self.tag, map(_list_element, self.lists))


def _list_element(part: KeyValueList) -> Element:
    items = (_xml("item", item.value, key=item.key) for item in part.items)
    return _xml("kvlist", items, name=part.name)


def _read(data: Reader) -> KeyValues:
    return KeyValues(lists=tuple(map(_read_list, data.children("kvlist"))))


def _read_list(part: Reader) -> KeyValueList:
    items = (Item(item.attribute("key") or "", item.text() or "") for item in part.children("item"))
    return KeyValueList(part.attribute("name") or "", tuple(items))


def _evidence(sent: Reader, info: Response) -> dict[str, bool]:
    held = info.find(KeyValues)
    lists = {part.name: set(part.items) for part in held.lists} if held else {}
    return {part.name: lists.get(part.name) == set(part.items) for part in _read(sent).lists}


EXTENSION = Extension(
    (URI,), {"infData": _read}, also_reads=("urn:X-ar:params:xml:ns:kv-1.1",), evidence=_evidence
)
