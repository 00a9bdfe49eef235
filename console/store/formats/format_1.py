"""Format 1, from an empty file."""

TABLES = """
CREATE TABLE profiles (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    settings TEXT NOT NULL
);
CREATE TABLE preferences (
    key TEXT PRIMARY KEY,
    value TEXT NOT NULL
);
CREATE TABLE greetings (
    profile_id TEXT PRIMARY KEY REFERENCES profiles ON DELETE CASCADE,
    frame TEXT NOT NULL,
    received REAL NOT NULL
);
CREATE TABLE objects (
    id INTEGER PRIMARY KEY,
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    title TEXT NOT NULL,
    summary TEXT NOT NULL DEFAULT '',
    search TEXT NOT NULL DEFAULT '',
    holding TEXT NOT NULL DEFAULT 'ours',
    statuses TEXT NOT NULL DEFAULT '',
    expires REAL,
    read_at REAL,
    note TEXT NOT NULL DEFAULT '',
    tags TEXT NOT NULL DEFAULT '',
    UNIQUE (profile_id, kind, name)
);
CREATE INDEX objects_by_title ON objects (profile_id, kind, holding, title COLLATE NOCASE, search);
CREATE INDEX objects_by_expiry ON objects (profile_id, kind, holding, expires, search);
CREATE INDEX objects_by_statuses ON objects (profile_id, kind, holding, statuses, search);
CREATE TABLE search_blocks (
    id INTEGER PRIMARY KEY,
    text BLOB
);
CREATE TABLE readings (
    id INTEGER PRIMARY KEY REFERENCES objects ON DELETE CASCADE,
    frame TEXT NOT NULL
);
CREATE TABLE uses (
    domain INTEGER NOT NULL REFERENCES objects ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (domain, kind, name)
) WITHOUT ROWID;
CREATE INDEX uses_by_object ON uses (kind, name);
CREATE TABLE jobs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    kind TEXT NOT NULL,
    settings TEXT NOT NULL,
    created REAL NOT NULL,
    state TEXT NOT NULL,
    run TEXT NOT NULL,
    note TEXT NOT NULL DEFAULT '',
    price TEXT NOT NULL DEFAULT ''
);
CREATE TABLE job_rows (
    job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    state TEXT NOT NULL DEFAULT 'waiting',
    detail TEXT NOT NULL DEFAULT '',
    terms TEXT NOT NULL DEFAULT '',
    journal_mark INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (job, position)
) WITHOUT ROWID;
CREATE TABLE job_counts (
    job INTEGER NOT NULL REFERENCES jobs ON DELETE CASCADE,
    state TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (job, state)
) WITHOUT ROWID;
CREATE TRIGGER job_row_moved AFTER UPDATE OF state ON job_rows WHEN old.state <> new.state BEGIN
    UPDATE job_counts SET count = count - 1 WHERE job = old.job AND state = old.state;
    INSERT INTO job_counts VALUES (new.job, new.state, 1)
        ON CONFLICT (job, state) DO UPDATE SET count = count + 1;
END;
CREATE TABLE transfers (
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    search TEXT NOT NULL,
    status TEXT NOT NULL,
    pending INTEGER NOT NULL,
    incoming INTEGER NOT NULL,
    other_registrar TEXT NOT NULL,
    requested REAL,
    act_by REAL,
    expires REAL,
    PRIMARY KEY (profile_id, kind, name)
);
CREATE TABLE messages (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    queue_id TEXT NOT NULL,
    digest TEXT NOT NULL,
    queued REAL NOT NULL,
    topic TEXT NOT NULL,
    sentence TEXT NOT NULL,
    text TEXT NOT NULL,
    search TEXT NOT NULL,
    object_kind TEXT,
    object_name TEXT NOT NULL,
    has_code INTEGER NOT NULL,
    frame TEXT NOT NULL,
    applied INTEGER NOT NULL DEFAULT 0,
    seen INTEGER NOT NULL DEFAULT 0,
    archived INTEGER NOT NULL DEFAULT 0,
    acknowledged INTEGER NOT NULL DEFAULT 0
);
CREATE INDEX messages_by_queue_id ON messages (profile_id, queue_id);
CREATE TABLE relocks (
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    reason TEXT,
    run TEXT NOT NULL,
    PRIMARY KEY (profile_id, kind, name)
);
CREATE TABLE journal (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    run TEXT NOT NULL,
    sent REAL NOT NULL,
    clock_skew REAL NOT NULL,
    verb TEXT NOT NULL,
    kind TEXT,
    target TEXT NOT NULL,
    changes INTEGER NOT NULL,
    client_trid TEXT,
    outcome TEXT NOT NULL,
    code INTEGER,
    server_trid TEXT,
    seconds REAL,
    note TEXT NOT NULL DEFAULT '',
    charge TEXT NOT NULL DEFAULT '',
    request TEXT NOT NULL,
    reply TEXT NOT NULL DEFAULT ''
);
CREATE INDEX journal_by_profile ON journal (profile_id, id);
CREATE INDEX journal_history ON journal (profile_id, target) WHERE changes;
CREATE INDEX journal_changes ON journal (profile_id, id) WHERE changes;
CREATE INDEX journal_open ON journal (profile_id)
    WHERE outcome IN ('sent', 'unknown', 'pending');
"""
