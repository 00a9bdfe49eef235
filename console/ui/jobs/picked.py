"""What the Jobs pane has selected, when rows of a plan are selected too."""

from collections.abc import Sequence

from console.records import dataclass
from console.store.jobs import Job, JobRow, JobState, RowState


@dataclass(frozen=True)
class PickedPlan(Job):
    rows: Sequence[JobRow]

    @classmethod
    def of(cls, job: Job, rows: Sequence[JobRow]) -> Job:
        return cls(**vars(job), rows=rows) if rows and job.state is JobState.PLANNED else job

    def picked(self, state: RowState) -> list[int]:
        return [row.position for row in self.rows if row.state is state]
