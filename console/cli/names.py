"""The domains that a command is given, as arguments or in a file."""

from argparse import Namespace

from console.cli.status import Status, say
from console.errors import InputError
from console.i18n import tr
from console.workflows.lists import read_names
from console.workflows.typed import domain_name


def names_from(arguments: Namespace) -> tuple[list[str], Status]:
    """The good names; each bad one is reported, and makes the status that of a wrong call."""
    names, problems = [], []
    for typed in arguments.domains:
        try:
            names.append(domain_name(typed))
        except InputError as error:
            problems.append(str(error))
    if arguments.source:
        listed, rejected = read_names(arguments.source)
        names += listed
        problems += [f"{arguments.source}:{line}: {why}" for line, why in rejected]
    for problem in problems:
        say(problem)
    if not names and not problems:
        raise InputError(tr("No domains were given."), tr("Name them, or give --from FILE."))
    return list(dict.fromkeys(names)), Status.WRONG_CALL if problems else Status.DONE
