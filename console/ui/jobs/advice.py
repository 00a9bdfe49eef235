"""What is doubtful about a plan, with the button that plans it anew."""

from console.epp.names import to_unicode
from console.i18n import tr, tr_count
from console.store.jobs import Job, JobState
from console.ui.desk.desk import Desk
from console.ui.jobs import tasks
from console.ui.widgets.basics import Notice, button, literal
from console.ui.widgets.theme import Tone
from console.workflows.jobs.base import Settings
from console.workflows.jobs.new_hosts import describe_findings, with_near_match


class PlanAdvice(Notice):
    def __init__(self, desk: Desk) -> None:
        remedy = button("", lambda: desk.start(self._plan_again()))
        super().__init__("", Tone.WARN, remedy)
        self._desk = desk
        self._remedy = remedy
        self._order: tuple[Job, Settings] | None = None

    def show_for(self, job: Job, is_abandoned: bool) -> None:
        text, self._order = "", None
        if is_abandoned:
            text = tr("The console ended while it was making this plan. Nothing was changed.")
            if job.total:  # or not even the names were all stored
                self._order = job, job.settings
                self._remedy.setText(tr("Plan again"))
        elif job.state is JobState.PLANNED:
            text = "\n".join(filter(None, (describe_findings(job.settings), _dns_advice(job))))
            for typed, meant in list(job.settings.get("near_matches", {}).items())[:1]:
                self._order = job, with_near_match(job.settings, typed)
                self._remedy.setText(literal(tr("Use {name}", name=to_unicode(meant))))
        self._remedy.setVisible(self._order is not None)
        self.tell(text, Tone.WARN)

    async def _plan_again(self) -> None:
        if self._order:
            self._remedy.setEnabled(False)
            try:
                await tasks.plan_again(self._desk, *self._order)
            finally:
                self._remedy.setEnabled(True)


def _dns_advice(job: Job) -> str:
    if not (count := job.settings.get("breaking")):
        return ""
    return tr_count(
        "{n} domain would be off the air, so the plan left it out. Its row says why.",
        "{n} domains would be off the air, so the plan left them out. Their rows say why.",
        count,
    )
