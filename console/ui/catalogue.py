"""Every action: its label, its shortcut, when it applies and what it does."""

from collections.abc import Callable
from functools import partial

from console.epp.namespaces import Kind
from console.epp.objects import ObjectInfo
from console.epp.statuses import HOLD, TRANSFER_LOCK
from console.i18n import tr
from console.store.inbox import Message
from console.store.jobs import Job, JobState, RowState
from console.store.journal import Entry, Outcome
from console.store.objects import Holding, StoredObject
from console.ui import conditions as when
from console.ui.conditions import Condition, needs_allowed, needs_link, needs_writing
from console.ui.desk import Desk
from console.ui.extensions import table as extensions
from console.ui.flows import (
    about,
    finding,
    jobs,
    journal,
    messages,
    objects,
    portfolio,
    practice,
    profiles,
    transfers,
)
from console.ui.spec import Spec
from console.ui.tasks import Task
from console.workflows.jobs.planning import is_at_work
from console.workflows.objects import LOCKS, plan_lock, plan_release, plan_unlock
from console.workflows.plans import Plan

_DOMAIN, _HOST, _CONTACT = Kind
_ANY = (_DOMAIN, _HOST, _CONTACT)
_MAY_UPDATE = needs_allowed("update")


def _transfer_is(*, incoming: bool) -> Condition:
    return lambda desk: (row := transfers.open_transfer(desk)) and row.incoming == incoming


def _at_once(make_plan: Callable[[ObjectInfo], Plan]) -> Callable[[Desk], Task]:
    return partial(objects.change_at_once, make_plan=make_plan)


def _for_practice(text: str, run: Callable[[Desk], Task]) -> Spec:
    return Spec(text, run, when.is_practice, needs_link)


_PROFILES = {
    "new-profile": Spec(tr("&New profile…"), profiles.new_profile, when.always),
    "try-practice": Spec(tr("Open the &practice registry"), profiles.try_practice, when.always),
    "edit-profile": Spec(tr("&Edit profile…"), profiles.edit_profile, shortcut="Ctrl+,"),
    "remove-profile": Spec(tr("&Remove profile…"), profiles.remove_profile),
    "connect": Spec(tr("&Connect"), profiles.connect, when.is_offline),
    "disconnect": Spec(
        tr("&Disconnect"),
        profiles.disconnect,
        lambda desk: desk.current and not when.is_offline(desk),
    ),
    "test-connection": Spec(tr("&Test connection…"), profiles.test_connection),
    "change-password": Spec(
        tr("Change &password…"), profiles.change_password, obstacle=needs_writing
    ),
    "about": Spec(tr("&About EPP Console"), about.about, when.always),
}
_NEW = {
    "find": Spec(tr("&Find or check…"), finding.find, shortcut="Ctrl+K"),
    "check": Spec(
        tr("C&heck availability…"), partial(finding.check, kind=_DOMAIN), obstacle=needs_link
    ),
    "look-up": Spec(tr("Look &up…"), partial(finding.look_up, kind=_DOMAIN), obstacle=needs_link),
    "new-domain": Spec(
        tr("&Register a domain…"),
        partial(objects.create, kind=_DOMAIN),
        obstacle=needs_writing,
        shortcut="Ctrl+N",
        short=tr("Register"),
    ),
    "new-host": Spec(
        tr("New h&ost…"), partial(objects.create, kind=_HOST), when.offers(_HOST), needs_writing
    ),
    "new-contact": Spec(
        tr("New &contact…"),
        partial(objects.create, kind=_CONTACT),
        when.offers(_CONTACT),
        needs_writing,
    ),
    "request-transfer": Spec(
        tr("Request &transfer…"), transfers.request, obstacle=needs_writing, shortcut="Ctrl+T"
    ),
    **{
        f"refresh-{kind}": Spec(
            text,
            partial(objects.refresh_all, kind=kind),
            when.offers(kind),
            needs_link,
            short=tr("Refresh all"),
        )
        for kind, text in {
            _HOST: tr("Refresh all hosts"),
            _CONTACT: tr("Refresh all contacts"),
        }.items()
    },
    "refresh-transfers": Spec(
        tr("Refresh open transfers"),
        transfers.refresh,
        obstacle=needs_link,
        short=tr("Refresh all"),
    ),
}
_PORTFOLIO = {
    "import": Spec(
        tr("&Import a list…"), portfolio.import_file, shortcut="Ctrl+I", short=tr("Import")
    ),
    "import-clipboard": Spec(
        tr("Import from the &clipboard…"), portfolio.import_clipboard, shortcut="Ctrl+Shift+V"
    ),
    "export": Spec(tr("E&xport the Domains view…"), portfolio.export),
    "refresh-domain": Spec(
        tr("Refresh all domains"),
        jobs.refresh_domains,
        obstacle=needs_link,
        short=tr("Refresh all"),
    ),
    "remarks": Spec(
        tr("Note and ta&gs…"),
        portfolio.edit_remarks,
        when.on(StoredObject, lambda item: item.kind is _DOMAIN),
    ),
    "forget": Spec(tr("Remove from the list…"), portfolio.forget, when.on(StoredObject)),
}


