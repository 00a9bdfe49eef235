"""Changes that are alike for domains, hosts and contacts: statuses, and deletion."""

from collections.abc import Mapping

from console.epp import statuses
from console.epp.domain import Domain
from console.epp.names import canonical, to_unicode
from console.epp.objects import Delete, ObjectInfo
from console.epp.statuses import status_name
from console.epp.values import Status
from console.errors import InputError
from console.i18n import tr
from console.safety.relocking import status_update, unlock_command
from console.workflows.plans.plan import NothingToChange, Plan, Step

LOCKS = (statuses.TRANSFER_LOCK, statuses.UPDATE_LOCK, statuses.DELETE_LOCK)


def own_statuses(info: ObjectInfo) -> dict[str, str | None]:
    """Those that a registrar may set, each with its reason."""
    settable = statuses.SETTABLE[info.kind]
    return {status.code: status.reason for status in info.statuses if status.code in settable}


def plan_statuses(info: ObjectInfo, wanted: Mapping[str, str | None], done: str = "") -> Plan:
    name, held = canonical(info.kind, info.name), own_statuses(info)
    add = tuple(Status(code, reason) for code, reason in wanted.items() if code not in held)
    remove = tuple(Status(code) for code in held if code not in wanted)
    if not add and not remove:
        raise NothingToChange
    steps = []
    rest = tuple(status for status in remove if status.code != statuses.UPDATE_LOCK)
    if rest != remove:
        steps.append(Step(unlock_command(info.kind, name)))
    if add or rest:
        steps.append(Step(status_update(info.kind, name, add, rest), None if steps else info))
    return Plan(
        tr("Change the statuses of {name}", name=to_unicode(name)),
        (done or tr("Changed the statuses of {name}")).format(name=to_unicode(name)),
        tuple(steps),
        (
            *(tr("Set: {status}", status=status_name(status.code)) for status in add),
            *(tr("Lift: {status}", status=status_name(status.code)) for status in remove),
        ),
    )


def plan_lock(info: ObjectInfo) -> Plan:
    locks = dict.fromkeys(code for code in LOCKS if code in statuses.SETTABLE[info.kind])
    return plan_statuses(info, locks | own_statuses(info), tr("Locked {name}"))


def plan_unlock(info: ObjectInfo) -> Plan:
    return plan_statuses(info, _without(info, *LOCKS), tr("Unlocked {name}"))


def plan_hold(domain: Domain, reason: str) -> Plan:
    wanted = own_statuses(domain) | {statuses.HOLD: " ".join(reason.split()) or None}
    return plan_statuses(domain, wanted, tr("Put {name} on hold"))


def plan_release(domain: ObjectInfo) -> Plan:
    return plan_statuses(domain, _without(domain, statuses.HOLD), tr("Released {name} from hold"))


def _without(info: ObjectInfo, *codes: str) -> dict[str, str | None]:
    return {code: reason for code, reason in own_statuses(info).items() if code not in codes}


def plan_delete(info: ObjectInfo) -> Plan:
    name = canonical(info.kind, info.name)
    if isinstance(info, Domain) and info.subordinate_hosts:
        raise InputError(
            tr(
                "{name} cannot be deleted while these hosts stand under it: {hosts}.",
                name=to_unicode(name),
                hosts=", ".join(map(to_unicode, info.subordinate_hosts)),
            ),
            tr("Delete or rename them first, under Hosts."),
        )
    return Plan(
        tr("Delete {name}", name=to_unicode(name)),
        tr("Deleted {name}", name=to_unicode(name)),
        (Step(Delete(info.kind, name)),),
    )
