"""Actions on profiles and their connections."""

from console.i18n import tr
from console.ui import conditions as when
from console.ui.conditions import needs_writing
from console.ui.flows import profiles, sharing
from console.ui.spec import Spec

SPECS = {
    "new-profile": Spec(tr("&New profile…"), profiles.new_profile, when.always),
    "try-practice": Spec(tr("Open the &practice registry"), profiles.try_practice, when.always),
    "edit-profile": Spec(tr("&Edit profile…"), profiles.edit_profile, shortcut="Ctrl+,"),
    "remove-profile": Spec(tr("&Remove profile…"), profiles.remove_profile),
    "import-profile": Spec(tr("I&mport a profile…"), sharing.import_profile, when.always),
    "export-profile": Spec(
        tr("Exp&ort this profile…"),
        sharing.export_profile,
        lambda desk: desk.current and not when.is_practice(desk),
    ),
    "connect": Spec(tr("&Connect"), profiles.connect, when.is_offline),
    "disconnect": Spec(
        tr("&Disconnect"),
        profiles.disconnect,
        lambda desk: desk.current and not when.is_offline(desk),
    ),
    "test-connection": Spec(tr("&Test connection…"), profiles.test_connection),
    "change-password": Spec(
        tr("Change &password…"), profiles.change_password, obstacle=needs_writing
    ),
}
