"""A reply as plain data: what `decode` prints and what the window's tree shows."""

import re
from dataclasses import fields, is_dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any

from console.epp.greeting import Greeting
from console.epp.national.replies import Described
from console.epp.national.values import typed_values
from console.epp.objects import ObjectData
from console.epp.reader import RARE, Node
from console.epp.reply import Reply
from console.epp.response import ExtensionData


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
    if isinstance(value, dict):
        return {key: plain(part) for key, part in value.items()}
    if isinstance(value, Described):  # scripts that read the tree go on working
        own = typed_values(value.fields, value.values)
        more: dict[str, object] = {"holds": value.holds} if value.reply.holds else {}
        more |= {"held_before": value.before} if value.reply.held_before else {}
        return (
            {"type": value.type}
            | plain(own | more | {"unknown": value.unknown})
            | plain(value.node)
        )
    if not is_dataclass(value):
        return value
    shown = {
        field.name: plain(part)
        for field in fields(value)
        if (part := getattr(value, field.name)) is not None or field.metadata != RARE
    }
    tree = shown.pop("tree", {})
    if isinstance(value, Node):
        # The last part of a URI tells vocabularies apart, and keeps a large tree readable.
        shown["vocabulary"] = re.split("[:/]", shown.pop("namespace").rstrip("/"))[-1]
    if isinstance(value, ExtensionData):
        return {"type": value.type} | shown | tree
    if not isinstance(value, ObjectData):
        return shown
    head = {"type": f"{shown.pop('kind')}.{value.answers}"}
    if "name" in shown:
        # The tree has a "name" too: that of its element.
        key = value.kind.value if tree and value.kind.key == "name" else value.kind.key
        head[key] = shown.pop("name")
    return head | shown | tree
