"""Every message that is polled goes to disk, whole, whoever polled it (safety rule 5)."""

import hashlib
import re

from console.epp.names import canonical
from console.epp.national.replies import described_parts
from console.epp.objects import ObjectInfo
from console.epp.poll import PollRequest
from console.epp.reply import read_stored_response
from console.epp.response import Response
from console.epp.results import Code
from console.i18n import tr
from console.safety.account import Account
from console.safety.evidence import Evidence, Verdict, is_since
from console.session.exchange import Answer
from console.store.inbox import Message
from console.store.journal import Outcome
from console.store.listing import Listing
from console.wording.differences import differences
from console.wording.messages import registrys_words, subject_of, tell

# What differs between two deliveries of one message.
_VARYING = re.compile(
    r"""<([\w.-]{1,64}:)?(trID|qDate)\b.{0,1000}?</[\w.:-]{0,65}\2>|\scount\s*=\s*["']\d+["']""",
    re.DOTALL,
)


def is_code_safe(account: Account, message: Message) -> bool:
    return not message.has_code or message.id in account.queue.codes_safe


def code_key(account: Account, message: Message) -> str:
    return account.profile.secret_key(f"message/{message.id}")


async def kept_code(account: Account, message: Message) -> str | None:
    """To show it, which is history."""
    code = await account.secrets.get(code_key(account, message))
    if code and message.object_kind:
        account.store.history.note_codes(message.object_kind, [message.object_name], "show-code")
    return code


async def peek(account: Account) -> Message | None:
    return await keep(account, await account.query(PollRequest()))


async def keep(account: Account, answer: Answer) -> Message | None:
    """Store the message that a poll request brought, if it brought one."""
    response = answer.response
    message = None
    if response.code != Code.QUEUE_EMPTY and (response.queue or response.code != 1000):
        message = await _store(account, answer)
    count = response.queue.count if response.queue else None
    known, account.queue.waiting = account.queue.waiting, (count or 1) if message else 0
    if account.queue.waiting > max(known, 1):
        waiting = tr("{n:,} messages wait at the registry.", n=account.queue.waiting)
        account.listener.news(account.profile.name, waiting)
    if message is None or count == 1:
        account.store.inbox.mark_only_queued(message)
    account.listener.changed()
    return message


async def _store(account: Account, answer: Answer) -> Message:
    response, frame = answer.response, answer.frame
    queued = response.queue.queued if response.queue else None
    topic, sentence = tell(account.profile, response)
    draft = Message(
        (response.queue.id if response.queue else None) or "",
        _digest(frame.text),
        queued or account.now(),
        topic,
        " ".join((sentence, *_what_changed(account, response))),
        registrys_words(response),
        *subject_of(response),
        bool(frame.secrets),
        frame.text,
    )
    waiting = response.queue.count if response.queue else None
    message, is_new = account.store.inbox.keep(draft, dated=queued is not None, waiting=waiting)
    if frame.secrets:
        await _keep_codes(account, message, frame.secrets)
    if is_new:
        account.listener.news(account.profile.name, message.sentence)
    return message


def _what_changed(account: Account, response: Response) -> list[str]:
    """Against the message that showed the object before, or else against what we have stored."""
    change, after = shown_moment(response), response.find(ObjectInfo)
    if not change or not after or change[0] != "after":
        return []
    stored = account.store.objects.get(after.kind, canonical(after.kind, after.name))
    before = stored.info if stored else None
    told = (part.before for part in described_parts(response))
    before = next((item for item in told if isinstance(item, ObjectInfo)), before)
    if frame := frame_before(account, response):
        before = read_stored_response(frame).find(ObjectInfo)
    return [f"{line}." for line in differences(before, after)] if before else []


def frame_before(account: Account, response: Response) -> str | None:
    """Of the message that showed the object before the change that this one shows."""
    change, after = shown_moment(response), response.find(ObjectInfo)
    if not change or not after:
        return None
    name = canonical(after.kind, after.name)
    for message in account.store.inbox.rows(Listing(name, "everything", limit=5)):
        earlier = read_stored_response(message.frame)
        if shown_moment(earlier) == ("before", change[1]) and earlier.find(ObjectInfo) is not None:
            return message.frame
    return None


def shown_moment(response: Response) -> tuple[str, str | None] | None:
    return next(filter(None, (part.snapshot() for part in response.extension_data())), None)


def _digest(frame: str) -> str:
    constant = "".join(_VARYING.sub("", frame).split())
    return hashlib.sha256(constant.encode(errors="replace")).hexdigest()


async def _keep_codes(account: Account, message: Message, secrets: tuple[str, ...]) -> None:
    """Beside any that it has: two messages may differ in nothing but their masked codes."""
    kept = (await account.secrets.get(code_key(account, message)) or "").splitlines()
    codes = dict.fromkeys((*kept, *(line for secret in secrets for line in secret.splitlines())))
    if len(codes) > len(kept):
        account.queue.codes_safe.discard(message.id)
    if not is_code_safe(account, message) and await account.secrets.keep(
        code_key(account, message), "\n".join(codes)
    ):
        account.queue.codes_safe.add(message.id)
        account.store.inbox.note_keeper(message)


async def judge_ack(evidence: Evidence) -> Verdict:
    """Whether the message has left the queue. Ids may be used again, so contents are compared."""
    account, queue_id = evidence.account, evidence.entry.intent.target
    answer = await account.query(PollRequest())
    first = await keep(account, answer)
    if first is None:
        return Outcome.APPLIED
    was, now = evidence.before.queue if evidence.before else None, answer.response.queue
    if was is None or now is None:
        return None
    growth = None if was.count is None or now.count is None else now.count - was.count
    if first.queue_id == queue_id:
        if was.id == queue_id and (
            first.digest != _digest(evidence.frame_before) or (growth or 0) < 0
        ):
            return Outcome.APPLIED
        return Outcome.NOT_APPLIED if was.id != queue_id or was.queued == now.queued else None
    # Some registries serve the newest first, so a message may only have come in front of it.
    has_shrunk = growth is not None and growth < 0
    is_next = was.id == queue_id and (
        (growth or 0) <= 0 or is_since(evidence.entry, now.queued) is False
    )
    if not (has_shrunk or is_next):
        return None
    account.store.inbox.mark_acknowledged(queue_id)
    return Outcome.APPLIED
