"""The store's format. Step N leads from format N - 1 to N; a released step never changes."""

_FORMAT_1 = """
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
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    title TEXT NOT NULL,
    summary TEXT NOT NULL,
    search TEXT NOT NULL,
    holding TEXT NOT NULL,
    statuses TEXT NOT NULL,
    expires REAL,
    read_at REAL NOT NULL,
    frame TEXT NOT NULL,
    PRIMARY KEY (profile_id, kind, name)
);
CREATE TABLE uses (
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    domain TEXT NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    PRIMARY KEY (profile_id, domain, kind, name)
) WITHOUT ROWID;
CREATE INDEX uses_by_object ON uses (profile_id, kind, name);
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
CREATE INDEX journal_open ON journal (profile_id)
    WHERE outcome IN ('sent', 'unknown', 'pending');
"""

STEPS: tuple[str, ...] = (_FORMAT_1,)