def _on_idle_job(test: Callable[[Job], object]) -> Condition:
    return lambda desk: when.on(Job, lambda job: test(job) and not is_at_work(desk.registry, job))(
        desk
    )


def _runs_here(desk: Desk) -> bool:
    return isinstance(desk.subject, Job) and desk.subject.id in desk.registry.runners


_UNFINISHED_JOB = _on_idle_job(
    lambda job: job.state in (JobState.RUNNING, JobState.PAUSED, JobState.HALTED)
)
_JOB = {
    "new-job": Spec(tr("New &job…"), jobs.new_job, obstacle=needs_link, shortcut="Ctrl+J"),
    "start-job": Spec(
        tr("Start"),
        jobs.start,
        _on_idle_job(lambda job: job.state is JobState.PLANNED and job.left),
        needs_link,
    ),
    "resume-job": Spec(tr("Resume"), jobs.start, _UNFINISHED_JOB, needs_link),
    "pause-job": Spec(tr("Pause"), jobs.pause, _runs_here),
    "cancel-job": Spec(
        tr("Cancel job"), jobs.cancel, lambda desk: _runs_here(desk) or _UNFINISHED_JOB(desk)
    ),
    "retry-job": Spec(
        tr("Retry the failed"),
        jobs.retry,
        _on_idle_job(
            lambda job: job.counts[RowState.FAILED] and job.state is not JobState.CANCELLED
        ),
        needs_link,
    ),
    "job-codes": Spec(
        tr("Copy codes"),
        jobs.copy_codes,
        when.on(Job, lambda job: job.kind == "codes" and job.counts[RowState.DONE]),
    ),
    "export-job": Spec(tr("Export results…"), jobs.export, when.on(Job), short=tr("Export")),
    "remove-job": Spec(
        tr("Remove job"),
        jobs.remove,
        lambda desk: _on_idle_job(bool)(desk) and not _UNFINISHED_JOB(desk),
        short=tr("Remove"),
    ),
}
_OBJECT = {
    "renew": Spec(
        tr("Re&new…"), objects.renew, when.on_ours(_DOMAIN), needs_allowed("renew"), "Ctrl+R"
    ),
    "edit": Spec(tr("&Edit…"), objects.edit, when.on_ours(*_ANY), _MAY_UPDATE, "Ctrl+E"),
    "lock": Spec(
        tr("&Lock"),
        _at_once(plan_lock),
        when.on_ours(_DOMAIN, test=lambda stored: TRANSFER_LOCK not in stored.statuses),
        _MAY_UPDATE,
        "Ctrl+L",
    ),
    "unlock": Spec(
        tr("Unloc&k"),
        _at_once(plan_unlock),
        when.on_ours(_DOMAIN, test=lambda stored: set(LOCKS) & set(stored.statuses)),
        _MAY_UPDATE,
        "Ctrl+Shift+L",
    ),
    "hold": Spec(
        tr("Put on hold…"),
        objects.hold,
        when.on_ours(_DOMAIN, test=lambda stored: HOLD not in stored.statuses),
        _MAY_UPDATE,
    ),
    "release": Spec(
        tr("Release from hold"),
        _at_once(plan_release),
        when.on_ours(_DOMAIN, test=lambda stored: HOLD in stored.statuses),
        _MAY_UPDATE,
    ),
    "statuses": Spec(tr("&Statuses…"), objects.set_statuses, when.on_ours(*_ANY), _MAY_UPDATE),
    "reveal-code": Spec(
        tr("Show transfer code"), objects.reveal_code, when.on_ours(_DOMAIN, _CONTACT), needs_link
    ),
    "copy-code": Spec(
        tr("Copy transfer code"),
        objects.copy_transfer_code,
        when.on_ours(_DOMAIN, _CONTACT),
        needs_link,
    ),
    "new-code": Spec(
        tr("New transfer code…"),
        objects.regenerate_code,
        when.on_ours(_DOMAIN, _CONTACT),
        _MAY_UPDATE,
    ),
    "transfer-here": Spec(
        tr("Transfer to us…"),
        transfers.request,
        lambda desk: (
            when.on(
                StoredObject,
                lambda item: item.holding is Holding.FOREIGN and item.kind is not _HOST,
            )(desk)
            and not transfers.open_transfer(desk)
        ),
        needs_writing,
    ),
    "refresh": Spec(tr("Re&fresh"), objects.refresh, when.on(StoredObject), needs_link, "F5"),
    "copy-name": Spec(
        tr("Copy name"), objects.copy_name, when.on(StoredObject), shortcut="Ctrl+Shift+C"
    ),
    "delete": Spec(tr("&Delete…"), objects.delete, when.on_ours(*_ANY), needs_allowed("delete")),
}
_TRANSFER = {
    "approve": Spec(
        tr("Approve transfer"),
        partial(transfers.answer, verdict="approve"),
        _transfer_is(incoming=False),
        needs_writing,
        short=tr("Approve"),
    ),
    "reject": Spec(
        tr("Reject transfer"),
        partial(transfers.answer, verdict="reject"),
        _transfer_is(incoming=False),
        needs_writing,
        short=tr("Reject"),
    ),
    "cancel-transfer": Spec(
        tr("Cancel request"),
        partial(transfers.answer, verdict="cancel"),
        _transfer_is(incoming=True),
        needs_writing,
    ),
}
_MESSAGE = {
    "look": Spec(
        tr("&Look for messages"),
        messages.look,
        obstacle=needs_link,
        shortcut="Ctrl+M",
        short=tr("Look now"),
    ),
    "acknowledge-all": Spec(
        tr("&Acknowledge all messages"),
        messages.acknowledge_all,
        obstacle=needs_writing,
        short=tr("Acknowledge all"),
    ),
    "acknowledge": Spec(
        tr("&Acknowledge"),
        messages.acknowledge,
        when.on(Message, lambda item: not item.acknowledged),
        needs_writing,
    ),
    "message-code": Spec(
        tr("Show its code"), messages.reveal_code, when.on(Message, lambda item: item.has_code)
    ),
    "message-xml": Spec(tr("Show XML"), messages.show_xml, when.on(Message)),
    "unread": Spec(
        tr("Mark as unread"),
        partial(messages.mark, flag="seen", value=False),
        when.on(Message, lambda item: item.seen),
    ),
    "archive": Spec(
        tr("Archive"),
        partial(messages.mark, flag="archived", value=True),
        when.on(Message, lambda item: not item.archived),
    ),
    "unarchive": Spec(
        tr("Move to the inbox"),
        partial(messages.mark, flag="archived", value=False),
        when.on(Message, lambda item: item.archived),
    ),
}
_IN_DOUBT = when.on(Entry, lambda entry: entry.outcome is Outcome.UNKNOWN)
_EXCHANGE = {
    "ask-again": Spec(tr("Ask the registry again"), journal.ask_again, _IN_DOUBT, needs_link),
    "settle": Spec(
        tr("Settle by hand…"),
        journal.settle_by_hand,
        when.on(Entry, lambda entry: entry.outcome in (Outcome.UNKNOWN, Outcome.PENDING)),
    ),
    "support": Spec(tr("Copy for registry support"), journal.copy_for_support, when.on(Entry)),
    "to-editor": Spec(
        tr("Open in the editor"),
        journal.open_in_editor,
        when.on(Entry, lambda entry: entry.request),
    ),
}
_PRACTICE = {
    "other-requests": _for_practice(
        tr("The other registrar &requests a transfer…"), practice.other_requests
    ),
    "other-answers": _for_practice(
        tr("The other registrar &answers your request…"), practice.other_answers
    ),
    "others-code": _for_practice(
        tr("&Get a transfer code from the other registrar…"), practice.others_code
    ),
    "decide-review": _for_practice(tr("&Decide a pending review…"), practice.decide_review),
    "choose-reviews": _for_practice(tr("Choose &what is reviewed…"), practice.choose_reviews),
    "registry-holds": _for_practice(tr("The registry changes a do&main…"), practice.registry_holds),
    "move-clock": _for_practice(tr("Move the &clock…"), practice.move_clock),
    "reset-practice": Spec(tr("Reset the practice registry…"), practice.reset, when.is_practice),
}

