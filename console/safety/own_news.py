"""What a registry's own commands and messages mean for transfers and for the journal."""

from dataclasses import replace

from console.epp.document import parse
from console.epp.namespaces import Kind
from console.epp.national.commands import recognise
from console.epp.national.replies import Described, LateAnswer
from console.epp.results import Code, Refused
from console.i18n import tr
from console.safety.account import Account
from console.safety.evidence import ROUNDING, is_since
from console.safety.sending import Sent
from console.store.inbox import Message
from console.store.journal import Entry, Outcome
from console.store.objects import Holding
from console.store.transfers import OFFERED, RELEASED, TransferRow

_APPROVED, _REJECTED = "serverApproved", "clientRejected"
_RECENT = 50


def note_own_command(account: Account, sent: Sent) -> list[str]:
    """Returns the domains of the case that it answered."""
    intent, transfers = sent.intent, account.store.transfers
    if intent.verb == "give-away" and intent.kind:
        described = account.features.registry.description
        command = recognise(parse(sent.request.masked.text), described)
        other = next(iter(command.texts("registrar")), "") if command else ""
        status, now = RELEASED if sent.pending else _APPROVED, account.now()
        for name in intent.target.split():
            dates = (now, None if sent.pending else now, None)
            transfers.save(
                TransferRow(intent.kind, name, status, sent.pending, False, other, *dates)
            )
    if intent.verb == "take-over" and intent.kind and not sent.pending:
        for entry in account.store.journal.history(intent.kind, intent.target, _RECENT):
            if entry.intent.verb == "transfer-request" and entry.outcome is Outcome.PENDING:
                account.store.journal.settle(entry, Outcome.APPLIED, tr("It was carried out."))
    if intent.verb not in ("take-over", "decline") or intent.kind:
        return []
    offers = transfers.in_case(intent.target)
    for offer in offers if not sent.pending else ():
        status = "clientApproved" if intent.verb == "take-over" else _REJECTED
        transfers.save(replace(offer, status=status, pending=False, act_by=account.now()))
    return [offer.name for offer in offers] * (intent.verb == "take-over")


def note_refusal(account: Account, refusal: Refused) -> None:
    """An offer whose case the registry no longer knows has lapsed."""
    entry = account.store.journal.get(refusal.entry_id or 0)
    if entry and entry.intent.kind is None and refusal.code == Code.NOT_FOUND:
        for offer in account.store.transfers.in_case(entry.intent.target):
            account.store.transfers.end(offer)
            refusal.advice = tr("The offer has lapsed, or was withdrawn.")
        account.listener.changed()


def note_instant_transfer(account: Account, kind: Kind, name: str) -> None:
    """Some registries move the object at once, and tell nothing of the transfer."""
    if (row := account.store.objects.row(kind, name)) and row.holding is Holding.OURS:
        dates = (account.now(), account.now(), None)
        account.store.transfers.save(TransferRow(kind, name, _APPROVED, False, True, "", *dates))


def note_news(account: Account, part: Described, message: Message) -> None:
    news = part.case.transfer
    if news not in ("offered", "arrived", "left", "declined"):
        return
    others = (name for name in part.texts("registrar") if not account.profile.is_us(name))
    other, case = next(others, ""), next(iter(part.values.get("case", ())), "")
    for name in part.names(Kind.DOMAIN):
        known = account.store.transfers.get(Kind.DOMAIN, name)
        if known and case and known.reference == case and news == "offered":
            continue  # it may have been answered since
        is_open = known is not None and known.pending
        status = {"offered": OFFERED, "declined": _REJECTED}.get(news, _APPROVED)
        row = TransferRow(
            *(Kind.DOMAIN, name, status, news == "offered", news in ("offered", "arrived")),
            other or (known.other_registrar if known else ""),
            known.requested if known and is_open else message.queued,
            None if news == "offered" else message.queued,
            None,
            case or (known.reference if known and is_open else ""),
        )
        if not (known and known.requested and known.requested - message.queued > ROUNDING):
            account.store.transfers.save(row)
        if news != "offered":
            _settle(account, row, message)


def _settle(account: Account, row: TransferRow, message: Message) -> None:
    journal = account.store.journal
    verbs = ("take-over", "transfer-request") if row.incoming else ("give-away",)
    entries = journal.history(row.kind, row.name, _RECENT)
    entries += journal.changes_to(row.reference) if row.reference else []
    outcome = Outcome.NOT_APPLIED if row.status == _REJECTED else Outcome.APPLIED
    for entry in entries:
        is_undecided = entry.outcome in (Outcome.PENDING, Outcome.UNKNOWN) or entry.may_land_late
        if entry.intent.verb in verbs and is_undecided and is_since(entry, message.queued):
            journal.settle(entry, outcome, message.text)
            return


def settle_by_late_answer(account: Account, late: LateAnswer, message: Message) -> None:
    """The answer to a request for a transfer says only that it has begun."""
    journal = account.store.journal
    fitting = [entry for entry in journal.open_entries() if _is_answered(entry, late, message)]
    if len(fitting) == 1 and late.code != Code.FAILED:
        has_begun = late.code == Code.PENDING or fitting[0].intent.verb == "transfer-request"
        done = Outcome.PENDING if has_begun else Outcome.APPLIED
        journal.settle(fitting[0], done if late.code < 2000 else Outcome.NOT_APPLIED, message.text)


def _is_answered(entry: Entry, late: LateAnswer, message: Message) -> bool:
    """One id may be a constant, or one that a person reused. Then object and time must fit too."""
    pairs = ((entry.client_trid, late.client_trid), (entry.server_trid, late.server_trid))
    matches = [ours == theirs for ours, theirs in pairs if ours and theirs]
    is_its = message.object_name.casefold() in ("", entry.intent.target.casefold())
    fits = len(matches) == 2 or (is_its and is_since(entry, message.queued) is not False)
    return bool(matches) and all(matches) and fits and entry.outcome is not Outcome.SENT
