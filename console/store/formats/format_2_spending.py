"""Format 2: what was paid, and the last known prices of renewals."""

import sqlite3
from contextlib import suppress

from console.epp.reply import read_stored_response
from console.errors import ProtocolError
from console.store import bookkeeping

# Amounts are text, because SQLite has no exact decimals. `charge_counts` says how often each
# amount was paid, so that a total is a few products, however many charges there are.
_TABLES = """
CREATE TABLE charges (
    entry INTEGER PRIMARY KEY,
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    sent REAL NOT NULL,
    kind TEXT,
    name TEXT NOT NULL,
    operation TEXT NOT NULL,
    who TEXT NOT NULL,
    outcome TEXT NOT NULL,
    basis TEXT NOT NULL,
    amount TEXT NOT NULL,
    currency TEXT NOT NULL
);
CREATE INDEX charges_by_time ON charges (profile_id, sent);
CREATE INDEX charges_by_operation ON charges (profile_id, operation, currency, sent);
CREATE TABLE charge_counts (
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    month TEXT NOT NULL,
    operation TEXT NOT NULL,
    outcome TEXT NOT NULL,
    basis TEXT NOT NULL,
    amount TEXT NOT NULL,
    currency TEXT NOT NULL,
    count INTEGER NOT NULL,
    PRIMARY KEY (profile_id, month, operation, outcome, basis, amount, currency)
) WITHOUT ROWID;
CREATE TRIGGER charge_follows_journal AFTER UPDATE OF outcome ON journal WHEN new.changes BEGIN
    UPDATE charges SET outcome = new.outcome WHERE entry = new.id;
END;
CREATE TABLE renewal_prices (
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    is_ending INTEGER NOT NULL,
    name TEXT NOT NULL,
    amount TEXT NOT NULL,
    currency TEXT NOT NULL,
    noted REAL NOT NULL,
    PRIMARY KEY (profile_id, is_ending, name)
) WITHOUT ROWID;
CREATE INDEX objects_to_renew ON objects (profile_id, substr(name, instr(name, '.') + 1), expires)
    WHERE kind = 'domain' AND holding = 'ours' AND expires NOT NULL
    AND NOT instr(statuses, 'pendingDelete');
"""
_COUNT = """
    INSERT INTO charge_counts VALUES ({0}.profile_id,
        strftime('%Y-%m', CAST({0}.sent AS INTEGER), 'unixepoch'),
        {0}.operation, {0}.outcome, {0}.basis, {0}.amount, {0}.currency, {1})
        ON CONFLICT DO UPDATE SET count = count + excluded.count;
"""
_ADD, _TAKE = _COUNT.format("new", 1), _COUNT.format("old", -1)
_COUNTING = f"""
CREATE TRIGGER charge_added AFTER INSERT ON charges BEGIN {_ADD} END;
CREATE TRIGGER charge_changed AFTER UPDATE ON charges BEGIN {_TAKE} {_ADD} END;
"""


def _carry_over(connection: sqlite3.Connection) -> None:
    for entry in connection.execute(
        "SELECT * FROM journal WHERE changes OR verb = 'check' ORDER BY id"
    ):
        bookkeeping.note_command(connection, entry)
        if entry["code"]:
            with suppress(ProtocolError):
                bookkeeping.note_reply(connection, entry, read_stored_response(entry["reply"]))


PARTS = (_TABLES, _COUNTING, _carry_over)
