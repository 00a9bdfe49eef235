"""Whether a reply answers the command that waits for one."""

from console.epp.greeting import Greeting
from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.national.replies import described_parts
from console.epp.objects import ObjectData
from console.epp.reply import Reply
from console.epp.request import Request
from console.epp.response import Response
from console.epp.results import Code
from console.errors import LinkError, ProtocolError
from console.i18n import tr

_WITH_OWN_DATA = ("create", "renew", "transfer")


def check_answers(request: Request, reply: Reply) -> None:
    """Refuse a reply that may belong to another command, or that leaves a change in doubt."""
    intent = request.intent
    if isinstance(reply, Greeting):
        if intent.verb != "hello":
            raise ProtocolError(tr("A greeting came where a response should."))
        return
    if reply.code == Code.SESSION_ENDED and intent.verb != "logout":
        raise LinkError(tr("The registry ended the session ({code}).", code=reply.sent_code))
    if reply.client_trid and request.client_trid not in (None, reply.client_trid):
        raise ProtocolError(
            tr(
                "The reply is to another command ({theirs}, not {ours}).",
                theirs=reply.client_trid,
                ours=request.client_trid,
            )
        )
    if intent.changes:
        _check_answers_change(request, reply)


def _check_answers_change(request: Request, reply: Response) -> None:
    # A server that fails this badly may have got halfway, and a farewell may cross any command.
    is_farewell = reply.code == Code.BAD_LOGIN_AND_CLOSING and not request.intent.logs_in
    if is_farewell or reply.code == Code.FAILED_AND_CLOSING:
        raise LinkError(tr("The registry had a fault and hung up ({code}).", code=reply.sent_code))
    if reply.partial and reply.client_trid is None:
        raise ProtocolError(reply.warnings[0])
    if reply.succeeded and _is_about_something_else(request, reply):
        raise ProtocolError(tr("The reply is about another command or object."))


def _is_about_something_else(request: Request, reply: Response) -> bool:
    intent, data = request.intent, reply.find(ObjectData)
    if intent.kind is None:
        return False
    if reply.code in (Code.QUEUE_EMPTY, Code.MESSAGE_WAITING):
        return True
    if data is None:
        return False
    name = canonical(data.kind, getattr(data, "name", ""))
    # A registry may choose a contact's ID, or respell a new name and say which was asked for.
    asked = (name for part in described_parts(reply) for name in part.names(Kind.DOMAIN))
    is_assigned = intent.verb == "create" and (
        intent.kind is Kind.CONTACT or intent.target in asked
    )
    if name and name.casefold() != intent.target.casefold() and not is_assigned:
        return data.answers in _WITH_OWN_DATA or reply.client_trid is None
    is_own_data = data.kind is intent.kind and intent.verb.startswith(data.answers)
    return not is_own_data and reply.client_trid is None
