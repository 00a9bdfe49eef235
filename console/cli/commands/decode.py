"""`decode`: saved replies, explained."""

import json
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from console.cli.status import Status, printable, report
from console.epp.results import meaning
from console.errors import ConsoleError
from console.registries.catalogue import catalogue
from console.workflows.xml.files import explain_file


async def run(arguments: Namespace) -> Status:
    status = Status.DONE
    for fault in catalogue().faults():
        report(fault)
    for name in arguments.files:
        try:
            explained = {"file": name, **explain_file(Path(name))}
        except ConsoleError as error:
            report(error, name)
            explained, status = {"file": name, "error": str(error)}, Status.WRONG_CALL
        if arguments.json:
            print(json.dumps(explained))
        elif "error" not in explained:
            if "code" in explained:
                explained["code"] = f"{explained['code']} {meaning(int(explained['code']))}"
            print(printable("\n".join(_outline(explained))), end="\n\n")
    return status


def _outline(value: object) -> Iterator[str]:
    """Indented lines, without what is empty."""
    if isinstance(value, dict):
        for key, part in value.items():
            lines = list(_outline(part))
            if isinstance(part, dict | list) and lines:
                yield f"{key}:"
                yield from (f"  {line}" for line in lines)
            elif lines:
                yield f"{key}: {lines[0]}"
    elif isinstance(value, list):
        for part in value:
            for index, line in enumerate(_outline(part)):
                yield f"{'  ' if index else '- '}{line}"
    elif value is not None:
        yield str(value)
