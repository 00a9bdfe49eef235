"""Turning a poll message into one sentence that needs no knowledge of EPP."""

import re

from console.epp.domain import Renewed
from console.epp.mentions import domains_mentioned
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import SETS, STANDARD_KINDS, Kind
from console.epp.national.replies import Described, described_parts
from console.epp.objects import Decision, ObjectData
from console.epp.reader import Node
from console.epp.response import ExtensionData, Response, Unparsed
from console.epp.transfer import TransferState
from console.i18n import day_text, tr
from console.store.inbox import Topic
from console.store.profiles import Profile
from console.wording.commands import describe_transfer_status

_LONGEST = 300
_LONGEST_WORDS = 100_000  # the message's frame has the rest
_MOST_NAMES = 3


def tell(profile: Profile, response: Response) -> tuple[Topic, str]:
    if isinstance(response, Unparsed):
        why = tr("This message is kept whole, but was not parsed. {why}", why=response.warnings[0])
        return Topic.NOTICE, f"{why} {registrys_words(response)[:_LONGEST]}".strip()
    name = to_unicode(subject_of(response)[1])
    if told := next(
        filter(None, (part.sentence(name) for part in response.extension_data())), None
    ):
        parts = described_parts(response)
        is_wrapped = bool(parts) and response.find(TransferState) is not None
        if is_wrapped or any(part.case.transfer for part in parts):
            return Topic.TRANSFER, told
        return Topic.DECISION if any(part.late for part in parts) else Topic.NOTICE, told
    if transfer := response.find(TransferState):
        sentence = describe_transfer(profile, transfer) if transfer.status else _of_notice(response)
        return Topic.TRANSFER, sentence
    if decision := response.find(Decision):
        template = (
            tr("The registry carried out the pending action on {name}.")
            if decision.approved
            else tr("The registry turned down the pending action on {name}.")
        )
        return Topic.DECISION, template.format(name=to_unicode(decision.name))
    if (renewal := response.find(Renewed)) and renewal.expires:
        name, day = to_unicode(renewal.name), day_text(renewal.expires)
        return Topic.NOTICE, tr("{name} was renewed until {day}.", name=name, day=day)
    return Topic.NOTICE, _of_notice(response)


def registrys_words(response: Response) -> str:
    queue = response.queue
    parts = (queue.text, *(_tree_of(part).words() for part in queue.details)) if queue else ()
    words = " ".join(filter(None, parts))
    return f"{words[:_LONGEST_WORDS]}…" if len(words) > _LONGEST_WORDS else words


def _tree_of(part: Node | ExtensionData) -> Node | ExtensionData:
    return part.node if isinstance(part, Described) else part


def subject_of(response: Response) -> tuple[Kind | None, str]:
    """The object that a message is about; of several, the first."""
    kind, names = subjects_of(response)
    return (kind, names[0]) if names else (None, "")


def subjects_of(response: Response) -> tuple[Kind, list[str]]:
    for kind in (*SETS, *STANDARD_KINDS):
        if names := [name for part in described_parts(response) for name in part.names(kind)]:
            return kind, names
    data = response.find(ObjectData)
    if data and (name := getattr(data, "name", "")):
        return data.kind, [canonical(data.kind, name)]
    if name := next(filter(None, (part.domain() for part in response.extension_data())), ""):
        return Kind.DOMAIN, [canonical(Kind.DOMAIN, name)]
    return Kind.DOMAIN, domains_mentioned(response)


def _of_notice(response: Response) -> str:
    unknown = (
        part.words()
        for part in (*response.data, *response.extensions)
        if isinstance(part, Node | Described)
    )
    words = (registrys_words(response) or " ".join(unknown).strip())[:_LONGEST]
    names = subjects_of(response)[1]
    said = {word.strip(".") for word in re.findall(r"[\w.-]+", words.lower())}
    if not all(to_unicode(name).lower() in said for name in names):
        name = ", ".join(map(to_unicode, names[:_MOST_NAMES]))
        if len(names) > _MOST_NAMES:
            name = tr("{names} and {n:,} more", names=name, n=len(names) - _MOST_NAMES)
        return f"{name}: {words}" if words else tr("A notice about {name}.", name=name)
    return words or tr("A message with no text.")


def describe_transfer(profile: Profile, state: TransferState) -> str:
    incoming = profile.is_us(state.requester)
    other = (state.actor if incoming else state.requester) or tr("another registrar")
    if state.is_pending:
        template = (
            tr("You asked to take over {name} from {other}.")
            if incoming
            else tr("{other} asks to take over {name}.")
        )
        if state.act_by:
            template += " " + tr("The answer is due by {day}.")
    elif state.is_approved:
        template = (
            tr("{name} has moved to you from {other}.")
            if incoming
            else tr("{name} has moved away to {other}.")
        )
    else:
        template = (
            tr("Your request for {name} has ended: {status}.")
            if incoming
            else tr("The request of {other} for {name} has ended: {status}.")
        )
    return template.format(
        name=to_unicode(state.name),
        other=other,
        day=day_text(state.act_by) if state.act_by else "",
        status=describe_transfer_status(state.status).lower(),
    )
