"""Coming outages, for the Overview."""

from console.extensions.maintenance.wire import URI, MaintenanceInfo, Outages
from console.i18n import tr
from console.safety.account import Account
from console.workflows.follow_ups import FollowUp

_MOST_OUTAGES = 5


async def _read_outages(account: Account) -> None:
    now, listed = account.now(), await account.ask(MaintenanceInfo())
    coming = sorted((o for o in listed if o.end and o.end > now), key=lambda o: o.start or now)
    details = [await account.ask(MaintenanceInfo(o.id)) for o in coming[:_MOST_OUTAGES]]
    account.notices[tr("Coming outages")] = [
        " · ".join(filter(None, (outage.when(), outage.effect(), *outage.descriptions[:1])))
        for found in details
        for outage in found
    ]
    account.listener.changed()


FOLLOW_UP = FollowUp(URI, _read_outages, Outages)
