"""What a registry tells of the account and of itself: the balance, and coming outages."""

import contextlib

from console.epp.extensions import balance, maintenance
from console.epp.results import Refused
from console.errors import ProtocolError
from console.workflows.registry import Registry

_MOST_OUTAGES = 5


async def read_balance(registry: Registry) -> None:
    """The recorder takes the figure from the reply."""
    if balance.URI in registry.features.services:
        with contextlib.suppress(Refused, ProtocolError):
            await registry.ask(balance.BalanceInfo())


async def read_outages(registry: Registry) -> None:
    if maintenance.URI not in registry.features.services:
        return
    with contextlib.suppress(Refused, ProtocolError):
        now, listed = registry.now(), await registry.ask(maintenance.MaintenanceInfo())
        coming = sorted((o for o in listed if o.end and o.end > now), key=lambda o: o.start or now)
        details = [
            await registry.ask(maintenance.MaintenanceInfo(o.id)) for o in coming[:_MOST_OUTAGES]
        ]
        registry.outages = tuple(outage for found in details for outage in found)
        registry.listener.changed()
