"""Extension XML that a user wrote, with {{named blanks}}."""

import copy
import re
from collections.abc import Mapping

from console.epp.document import Element, parse
from console.epp.extending import Extension, Setting
from console.epp.masking import mask
from console.epp.namespaces import split_tag
from console.errors import InputError, ProtocolError
from console.i18n import tr
from console.records import dataclass

_BLANK = re.compile(r"\{\{\s*([^{}<>\n]{1,60}?)\s*\}\}")


@dataclass(frozen=True)
class OwnElement:
    tree: Element

    def element(self) -> Element:
        return copy.deepcopy(self.tree)


def blanks_in(xml: str) -> list[str]:
    return list(dict.fromkeys(_BLANK.findall(xml)))


def check_template(xml: str) -> None:
    if any(not blanks_in(secret) for secret in mask(xml).secrets):
        raise InputError(tr("A template may not hold a secret. Put a {{blank}} in its place."))


def own_elements(xml: str, values: Mapping[str, str]) -> list[OwnElement]:
    """Blanks are filled in the tree, so that a value stays text."""

    def filled(text: str) -> str:
        return _BLANK.sub(lambda blank: values.get(blank[1], ""), text)

    try:
        parts = list(parse(f"<extension>{xml}</extension>"))
        # People paste the <extension> from a manual along with its content.
        if len(parts) == 1 and split_tag(parts[0].tag) == ("", "extension"):
            parts = list(parts[0])
        for element in (element for part in parts for element in part.iter()):
            element.text = element.text and filled(element.text)
            element.attrib.update({key: filled(value) for key, value in element.items()})
    except (ProtocolError, ValueError) as error:
        raise InputError(tr("The extra XML: {why}", why=error)) from None
    if not parts or not all(split_tag(part.tag)[0] for part in parts):
        raise InputError(tr("The extra XML needs elements that declare their namespace (xmlns)."))
    return list(map(OwnElement, parts))


# Names with their XML. A template may hold a secret in an element that the console does not know.
TEMPLATES = Setting("xml_templates", (), is_personal=True)

EXTENSION = Extension((), settings=(TEMPLATES,))
