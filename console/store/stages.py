"""Finding the few domains whose last reading shows a late stage of their life cycle."""

from collections.abc import Iterator

from console.epp.reply import read_stored_response
from console.store.database import Database

_OURS = "profile_id = :profile AND kind = 'domain' AND holding = 'ours'"
# The index is stepped through from one set of statuses to the next, of which there are few.
IN_STAGE = f"""
WITH RECURSIVE sets (listed) AS (
    SELECT min(statuses) FROM objects WHERE {_OURS}
    UNION ALL
    SELECT (SELECT min(statuses) FROM objects WHERE {_OURS} AND statuses > listed)
    FROM sets WHERE listed IS NOT NULL
)
SELECT name, frame FROM sets
CROSS JOIN objects INDEXED BY objects_by_statuses ON {_OURS} AND statuses = listed
CROSS JOIN readings USING (id)
WHERE contains(listed, 'pending') AND contains(frame, :stage)
"""


def pending_domains_in(database: Database, profile_id: str, stage: str) -> Iterator[str]:
    """Of those that have a pending status, as a deleted domain has until it is restored."""
    rows = database.named_rows(IN_STAGE, {"profile": profile_id, "stage": stage})
    return (name for name, frame in rows if read_stored_response(frame).is_in_stage(stage))
