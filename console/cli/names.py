"""The domains that a command is given, as arguments or in a file."""

from argparse import Namespace
from pathlib import Path

from console.cli.status import Status, say
from console.errors import InputError
from console.i18n import tr
from console.workflows.portfolio.lists import Choices, DomainList, read_list
from console.workflows.user_input import domain_name


def names_from(arguments: Namespace) -> tuple[list[str], Status]:
    """The good names; each bad one is reported, and makes the status that of a wrong call."""
    names, problems = [], []
    for typed in arguments.domains:
        try:
            names.append(domain_name(typed))
        except InputError as error:
            problems.append(str(error))
    found = DomainList()
    if arguments.source:
        report(arguments.source, found := read_list(arguments.source, choices_from(arguments)))
    names += found.domains
    for problem in problems:
        say(problem)
    if not names and not problems and not found.rejected:
        raise InputError(tr("No domains were given."), tr("Name them, or give --from FILE."))
    return list(
        dict.fromkeys(names)
    ), Status.WRONG_CALL if problems or found.rejected else Status.DONE


def choices_from(arguments: Namespace) -> Choices:
    return Choices(arguments.sheet, arguments.encoding, arguments.column, arguments.note_column)


def report(path: Path, found: DomainList) -> None:
    for remark in found.remarks:
        say(remark)
    for line, why in found.rejected:
        say(f"{path}:{line}: {why}")
