"""Every pane, in the order of the sidebar. Each is made when it is first shown."""

import importlib

from console.epp.namespaces import Kind
from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.ui.desk.desk import Desk
from console.ui.panes.pane import Pane


@dataclass(frozen=True)
class PaneEntry:
    key: str
    title: str
    area: str  # the folder whose `pane.py` has the class
    class_name: str
    shortcut: str
    manual: str  # its page, and the heading on it

    def is_offered(self, account: Account) -> bool:
        return self.key not in tuple(Kind) or account.features.has(Kind(self.key))

    def make(self, desk: Desk) -> Pane:
        module = importlib.import_module(f"console.ui.{self.area}.pane")
        pane: Pane = getattr(module, self.class_name)(desk)
        return pane


PANES = (
    PaneEntry("overview", tr("Overview"), "overview", "OverviewPane", "Ctrl+1", "guide.md"),
    PaneEntry("domain", tr("Domains"), "domains", "DomainsPane", "Ctrl+2", "lists.md"),
    PaneEntry("host", tr("Hosts"), "hosts", "HostsPane", "Ctrl+3", "guide.md#hosts"),
    PaneEntry("nsset", tr("NS sets"), "sets", "NssetsPane", "Ctrl+Shift+N", "registries.md#sets"),
    PaneEntry(
        "keyset", tr("Key sets"), "sets", "KeysetsPane", "Ctrl+Shift+K", "registries.md#sets"
    ),
    PaneEntry("contact", tr("Contacts"), "contacts", "ContactsPane", "Ctrl+4", "guide.md#contacts"),
    PaneEntry(
        "transfers", tr("Transfers"), "transfers", "TransfersPane", "Ctrl+5", "guide.md#transfers"
    ),
    PaneEntry(
        "messages", tr("Messages"), "messages", "MessagesPane", "Ctrl+6", "guide.md#messages"
    ),
    PaneEntry("jobs", tr("Jobs"), "jobs", "JobsPane", "Ctrl+7", "jobs.md"),
    PaneEntry("activity", tr("Activity"), "activity", "ActivityPane", "Ctrl+Shift+A", "history.md"),
    PaneEntry(
        "spending", tr("Spending"), "spending", "SpendingPane", "Ctrl+Shift+S", "spending.md"
    ),
    PaneEntry("registry", tr("Registry"), "registry", "RegistryPane", "Ctrl+8", "connecting.md"),
    PaneEntry(
        "inspector", tr("XML inspector"), "inspector", "InspectorPane", "Ctrl+9", "guide.md#xml"
    ),
    PaneEntry("editor", tr("XML editor"), "editor", "EditorPane", "Ctrl+0", "guide.md#xml"),
)
