"""All the actions, and their places in the menus."""

from console.i18n import tr
from console.ui.catalogue import (
    jobs,
    journal,
    messages,
    objects,
    portfolio,
    practice,
    profiles,
    program,
)
from console.ui.extensions import table as extensions

SPECS = (
    profiles.SPECS
    | portfolio.SPECS
    | jobs.SPECS
    | objects.SPECS
    | messages.SPECS
    | journal.SPECS
    | practice.SPECS
    | extensions.SPECS
    | program.SPECS
)

# "-" separates. Actions that do not apply are hidden, so one list serves every kind of selection.
ON_SELECTION = (
    "approve reject cancel-transfer - renew edit - lock unlock hold release statuses - "
    f"reveal-code copy-code new-code transfer-here - {extensions.MENU} - "
    "refresh remarks copy-name - forget delete - "
    "job-on-selection - start-job resume-job pause-job retry-job cancel-job job-codes export-job "
    "remove-job - "
    "acknowledge message-code message-xml unread archive unarchive - "
    "ask-again settle support to-editor"
)
MENUS = {
    tr("&File"): (
        "new-profile import-profile try-practice - edit-profile export-profile remove-profile - "
        "import import-clipboard export"
    ),
    tr("&Manage"): (
        "find check look-up - new-domain new-host new-contact request-transfer new-job - "
        + ON_SELECTION
    ),
    tr("&Registry"): (
        "connect disconnect test-connection change-password - look acknowledge-all - "
        "refresh-domain refresh-host refresh-contact refresh-transfers"
    ),
    tr("&Practice"): (
        "other-requests other-answers others-code - decide-review choose-reviews registry-holds "
        "- move-clock - reset-practice"
    ),
    tr("&Help"): "keys about",
}
