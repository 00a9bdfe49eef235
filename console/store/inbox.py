"""Messages from the poll queue. They stay here after the registry has dropped them."""

from datetime import datetime
from enum import StrEnum
from typing import Any, Literal

from console.epp.namespaces import Kind
from console.records import dataclass
from console.store.assignments import MINE, NOBODYS, Assignment, assign
from console.store.database import Database, to_moment
from console.store.listing import Listing, searchable


class Topic(StrEnum):
    TRANSFER = "transfer"
    DECISION = "decision"
    NOTICE = "notice"


@dataclass(frozen=True)
class Message:
    queue_id: str
    digest: str  # of its content: a registry may use an id again
    queued: datetime
    topic: Topic
    sentence: str
    text: str  # the registry's own words
    object_kind: Kind | None
    object_name: str
    has_code: bool
    frame: str
    id: int = 0
    applied: bool = False  # what it tells has reached the rest of the store
    seen: bool = False
    archived: bool = False
    acknowledged: bool = False
    ack_sent: bool = False
    code_keeper: str = ""  # whose keyring last took its code
    assignment: Assignment = NOBODYS


Flag = Literal["applied", "seen", "archived", "acknowledged", "ack_sent"]
_FLAGS: tuple[Flag, ...] = ("applied", "seen", "archived", "acknowledged", "ack_sent")
_VIEWS = {
    "everything": "TRUE",
    "queued": "NOT acknowledged",
    "unapplied": "NOT applied",
    "all": "NOT archived",
    "unread": "NOT archived AND NOT seen",
    "archived": "archived",
    "mine": MINE,
    **{topic.value: f"NOT archived AND topic = '{topic}'" for topic in Topic},
}
_SORTS = {key: key for key in ("id", "queued", "sentence", "acknowledged", "taken_by")}


class Inbox:
    def __init__(self, database: Database, profile_id: str) -> None:
        self._database = database
        self._profile_id = profile_id

    def keep(self, message: Message, *, dated: bool, waiting: int | None) -> tuple[Message, bool]:
        """Put it on disk, once. Returns the stored message, and whether it is new.

        The same id and words are a new message if the queue has shrunk, or if the registry gave
        another date after an ack. Not before one: some stamp a message anew at each reading.
        """
        key = (self._profile_id, message.queue_id, message.digest)
        queued = message.queued.timestamp()
        with self._database.transaction(durable=True, lock=f"inbox {self._profile_id}"):
            known = self._database.returning(
                "UPDATE messages SET acknowledged = FALSE, waiting = ?6 WHERE id = (SELECT max(id) "
                "FROM messages WHERE profile_id = ?1 AND queue_id = ?2 AND digest = ?3) AND "
                "(NOT (acknowledged OR ack_sent) OR NOT ?4 OR queued = ?5) AND "
                "coalesce(?6 >= waiting, TRUE) RETURNING *",
                *(*key, dated, queued, waiting),
            )
            if known:
                return _from_row(known[-1]), False
            if message.queue_id:
                self.mark_acknowledged(message.queue_id)  # whatever had this id has left
            added = self._database.returning(
                "INSERT INTO messages (profile_id, queue_id, digest, queued, topic, sentence, "
                "text, search, object_kind, object_name, has_code, frame, waiting) "
                "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING *",
                *(*key, queued, message.topic, message.sentence, message.text),
                searchable(message.sentence, message.text, message.object_name),
                *(message.object_kind, message.object_name, message.has_code, message.frame),
                waiting,
            )
        return _from_row(added[0]), True

    def get(self, message_id: int) -> Message | None:
        row = self._database.row("SELECT * FROM messages WHERE id = ?", message_id)
        return _from_row(row) if row else None

    def mark(self, message: Message, flag: Flag, value: bool = True) -> None:
        column = _FLAGS[_FLAGS.index(flag)]
        self._database.write(f"UPDATE messages SET {column} = ? WHERE id = ?", value, message.id)

    def note_keeper(self, message: Message) -> None:
        statement = "UPDATE messages SET code_keeper = ? WHERE id = ?"
        self._database.write(statement, self._database.who, message.id)

    def assign(self, message: Message, new: Assignment) -> None:
        assign(self._database, "messages", {"id": message.id}, message.assignment, new)

    def reword(self, message: Message, sentence: str) -> None:
        search = searchable(sentence, message.text, message.object_name)
        self._database.write(
            "UPDATE messages SET sentence = ?, search = ? WHERE id = ?",
            sentence,
            search,
            message.id,
        )

    def mark_acknowledged(self, queue_id: str) -> None:
        self._database.write(
            "UPDATE messages SET acknowledged = TRUE WHERE profile_id = ? AND queue_id = ?",
            *(self._profile_id, queue_id),
        )

    def has_reused_ids(self) -> bool:
        query = "SELECT 1 FROM messages WHERE profile_id = ? GROUP BY queue_id HAVING count(*) > 1"
        return self._database.row(f"{query} LIMIT 1", self._profile_id) is not None

    def mark_only_queued(self, message: Message | None) -> None:
        """The queue holds no other message: someone else has acknowledged the rest."""
        self._database.write(
            "UPDATE messages SET acknowledged = TRUE "
            "WHERE profile_id = ? AND NOT acknowledged AND id <> ?",
            *(self._profile_id, message.id if message else 0),
        )

    def rows(self, listing: Listing) -> list[Message]:
        found = self._database.named_rows(
            "SELECT * FROM messages WHERE profile_id = :profile AND contains(search, :needle) "
            f"AND {_VIEWS[listing.view]} {listing.order(_SORTS, 'id DESC')}",
            {"profile": self._profile_id, "needle": listing.needle, "who": self._database.who},
        )
        return list(map(_from_row, found))

    def waiting_in_a_team(self) -> int | None:
        """In the queue, when any desk last looked. None outside a team."""
        if not self._database.is_shared:
            return None
        query = "SELECT waiting FROM messages WHERE profile_id = ? AND NOT acknowledged"
        row = self._database.row(f"{query} ORDER BY id DESC LIMIT 1", self._profile_id)
        return (row[0] or 0) if row else 0

    def count(self, view: str) -> int:
        query = f"SELECT count(*) FROM messages WHERE profile_id = ? AND {_VIEWS[view]}"
        return int(self._database.row(query, self._profile_id)[0])


def _from_row(row: Any) -> Message:
    return Message(
        row["queue_id"],
        row["digest"],
        to_moment(row["queued"]),
        Topic(row["topic"]),
        row["sentence"],
        row["text"],
        Kind(row["object_kind"]) if row["object_kind"] else None,
        row["object_name"],
        bool(row["has_code"]),
        row["frame"],
        row["id"],
        **{flag: bool(row[flag]) for flag in _FLAGS},
        code_keeper=row["code_keeper"],
        assignment=Assignment.from_row(row),
    )
