"""What a registry's own command can really do. These names are the verbs in the journal."""

from console.epp.objects import ObjectInfo
from console.epp.statuses import DELETION_SCHEDULED
from console.i18n import tr
from console.records import dataclass
from console.registries.model import Description


@dataclass(frozen=True)
class Effect:
    wording: str  # with a blank for {name}
    done: str
    billable: bool = False
    is_harmless: bool = False
    is_final: bool = False  # the domain is lost to us, so its name is typed to confirm


EFFECTS = {
    "issue-code": Effect(
        tr("Have a transfer code made for {name}"),
        tr("The registry made a transfer code for {name}"),
        is_harmless=True,
    ),
    "revoke-code": Effect(
        tr("Revoke the transfer code of {name}"),
        tr("Revoked the transfer code of {name}"),
        is_harmless=True,
    ),
    "schedule-delete": Effect(
        tr("Schedule the deletion of {name}"), tr("Scheduled the deletion of {name}"), is_final=True
    ),
    "cancel-delete": Effect(
        tr("Take back the deletion of {name}"), tr("Took back the deletion of {name}")
    ),
    "reinstate": Effect(tr("Restore {name}"), tr("Restored {name}"), billable=True),
    "undo-renew": Effect(tr("Undo the renewal of {name}"), tr("Undid the renewal of {name}")),
    "give-away": Effect(tr("Give away {name}"), tr("Gave away {name}"), is_final=True),
    "take-over": Effect(tr("Take over {name}"), tr("Took over {name}"), billable=True),
    "decline": Effect(tr("Decline {name}"), tr("Declined {name}"), is_harmless=True),
    "change-holder": Effect(
        tr("Change the holder of {name}"), tr("Asked for a new holder of {name}"), billable=True
    ),
    "change": Effect(tr("Change {name}"), tr("Changed {name}")),
}


def is_on_its_way_out(description: Description, info: ObjectInfo) -> bool:
    return not info.status_codes.isdisjoint(
        (*description.pending_statuses("delete"), DELETION_SCHEDULED)
    )
