"""The pasted list of a job: each name, with its secret or an empty text."""

from console.errors import InputError
from console.i18n import tr
from console.workflows import user_input
from console.workflows.portfolio.lists import Choices, read_list


def names_alone(text: str) -> dict[str, str]:
    found = read_list(text, Choices())
    for number, why in found.rejected[:1]:
        raise InputError(tr("Line {n}: {why}", n=number, why=why))
    return dict.fromkeys(found.domains, "")


def names_with_secrets(text: str) -> dict[str, str]:
    """A line need not have one."""
    found: dict[str, str] = {}
    for number, line in enumerate(text.splitlines(), start=1):
        try:
            if len(words := user_input.words(line)) > 1:
                found |= user_input.names_with_codes(line)
            elif words:
                found.setdefault(user_input.domain_name(words[0]), "")
        except InputError:  # its words might show a secret
            raise InputError(tr("Line {n} does not begin with a domain name.", n=number)) from None
    return found
