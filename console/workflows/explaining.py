"""A reply as plain data: what `decode` prints and what the window's tree shows."""

import re
from dataclasses import fields, is_dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from pathlib import Path
from typing import Any

from console.epp.document import BeyondLimits, check_limits
from console.epp.encoding import decode_reply
from console.epp.greeting import Greeting
from console.epp.masking import mask
from console.epp.namespaces import Kind
from console.epp.objects import ObjectData
from console.epp.reader import Node
from console.epp.reply import Reply, read_reply
from console.epp.response import ExtensionData, Unparsed
from console.workflows.frames import read_frame_bytes


def explain_file(path: Path) -> dict[str, Any]:
    data = read_frame_bytes(path)
    if int.from_bytes(data[:4]) == len(data):  # saved from the wire, length header and all
        data = data[4:]
    text = decode_reply(data)
    check_limits(text)  # before masking, so that the refusal is quick
    reply = read_reply(mask(text))
    if isinstance(reply, Unparsed):
        raise BeyondLimits(reply.warnings[0])
    return explain(reply)


def explain(reply: Reply) -> dict[str, Any]:
    if isinstance(reply, Greeting):
        return {"kind": "greeting", **plain(reply)}
    return {"kind": "response", "code": reply.sent_code, **plain(reply)}


def plain(value: Any) -> Any:
    """As JSON has it. Times are in UTC, and amounts are text so that no digit is lost."""
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat().replace("+00:00", "Z")
    if isinstance(value, date | Decimal):
        return str(value)
    if isinstance(value, tuple | list):
        return list(map(plain, value))
    if not is_dataclass(value):
        return value
    shown = {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, Node):
        # The last part of a URI tells vocabularies apart, and keeps a large tree readable.
        shown["vocabulary"] = re.split("[:/]", shown.pop("namespace").rstrip("/"))[-1]
    if isinstance(value, ExtensionData):
        return {"type": value.type} | shown
    if not isinstance(value, ObjectData):
        return shown
    head = {"type": f"{shown.pop('kind')}.{value.answers}"}
    if "name" in shown:
        head["id" if value.kind is Kind.CONTACT else "name"] = shown.pop("name")
    return head | shown
