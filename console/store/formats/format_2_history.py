"""Format 2: history, begun from the changes that the journal still has."""

import sqlite3
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from console.epp.attribution import Attempt, Sighting, share_out
from console.epp.intent import Intent
from console.epp.namespaces import Kind
from console.epp.reply import read_stored_response
from console.epp.statuses import UPDATE_LOCK
from console.errors import ConsoleError
from console.store.database import Database
from console.store.history_rows import add_changes

_TABLES = """
CREATE TABLE history (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    profile_id TEXT NOT NULL REFERENCES profiles ON DELETE CASCADE,
    at REAL NOT NULL,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    verb TEXT NOT NULL,
    ours INTEGER NOT NULL,
    who TEXT NOT NULL DEFAULT '',
    job INTEGER,
    entry INTEGER,
    outcome TEXT NOT NULL DEFAULT 'applied',
    charge TEXT NOT NULL DEFAULT '',
    awaits_reading INTEGER NOT NULL DEFAULT 0,
    message INTEGER,
    note TEXT NOT NULL DEFAULT '',
    search TEXT NOT NULL DEFAULT '',
    changes TEXT NOT NULL DEFAULT '[]'
);
CREATE INDEX history_by_time ON history (profile_id, at, id, search);
CREATE INDEX history_by_kind ON history (profile_id, kind, at) WHERE kind <> 'domain';
CREATE INDEX history_by_source ON history (profile_id, ours, at);
CREATE INDEX history_by_object ON history (profile_id, kind, name, at);
CREATE INDEX history_by_job ON history (job, name) WHERE job NOT NULL;
CREATE INDEX history_by_entry ON history (entry) WHERE entry NOT NULL;
CREATE INDEX history_of_codes ON history (profile_id, at) WHERE verb IN ('show-code', 'copy-code');
CREATE INDEX history_awaiting ON history (profile_id, kind, name) WHERE awaits_reading;
CREATE TABLE history_readings (
    id INTEGER PRIMARY KEY REFERENCES history ON DELETE CASCADE,
    earlier TEXT NOT NULL,
    later TEXT NOT NULL
);
INSERT INTO history (profile_id, at, kind, name, verb, ours, job, entry, outcome, charge,
    awaits_reading, search)
SELECT profile_id, sent, kind, target, verb, 1, job, id, outcome, charge, outcome <> 'refused',
    lower(target)
FROM journal INDEXED BY journal_changes WHERE changes AND kind NOT NULL ORDER BY id;
"""
# A lock that was lifted for a change, and has yet to be put back.
_DROP_UNLOCKS = """
DELETE FROM history WHERE awaits_reading AND verb = 'update'
    AND (profile_id, kind, name) IN (SELECT profile_id, kind, name FROM relocks)
    AND (SELECT instr(request, 'clientUpdateProhibited') FROM journal WHERE id = entry);
"""
_STORIES = """
SELECT id, profile_id, kind, target, verb, changes, outcome, code, run, request, reply FROM journal
WHERE (profile_id, kind, target) IN (SELECT profile_id, kind, name FROM history)
    AND iif(changes, outcome <> 'refused', verb = 'info' AND code IN (1000, 2303))
ORDER BY profile_id, kind, target, id
"""


def _fill_in_changes(database: Database, connection: sqlite3.Connection) -> None:
    """From the readings that the journal has before and after each command."""
    rows = connection.execute(_STORIES)
    for _, story in groupby(rows, lambda row: (row["profile_id"], row["kind"], row["target"])):
        entries = list(story)
        spans = _relockings(entries)
        helpers = {entry for span in spans for entry in span}
        connection.executemany("DELETE FROM history WHERE entry = ?", [(id,) for id in helpers])
        before, commands = None, []
        for entry in entries:
            if entry["changes"]:
                commands += [entry] * (entry["id"] not in helpers)
                continue
            if commands:
                is_lifted = any(start < commands[-1]["id"] < end for start, end in spans)
                _account_for(database, commands, before, entry, is_lifted)
            before, commands = entry, []


def _relockings(entries: Sequence[Any]) -> list[tuple[int, int]]:
    """The commands that lifted an update lock for one other, and put it back."""
    sent = [entry for entry in entries if entry["changes"]]
    return [
        (first["id"], last["id"])
        for first, between, last in zip(sent, sent[1:], sent[2:], strict=False)
        if first["run"] == last["run"]
        and UPDATE_LOCK in first["request"]
        and UPDATE_LOCK not in between["request"]
        and _lists(first) == {"statuses": ([], [UPDATE_LOCK])}
        and _lists(last) == {"statuses": ([UPDATE_LOCK], [])}
    ]


def _lists(entry: Any) -> dict[str, tuple[list[str], list[str]]]:
    try:
        return {field: sides for field, sides in _attempt(entry).lists.items() if any(sides)}
    except ConsoleError:
        return {}


def _attempt(entry: Any) -> Attempt:
    intent = Intent(entry["verb"], Kind(entry["kind"]), entry["target"])
    return Attempt(entry["id"], intent, entry["request"], entry["outcome"] == "applied")


def _sighting(entry: Any) -> Sighting:
    is_there = entry["code"] == 1000
    return Sighting(read_stored_response(entry["reply"]) if is_there else None, is_there, is_there)


def _account_for(
    database: Database, commands: Sequence[Any], before: Any, after: Any, lifted: bool
) -> None:
    try:
        old = _sighting(before) if before else None
        attempts = [_attempt(entry) for entry in commands if entry["outcome"] != "not applied"]
        shares = share_out(old, _sighting(after), attempts, lock_is_lifted=lifted).ours
    except ConsoleError:  # a frame that cannot be read leaves the row without its details
        shares = {}
    frames = (before["reply"] if before else "", after["reply"])
    for entry in commands:
        row = database.row("SELECT id FROM history WHERE entry = ?", entry["id"])
        changes = shares.get(entry["id"], [])
        is_open = entry["outcome"] in ("sent", "unknown", "pending") and not changes
        add_changes(database, row["id"], changes, frames, awaits_reading=is_open)


PARTS = (_TABLES, _fill_in_changes, _DROP_UNLOCKS)
