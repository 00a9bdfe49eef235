"""A frame that is ready to leave."""

import re
import secrets
import time
from collections.abc import Callable, Sequence
from dataclasses import field
from functools import lru_cache

from console.epp.command import Command
from console.epp.dialects import RFC, Dialect
from console.epp.document import Element, MalformedXml, parse, serialise
from console.epp.encoding import declare_utf8
from console.epp.framing import MAX_FRAME_BYTES
from console.epp.intent import UNRECOGNISED, Intent, read_intent
from console.epp.masking import Masked, mask
from console.epp.national.adapting import adapt, standard_part
from console.epp.national.commands import OwnCommand
from console.epp.national.edge import spelt_for
from console.epp.national.registry import NO_DESCRIPTION, Registry
from console.epp.response import Response
from console.epp.validation import load_schemas
from console.errors import InputError, ProtocolError
from console.i18n import tr
from console.records import dataclass

_DAY = 86_400
_CLIENT_TRID = re.compile(r"(<(?:[\w.-]{1,64}:)?clTRID\s*>)[^<]*(?=</)")
_COMMAND_END = re.compile(r"</((?:[\w.-]{1,64}:)?)command\s*>")


@dataclass(frozen=True)
class Request:
    text: str = field(repr=False)
    masked: Masked
    intent: Intent
    client_trid: str | None
    is_batched: bool = False  # a query that is journalled afterwards, with many others
    # Given a reply's text and secrets that it may quote, what it is, if that needs no parsing.
    shortcut: Callable[[str, Sequence[str]], tuple[Masked, Response] | None] | None = None


def new_client_trid() -> str:
    """Unique across restarts and machines: a later message may quote it to name the command."""
    return f"EC-{_day(int(time.time()) // _DAY)}-{secrets.token_hex(7)}"


@lru_cache(maxsize=1)
def _day(number: int) -> str:
    return time.strftime("%Y%m%d", time.gmtime(number * _DAY))


def build_request(
    command: Command[object],
    dialect: Dialect = RFC,
    registry: Registry = NO_DESCRIPTION,
    *,
    validate: bool = True,
) -> Request:
    client_trid = new_client_trid()
    root = (adapt(registry, command) if registry.is_described else command).document(client_trid)
    intent = read_intent(root, registry.description)
    root = dialect.spell(root)
    if validate and not isinstance(command, OwnCommand):  # its description has checked that
        _validate(root, registry)
    text = serialise(spelt_for(registry, root))
    return Request(text, mask(text), intent, client_trid if client_trid in text else None)


def _validate(root: Element, registry: Registry) -> None:
    if registry.is_described:
        root = standard_part(root, registry)
    if faults := load_schemas().faults_in(root):
        raise InputError(tr("EPP does not allow this: {fault}", fault=faults[0].message))


def own_request(text: str, registry: Registry = NO_DESCRIPTION, *, fresh_trid: bool) -> Request:
    """A user's frame, as written but for its clTRID. It may be invalid, or not even well-formed."""
    text = declare_utf8(text.strip())
    if not text:
        raise InputError(tr("The frame is empty."))
    if len(text.encode(errors="replace")) >= MAX_FRAME_BYTES:
        raise InputError(tr("The frame is larger than 16 MiB."))
    text = _with_client_trid(text, fresh_trid)
    try:
        root = parse(text)
    except MalformedXml:
        return Request(text, mask(text), UNRECOGNISED, None)
    except ProtocolError as error:
        raise InputError(error.message) from None
    ids = [" ".join((element.text or "").split()) for element in root.iter("{*}clTRID")]
    return Request(
        text, mask(text), read_intent(root, registry.description), ids[-1] or None if ids else None
    )


def _with_client_trid(text: str, fresh: bool) -> str:
    client_trid = new_client_trid()
    if _CLIENT_TRID.search(text):
        return _CLIENT_TRID.sub(rf"\g<1>{client_trid}", text) if fresh else text
    if "clTRID" in text:
        return text
    # The last end tag: extensions have elements called "command" too.
    end = text.rfind("</", 0, text.rfind("command") + 1)
    if end < 0 or not (found := _COMMAND_END.match(text, end)):
        return text
    return f"{text[:end]}<{found[1]}clTRID>{client_trid}</{found[1]}clTRID>{text[end:]}"