SPECS = (
    _PROFILES
    | _PORTFOLIO
    | _JOB
    | _NEW
    | _OBJECT
    | _TRANSFER
    | _MESSAGE
    | _EXCHANGE
    | _PRACTICE
    | extensions.SPECS
)

# "-" separates. Actions that do not apply are hidden, so one list serves every kind of selection.
ON_SELECTION = (
    "approve reject cancel-transfer - renew edit - lock unlock hold release statuses - "
    f"reveal-code copy-code new-code transfer-here - {' '.join(extensions.SPECS)} - "
    "refresh remarks copy-name - forget delete - "
    "start-job resume-job pause-job retry-job cancel-job job-codes export-job remove-job - "
    "acknowledge message-code message-xml unread archive unarchive - "
    "ask-again settle support to-editor"
)
MENUS = {
    tr(
        "&File"
    ): "new-profile try-practice - edit-profile remove-profile - import import-clipboard export",
    tr(
        "&Manage"
    ): "find check look-up - new-domain new-host new-contact request-transfer new-job - "
    + ON_SELECTION,
    tr("&Registry"): (
        "connect disconnect test-connection change-password - look acknowledge-all - "
        "refresh-domain refresh-host refresh-contact refresh-transfers"
    ),
    tr("&Practice"): (
        "other-requests other-answers others-code - decide-review choose-reviews registry-holds "
        "- move-clock - "
        "reset-practice"
    ),
    tr("&Help"): "about",
}
