"""Every pane, in the order of the sidebar. Each is made when it is first shown."""

import importlib
from dataclasses import dataclass

from console.epp.namespaces import Kind
from console.i18n import tr
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.panes.pane import Pane


@dataclass(frozen=True)
class PaneEntry:
    key: str
    title: str
    area: str  # the folder whose `pane.py` has the class
    class_name: str

    def is_offered(self, account: Account) -> bool:
        return self.key not in tuple(Kind) or account.features.has(Kind(self.key))

    def make(self, desk: Desk) -> Pane:
        module = importlib.import_module(f"console.ui.{self.area}.pane")
        pane: Pane = getattr(module, self.class_name)(desk)
        return pane


PANES = (
    PaneEntry("overview", tr("Overview"), "overview", "OverviewPane"),
    PaneEntry("domain", tr("Domains"), "domains", "DomainsPane"),
    PaneEntry("host", tr("Hosts"), "hosts", "HostsPane"),
    PaneEntry("contact", tr("Contacts"), "contacts", "ContactsPane"),
    PaneEntry("transfers", tr("Transfers"), "transfers", "TransfersPane"),
    PaneEntry("messages", tr("Messages"), "messages", "MessagesPane"),
    PaneEntry("jobs", tr("Jobs"), "jobs", "JobsPane"),
    PaneEntry("registry", tr("Registry"), "registry", "RegistryPane"),
    PaneEntry("inspector", tr("XML inspector"), "inspector", "InspectorPane"),
    PaneEntry("editor", tr("XML editor"), "editor", "EditorPane"),
)
