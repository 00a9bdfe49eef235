"""Actions that are alike for domains, hosts and contacts."""

from functools import partial
from typing import TYPE_CHECKING

from console.epp.namespaces import SETS, STANDARD_KINDS, Kind
from console.i18n import tr
from console.store.objects import StoredObject
from console.ui.desk.conditions import (
    needs_allowed,
    needs_link,
    needs_writing,
    offers,
    on,
    on_ours,
)
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.objects import tasks
else:
    tasks = LazyModule("console.ui.objects.tasks")


SPECS = {
    **{
        f"new-{kind}": Spec(text, partial(tasks.create, kind=kind), offers(kind), needs_writing)
        for kind, text in {
            Kind.HOST: tr("New h&ost…"),
            Kind.CONTACT: tr("New &contact…"),
            Kind.NSSET: tr("New name-server set…"),
            Kind.KEYSET: tr("New key set…"),
        }.items()
    },
    **{
        f"refresh-{kind}": Spec(
            text,
            partial(tasks.refresh_all, kind=kind),
            offers(kind),
            needs_link,
            short=tr("Refresh all"),
        )
        for kind, text in {
            Kind.HOST: tr("Refresh all hosts"),
            Kind.CONTACT: tr("Refresh all contacts"),
            Kind.NSSET: tr("Refresh all name-server sets"),
            Kind.KEYSET: tr("Refresh all key sets"),
        }.items()
    },
    "edit": Spec(tr("&Edit…"), tasks.edit, on_ours(*Kind), needs_allowed("update"), "Ctrl+E"),
    "statuses": Spec(
        tr("&Statuses…"),
        tasks.set_statuses,
        on_ours(*STANDARD_KINDS),
        needs_allowed("update"),
        operation="statuses",
    ),
    "reveal-code": Spec(
        tr("Show transfer code"),
        tasks.reveal_code,
        on_ours(Kind.DOMAIN, Kind.CONTACT, *SETS),
        needs_link,
    ),
    "copy-code": Spec(
        tr("Copy transfer code"),
        tasks.copy_transfer_code,
        on_ours(Kind.DOMAIN, Kind.CONTACT, *SETS),
        needs_link,
    ),
    "new-code": Spec(
        tr("New transfer code…"),
        tasks.regenerate_code,
        on_ours(Kind.DOMAIN, Kind.CONTACT, *SETS),
        needs_allowed("update"),
        operation="new-code",
    ),
    "refresh": Spec(tr("Re&fresh"), tasks.refresh, on(StoredObject), needs_link, "F5"),
    "copy-name": Spec(tr("Copy name"), tasks.copy_name, on(StoredObject), shortcut="Ctrl+Shift+C"),
    "delete": Spec(
        tr("&Delete…"), tasks.delete, on_ours(*Kind), needs_allowed("delete"), operation="delete"
    ),
}
