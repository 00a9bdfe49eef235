"""All the actions, and their places in the menus."""

from console.i18n import tr
from console.ui.activity import actions as activity
from console.ui.domains import actions as domains
from console.ui.finding import actions as finding
from console.ui.help import actions as help_menu
from console.ui.inspector import actions as inspector
from console.ui.jobs import actions as jobs
from console.ui.messages import actions as messages
from console.ui.objects import actions as objects
from console.ui.portfolio import actions as portfolio
from console.ui.practice import actions as practice
from console.ui.profiles import actions as profiles
from console.ui.registry import actions as registry
from console.ui.spending import actions as spending
from console.ui.storage import actions as storage
from console.ui.team import actions as team
from console.ui.transfers import actions as transfers

SPECS = (
    profiles.SPECS
    | finding.SPECS
    | portfolio.SPECS
    | jobs.SPECS
    | domains.SPECS
    | objects.SPECS
    | transfers.SPECS
    | activity.SPECS
    | spending.SPECS
    | messages.SPECS
    | registry.SPECS
    | inspector.SPECS
    | practice.SPECS
    | storage.SPECS
    | team.SPECS
    | help_menu.SPECS
)

# "-" separates. Actions that do not apply are hidden, so one list serves every kind of selection.
ON_SELECTION = (
    "approve reject cancel-transfer - renew edit - lock unlock hold release statuses - "
    "reveal-code copy-code new-code transfer-here - extensions "
    "used-by replace - refresh check-dns remarks copy-name - forget delete - "
    "put-back open-changed change-xml - "
    "renew-selection job-on-selection - start-job leave-out put-in resume-job pause-job retry-job "
    "cancel-job put-back-job job-codes export-job "
    "remove-job - "
    "take mark-done let-go - acknowledge message-code message-xml unread archive unarchive - "
    "ask-again settle support to-editor"
)
MENUS = {
    tr("&File"): (
        "new-profile import-profile try-practice - edit-profile export-profile remove-profile - "
        "import import-clipboard export export-spending - "
        "own-name storage join-team team leave-team"
    ),
    tr("&Manage"): (
        "find check look-up - new-domain new-host new-nsset new-keyset new-contact "
        "request-transfer new-job - " + ON_SELECTION
    ),
    tr("&Registry"): (
        "connect disconnect test-connection change-password - look acknowledge-all - "
        "refresh-domain refresh-host refresh-nsset refresh-keyset refresh-contact "
        "refresh-transfers fill-portfolio - own-commands"
    ),
    tr("&Practice"): (
        "other-requests other-answers others-code - decide-review choose-reviews registry-holds "
        "- move-clock - reset-practice"
    ),
    tr("&Help"): "manual keys about",
}
# All that is offered to someone whose role in a team may only read.
FOR_READERS = (
    *("find", "used-by", "copy-name", "open-changed", "change-xml", "message-xml", "support"),
    *("export", "export-spending", "export-profile", "export-job", "to-editor", "own-name"),
    *("team", "leave-team", "try-practice", "manual", "keys", "about"),
)
