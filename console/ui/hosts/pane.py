"""The list of hosts."""

from console.epp.host import Host
from console.epp.namespaces import Kind
from console.i18n import tr
from console.safety.account import Account
from console.store.objects import Holding, StoredObject
from console.ui.desk.desk import Desk
from console.ui.jobs.replacing import offering_replacement
from console.ui.panes.details import Details
from console.ui.panes.object_details import describe_object
from console.ui.panes.objects import ObjectsPane, status_cell, summary_cell
from console.ui.portfolio.used_by import used_by_section
from console.ui.widgets.sheet import Fact, Section, section
from console.ui.widgets.table import Column
from console.workflows.hosts import glue_advice


class HostsPane(ObjectsPane):
    def __init__(self, desk: Desk) -> None:
        super().__init__(
            desk,
            Kind.HOST,
            tr("Hosts"),
            columns=(
                Column(tr("IP addresses"), "summary", 30, summary_cell),
                Column(tr("Status"), "statuses", 21, status_cell),
            ),
            tools="refresh-host new-host",
            when_empty=tr(
                "No hosts yet.\n\nThose of your domains appear here as the domains are read."
            ),
        )

    def describe(self, account: Account, stored: StoredObject) -> Details:
        host = stored.response.require(Host)
        is_ours = stored.holding is Holding.OURS
        advice = glue_advice(account, stored.name, host.addresses) if is_ours else None
        sections = (_addresses(host), used_by_section(account, stored))
        details = describe_object(account, stored, sections, advice or "")
        return offering_replacement(account, stored, details)


def _addresses(host: Host) -> Section:
    facts = (Fact("IPv6" if ":" in address else "IPv4", address) for address in host.addresses)
    return section(tr("IP addresses"), *facts, empty=tr("None"))
