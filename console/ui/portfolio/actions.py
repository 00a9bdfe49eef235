"""Actions on the list of domains that the console keeps."""

from typing import TYPE_CHECKING

from console.epp.namespaces import Kind
from console.i18n import tr
from console.store.objects import StoredObject
from console.ui.desk.conditions import on
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec

if TYPE_CHECKING:
    from console.ui.portfolio import tasks
else:
    tasks = LazyModule("console.ui.portfolio.tasks")


SPECS = {
    "import": Spec(tr("&Import a list…"), tasks.import_file, shortcut="Ctrl+I", short=tr("Import")),
    "import-clipboard": Spec(
        tr("Import from the &clipboard…"), tasks.import_clipboard, shortcut="Ctrl+Shift+V"
    ),
    "export": Spec(tr("E&xport the Domains view…"), tasks.export),
    "remarks": Spec(
        tr("Note and ta&gs…"),
        tasks.edit_remarks,
        on(StoredObject, lambda item: item.kind is Kind.DOMAIN),
    ),
    "used-by": Spec(
        tr("Show the domains that use it"),
        tasks.show_users,
        on(StoredObject, lambda item: item.kind is not Kind.DOMAIN),
    ),
    "forget": Spec(tr("Remove from the list…"), tasks.forget, on(StoredObject)),
}
