"""Format 2: what settling must know of commands and messages."""

_TABLES = """
ALTER TABLE journal ADD COLUMN ended REAL;
ALTER TABLE journal ADD COLUMN inferred INTEGER NOT NULL DEFAULT 0;
ALTER TABLE journal ADD COLUMN job INTEGER;
ALTER TABLE journal ADD COLUMN who TEXT NOT NULL DEFAULT '';
UPDATE journal INDEXED BY journal_changes SET inferred = 1 WHERE changes AND code IS NULL
    AND outcome IN ('applied', 'not applied')
    AND note = 'No answer came; the registry was asked later.';
UPDATE journal SET job = begun.job FROM (
    SELECT r.job, r.name, r.journal_mark, j.profile_id FROM jobs j JOIN job_rows r ON r.job = j.id
    WHERE j.state <> 'done' AND r.state = 'started'
) begun WHERE changes AND journal.profile_id = begun.profile_id AND target = begun.name
    AND id > begun.journal_mark;
ALTER TABLE job_rows DROP COLUMN journal_mark;
CREATE INDEX journal_inferred ON journal (profile_id, sent) WHERE inferred;
ALTER TABLE messages ADD COLUMN waiting INTEGER;
ALTER TABLE messages ADD COLUMN ack_sent INTEGER NOT NULL DEFAULT 0;
ALTER TABLE transfers ADD COLUMN reference TEXT NOT NULL DEFAULT '';
CREATE INDEX messages_unapplied ON messages (profile_id) WHERE NOT applied;
"""

PARTS = (_TABLES,)
