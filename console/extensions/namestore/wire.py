"""Verisign's sub-product, which every domain, host and contact command must name."""

import re

from console.epp.builder import Builder
from console.epp.command import Command
from console.epp.document import Element
from console.epp.extending import Extension, Setting, Settings
from console.epp.namespaces import KIND_OF_NAMESPACE, Kind, split_tag
from console.epp.response import ExtensionData
from console.errors import InputError
from console.i18n import tr
from console.records import dataclass

URI = "http://www.verisign-grs.com/epp/namestoreExt-1.1"

_xml = Builder(URI, "namestoreExt")


@dataclass(frozen=True, kw_only=True)
class SubProduct(ExtensionData):
    type = "namestore.sub_product"
    sub_product: str

    def element(self) -> Element:
        return _xml("namestoreExt", _xml("subProduct", self.sub_product))


def _check_products(entries: tuple[str, ...]) -> None:
    if not all(re.fullmatch(r"[a-z0-9*-]+=\S+", entry) for entry in entries):
        raise InputError(tr("Write each sub-product as ending=product, such as com=dotCOM."))


_PRODUCTS = Setting(
    "sub_products",
    ("com=dotCOM", "net=dotNET", "cc=dotCC", "tv=dotTV", "name=name", "*=dotCOM"),
    tr("Verisign sub-products"),
    explanation=tr(
        "As ending=product. Other domains use their ending in capitals; * serves contacts and "
        "other hosts."
    ),
    check=_check_products,
)


def _add_to(command: Command[object], settings: Settings) -> SubProduct | None:
    body = next(iter(command.verb()), None)
    if body is None or (kind := KIND_OF_NAMESPACE.get(split_tag(body.tag)[0])) is None:
        return None
    products: dict[str, str] = dict(entry.partition("=")[::2] for entry in _PRODUCTS.of(settings))
    ending = "*" if kind is Kind.CONTACT else (body[0].text or "").rpartition(".")[2]
    otherwise = ending.upper() if kind is Kind.DOMAIN else products.get("*", "dotCOM")
    return SubProduct(sub_product=products.get(ending, otherwise))


EXTENSION = Extension(
    (URI,),
    {"namestoreExt": lambda data: SubProduct(sub_product=data.text("subProduct") or "")},
    add_to=_add_to,
    checks_one_ending=True,
    settings=(_PRODUCTS,),
)
