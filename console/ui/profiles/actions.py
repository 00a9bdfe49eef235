"""Actions on profiles and their connections."""

from typing import TYPE_CHECKING

from console.i18n import tr
from console.ui.desk.conditions import always, is_offline, is_practice, needs_writing
from console.ui.desk.lazy import LazyModule
from console.ui.desk.spec import Spec
from console.ui.profiles.opening import connect, try_practice

if TYPE_CHECKING:
    from console.ui.profiles import sharing, tasks
else:
    sharing = LazyModule("console.ui.profiles.sharing")
    tasks = LazyModule("console.ui.profiles.tasks")


SPECS = {
    "new-profile": Spec(tr("&New profile…"), tasks.new_profile, always),
    "try-practice": Spec(tr("Open the &practice registry"), try_practice, always),
    "edit-profile": Spec(tr("&Edit profile…"), tasks.edit_profile, shortcut="Ctrl+,"),
    "remove-profile": Spec(tr("&Remove profile…"), tasks.remove_profile),
    "import-profile": Spec(tr("I&mport a profile…"), sharing.import_profile, always),
    "export-profile": Spec(
        tr("Exp&ort this profile…"),
        sharing.export_profile,
        lambda desk: desk.current and not is_practice(desk),
    ),
    "own-name": Spec(tr("&Your name…"), tasks.set_own_name, always),
    "connect": Spec(tr("&Connect"), connect, is_offline),
    "disconnect": Spec(
        tr("&Disconnect"),
        tasks.disconnect,
        lambda desk: desk.current and not is_offline(desk),
    ),
    "test-connection": Spec(tr("&Test connection…"), tasks.test_connection),
    "change-password": Spec(tr("Change &password…"), tasks.change_password, obstacle=needs_writing),
}
