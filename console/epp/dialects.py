"""The two dialects: how each frames and spells a command, and what it can express."""

from collections.abc import Callable

from console.epp.document import Element
from console.epp.draft2001.framing import EndTagFramer
from console.epp.draft2001.writing import antiquate
from console.epp.framing import Framer, LengthFramer
from console.records import dataclass


@dataclass(frozen=True)
class Dialect:
    framer: Callable[[], Framer]
    spell: Callable[[Element], Element]  # from today's EPP
    has_disclosure: bool
    takes_code_in_info: bool
    needs_ascii_postal_form: bool


DIALECTS = {
    "rfc": Dialect(LengthFramer, lambda root: root, True, True, False),
    "draft-2001": Dialect(EndTagFramer, antiquate, False, False, True),
}
RFC = DIALECTS["rfc"]
