"""Keeping a batch of queries with what their frames share stored once, under its hash.

A reply's body is its data, which seldom changes between two refreshes. The rest of both frames is
a wrapping, with holes for the body, the object's name and the transaction ids.
"""

from collections.abc import Sequence
from hashlib import blake2b
from typing import NamedTuple

from console.epp.intent import Intent
from console.epp.sameness import split_reply
from console.store.database import Database

# Noncharacters. A frame that has one all the same is kept whole.
_HOLES = _TARGET, _CLIENT, _SERVER, _BODY = "\ufdd1", "\ufdd2", "\ufdd3", "\ufdd4"
_FILLINGS = {
    _TARGET: "target",
    _CLIENT: "coalesce(client_trid, '')",
    _SERVER: "coalesce(server_trid, '')",
    _BODY: "coalesce((SELECT text FROM bodies b WHERE b.id = body), '')",
}


class Query(NamedTuple):
    intent: Intent
    sent: float
    clock_skew: float
    client_trid: str | None
    request: str
    outcome: str = ""
    reply: str = ""
    note: str = ""
    code: int | None = None
    server_trid: str | None = None
    seconds: float | None = None


def whole(column: str) -> str:
    """SQL for the `request`, `reply` or `note` of a row of `journal`, however it is kept."""
    text = f"w.{column}"
    for hole, filling in _FILLINGS.items() if column != "note" else ():
        text = f"replace({text}, '{hole}', {filling})"
    return f"coalesce((SELECT {text} FROM wrappings w WHERE w.id = wrapping), journal.{column})"


def add(database: Database, profile_id: str, queries: Sequence[Query]) -> None:
    key, rows = profile_id.encode()[:64], []
    wrappings: dict[tuple[str, str, str], int] = {}
    bodies: dict[int, str] = {}
    for query in queries:
        texts, wrapping_id, body_id = (query.request, query.reply, query.note), None, None
        if parts := _split(query):
            texts, (wrapping, body) = ("", "", ""), parts
            if (wrapping_id := wrappings.get(wrapping)) is None:
                wrapping_id = wrappings[wrapping] = _hash(_BODY.join(wrapping), key)
            if body:
                bodies[body_id := _hash(body, key)] = body
        intent = query.intent
        about = (intent.verb, intent.kind and intent.kind.value, intent.target, query.client_trid)
        ending = (str(query.outcome), query.code, query.server_trid, query.seconds)
        rows.append(
            (
                profile_id,
                query.sent,
                round(query.clock_skew),
                *about,
                *ending,
                *texts,
                wrapping_id,
                body_id,
            )
        )
    with database.transaction(lock=f"objects {profile_id}"):
        database.write_many(
            "INSERT INTO wrappings VALUES (?, ?, ?, ?, ?) ON CONFLICT DO NOTHING",
            [(number, profile_id, *wrapping) for wrapping, number in wrappings.items()],
        )
        known = "bodies WHERE id IN (SELECT value FROM numbers(?))"
        for (number,) in database.rows_at_once(["id"], known, list(bodies)):
            del bodies[number]
        database.write_many(
            "INSERT INTO bodies VALUES (?, ?, ?)",
            [(number, profile_id, body) for number, body in bodies.items()],
        )
        database.write_many(
            "INSERT INTO journal (profile_id, sent, clock_skew, verb, kind, target, client_trid, "
            "outcome, code, server_trid, seconds, request, reply, note, wrapping, body, run, "
            f"changes) VALUES ({'?, ' * 16}'', FALSE)",
            rows,
        )


def _split(query: Query) -> tuple[tuple[str, str, str], str] | None:
    name, client, server = query.intent.target, query.client_trid, query.server_trid
    everything = f"{query.request}{query.reply}{query.note}{name}{client}{server}"
    if "\0" in everything or not (everything.isascii() or set(everything).isdisjoint(_HOLES)):
        return None
    head, body, tail = split_reply(query.reply)
    request, reply = query.request, f"{head}{_BODY}{tail}"
    for text, hole in ((client, _CLIENT), (server, _SERVER), (name, _TARGET)):
        if text:
            request, reply = request.replace(text, hole), reply.replace(text, hole)
    return (request, reply, query.note), body


def _hash(text: str, key: bytes) -> int:
    return int.from_bytes(blake2b(text.encode(), digest_size=8, key=key).digest(), signed=True)


def drop_unused(database: Database, profile_id: str) -> None:
    with database.transaction(lock=f"objects {profile_id}"):
        for table, column in (("wrappings", "wrapping"), ("bodies", "body")):
            database.write(
                f"DELETE FROM {table} WHERE id IN (SELECT id FROM {table} WHERE profile_id = ?1 "
                f"EXCEPT SELECT {column} FROM journal WHERE profile_id = ?1)",
                profile_id,
            )
