"""Holding frames against the schemas: binding for built commands, advice for everything else."""

import functools
import re
import threading
from pathlib import Path

from lxml import etree

from console.epp.document import Element, MalformedXml, parse
from console.errors import InputError, ProtocolError
from console.i18n import tr
from console.paths import bundled
from console.records import dataclass

_XSD = "http://www.w3.org/2001/XMLSchema"
_NAMESPACE = re.compile(r"\{([^{}]*:[^{}]*)\}")


@dataclass(frozen=True)
class Fault:
    line: int
    message: str
    lacks_schema: bool = False  # the element may be right: there is nothing to hold it against


class Schemas:
    """The console's schemas, plus a registry's own."""

    def __init__(self, extra: tuple[str, ...] = ()) -> None:
        files: dict[str, Path] = {}
        # The first file for a namespace wins, so a registry's copy of an RFC's does no harm.
        for path in (*sorted(bundled("schemas").glob("*.xsd")), *map(Path, extra)):
            files.setdefault(_target_namespace(path), path)
        index = etree.Element(f"{{{_XSD}}}schema")
        for namespace, path in files.items():
            location = path.absolute().as_uri()
            etree.SubElement(
                index, f"{{{_XSD}}}import", namespace=namespace, schemaLocation=location
            )
        try:
            self._schema = etree.XMLSchema(index)
        except etree.XMLSchemaParseError as error:
            raise InputError(tr("The schemas do not load: {why}", why=error)) from None
        self._namespaces = set(files)
        self._lock = threading.Lock()  # lxml keeps the faults on the schema object

    def faults(self, text: str) -> list[Fault]:
        try:
            return self.all_faults_in(parse(text))
        except MalformedXml as error:
            return [Fault(error.line, error.message)]
        except ProtocolError as error:
            return [Fault(1, error.message)]

    def faults_in(self, root: Element) -> list[Fault]:
        return [fault for fault in self.all_faults_in(root) if not fault.lacks_schema]

    def all_faults_in(self, root: Element) -> list[Fault]:
        with self._lock:
            self._schema.validate(root)
            return [self._fault(error.line, error.message) for error in self._schema.error_log]

    def _fault(self, line: int, message: str) -> Fault:
        subject = _NAMESPACE.search(message)
        if subject and subject[1] not in self._namespaces and "No matching global" in message:
            return Fault(line, tr("No schema for {uri}; not checked.", uri=subject[1]), True)
        return Fault(line, re.sub(r"\[facet '\w+'\] ", "", _NAMESPACE.sub("", message)))


@functools.cache
def load_schemas(extra: tuple[str, ...] = ()) -> Schemas:
    return Schemas(extra)


def _target_namespace(path: Path) -> str:
    try:
        root = etree.fromstring(path.read_bytes(), etree.XMLParser(resolve_entities=False))
    except OSError as error:
        why = error.strerror
        raise InputError(tr("{file} cannot be read: {why}.", file=path, why=why)) from None
    except etree.XMLSyntaxError as error:
        raise InputError(tr("{file} is not XML: {why}.", file=path.name, why=error.msg)) from None
    namespace = root.get("targetNamespace")
    if root.tag != f"{{{_XSD}}}schema" or not namespace:
        raise InputError(tr("{file} is not a schema with a target namespace.", file=path.name))
    return namespace
