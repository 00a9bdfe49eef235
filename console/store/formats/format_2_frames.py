"""Format 2: what the frames of many queries have in common is kept once."""

TABLES = """
CREATE TABLE wrappings (
    id INTEGER PRIMARY KEY,
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    request TEXT NOT NULL,
    reply TEXT NOT NULL,
    note TEXT NOT NULL
);
CREATE TABLE bodies (
    id INTEGER NOT NULL UNIQUE,  -- not the key, so that long rows are only ever appended
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    text TEXT NOT NULL
);
ALTER TABLE journal ADD COLUMN wrapping INTEGER;
ALTER TABLE journal ADD COLUMN body INTEGER;
"""
