"""Turning a poll message into one sentence that needs no knowledge of EPP."""

from console.epp.domain import Renewed
from console.epp.names import canonical, to_unicode
from console.epp.namespaces import Kind
from console.epp.objects import Decision, ObjectData
from console.epp.reader import Node
from console.epp.response import ExtensionData, Response
from console.epp.transfer import TransferState
from console.i18n import day_text, tr
from console.store.inbox import Topic
from console.store.profiles import Profile
from console.workflows.wording import describe_transfer_status

_LONGEST = 300


def tell(profile: Profile, response: Response) -> tuple[Topic, str]:
    name = to_unicode(subject_of(response)[1])
    if told := next(
        filter(None, (part.sentence(name) for part in _extension_data(response))), None
    ):
        return Topic.NOTICE, told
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
    return Topic.NOTICE, _of_notice(response)[:_LONGEST]


def registrys_words(response: Response) -> str:
    queue = response.queue
    parts = (queue.text, *map(Node.words, queue.details)) if queue else ()
    return " ".join(filter(None, parts))


def subject_of(response: Response) -> tuple[Kind | None, str]:
    data = response.find(ObjectData)
    if data and (name := getattr(data, "name", "")):
        return data.kind, canonical(data.kind, name)
    name = next(filter(None, (part.domain() for part in _extension_data(response))), "")
    return (Kind.DOMAIN, canonical(Kind.DOMAIN, name)) if name else (None, "")


def _extension_data(response: Response) -> list[ExtensionData]:
    return [
        part for part in (*response.data, *response.extensions) if isinstance(part, ExtensionData)
    ]


def _of_notice(response: Response) -> str:
    words = registrys_words(response)
    name = to_unicode(subject_of(response)[1])
    if name and name not in words:
        return f"{name}: {words}" if words else tr("A notice about {name}.", name=name)
    unknown = (
        part.words() for part in (*response.data, *response.extensions) if isinstance(part, Node)
    )
    return words or " ".join(unknown).strip() or tr("A message with no text.")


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
