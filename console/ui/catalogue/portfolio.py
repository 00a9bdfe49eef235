"""Actions that find, add and list objects."""

from functools import partial

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.objects import StoredObject
from console.ui import conditions as when
from console.ui.conditions import needs_link, needs_writing
from console.ui.flows import finding, jobs, objects, portfolio, transfers
from console.ui.spec import Spec

SPECS = {
    "find": Spec(tr("&Find or check…"), finding.find, shortcut="Ctrl+K"),
    "check": Spec(
        tr("C&heck availability…"), partial(finding.check, kind=Kind.DOMAIN), obstacle=needs_link
    ),
    "look-up": Spec(
        tr("Look &up…"), partial(finding.look_up, kind=Kind.DOMAIN), obstacle=needs_link
    ),
    "new-domain": Spec(
        tr("&Register a domain…"),
        partial(objects.create, kind=Kind.DOMAIN),
        obstacle=needs_writing,
        shortcut="Ctrl+N",
        short=tr("Register"),
    ),
    "new-host": Spec(
        tr("New h&ost…"),
        partial(objects.create, kind=Kind.HOST),
        when.offers(Kind.HOST),
        needs_writing,
    ),
    "new-contact": Spec(
        tr("New &contact…"),
        partial(objects.create, kind=Kind.CONTACT),
        when.offers(Kind.CONTACT),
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
            Kind.HOST: tr("Refresh all hosts"),
            Kind.CONTACT: tr("Refresh all contacts"),
        }.items()
    },
    "refresh-transfers": Spec(
        tr("Refresh open transfers"),
        transfers.refresh,
        obstacle=needs_link,
        short=tr("Refresh all"),
    ),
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
        when.on(StoredObject, lambda item: item.kind is Kind.DOMAIN),
    ),
    "forget": Spec(tr("Remove from the list…"), portfolio.forget, when.on(StoredObject)),
}
