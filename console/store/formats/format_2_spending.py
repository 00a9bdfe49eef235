"""Format 2: what was paid, and the last known prices of renewals."""

import sqlite3
from contextlib import suppress

from console.epp.reply import read_stored_response
from console.errors import ProtocolError
from console.store import bookkeeping
from console.store.database import Database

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
    currency TEXT NOT NULL,
    month TEXT NOT NULL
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
    WHERE kind = 'domain' AND holding = 'ours' AND expires IS NOT NULL
    AND NOT 0 < instr(statuses, 'pendingDelete');
"""


def _carry_over(database: Database, connection: sqlite3.Connection) -> None:
    for entry in connection.execute(
        "SELECT * FROM journal WHERE changes OR verb = 'check' ORDER BY id"
    ):
        bookkeeping.note_command(database, entry)
        if entry["code"]:
            with suppress(ProtocolError):
                bookkeeping.note_reply(database, entry, read_stored_response(entry["reply"]))


PARTS = (_TABLES, _carry_over)
