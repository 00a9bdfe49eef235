"""Format 2: who works on what, and what was copied from another store."""

TABLES = """
ALTER TABLE messages ADD COLUMN taken_by TEXT NOT NULL DEFAULT '';
ALTER TABLE messages ADD COLUMN is_done INTEGER NOT NULL DEFAULT 0;
ALTER TABLE messages ADD COLUMN code_keeper TEXT NOT NULL DEFAULT '';
ALTER TABLE transfers ADD COLUMN taken_by TEXT NOT NULL DEFAULT '';
ALTER TABLE transfers ADD COLUMN is_done INTEGER NOT NULL DEFAULT 0;
ALTER TABLE jobs ADD COLUMN who TEXT NOT NULL DEFAULT '';
DROP TRIGGER job_row_moved;
CREATE TABLE identity (
    id TEXT PRIMARY KEY
);
INSERT INTO identity VALUES (lower(hex(randomblob(16))));
CREATE TABLE copied (
    source TEXT NOT NULL,
    name TEXT NOT NULL,
    first INTEGER NOT NULL,
    last INTEGER NOT NULL,
    shift INTEGER NOT NULL,
    PRIMARY KEY (source, name, first, shift)
);
"""
