"""Finding any part of a name among a million.

Each row has a search text, a line for each thing that it is found by. A domain's holder has its
own, so that a change to a contact rewrites one row, however many domains it holds.

The lines of neighbouring rows are also kept joined, in blocks. Scanning those is several times
quicker than scanning the rows, and unlike a trigram index they cost an import almost nothing.
"""

from collections.abc import Iterable
from typing import Any

from console.epp.contact import Contact
from console.epp.host import Host
from console.epp.names import to_unicode
from console.epp.objects import ObjectInfo
from console.epp.sets import ObjectSet
from console.store.database import Database
from console.store.listing import searchable
from console.store.remarks import Remarks

BLOCK = 32
EDITION = -1  # the id of no block, but of a number that changes whenever one does
DOMAIN_COLUMNS = "id, name, title, summary, holder, note, tags, fields"


def domain_text(name: str, title: str, remarks: Remarks, *more: str) -> str:
    tags = (f"#{tag}" for tag in remarks.tags)
    cells = (value for _, value in remarks.fields)
    return searchable(title, name, remarks.note, *tags, *cells, *more) + "\n"


def text_of_row(row: Any, remarks: Remarks) -> str:
    """Of a domain, from its `DOMAIN_COLUMNS`."""
    servers = row["summary"].split(", ")
    more = filter(None, (*servers, *map(to_unicode, servers), row["holder"]))
    return domain_text(row["name"], row["title"], remarks, *more)


def text_of(info: ObjectInfo, name: str, title: str) -> str:
    """Of any object but a domain."""
    more: list[str | None] = [", ".join(info.addresses)] if isinstance(info, Host) else []
    if isinstance(info, ObjectSet):
        more += [text for server in info.nameservers for text in (server.name, *server.addresses)]
        more += [contact.id for contact in info.contacts]
    if isinstance(info, Contact):
        more += [text for form in info.details.postal for text in (form.name, form.organisation)]
        mailbox, at, domain = (info.details.email or "").rpartition("@")
        more += [info.details.email, mailbox + at + to_unicode(domain)]
    return searchable(title, name, *more) + "\n"


def reindex(database: Database, row_ids: Iterable[int]) -> None:
    """For rows that are new, or whose search text has changed."""
    if database.is_shared:  # PostgreSQL has an index for this
        return
    blocks = database.rows(
        "SELECT value, (SELECT group_concat(search, '') FROM objects "
        f"WHERE id BETWEEN value * {BLOCK} AND value * {BLOCK} + {BLOCK - 1}) FROM numbers(?)",
        sorted({row_id // BLOCK for row_id in row_ids}),
    )
    database.write_many(
        "INSERT OR REPLACE INTO search_blocks VALUES (?, ?)",
        # Each line once: neighbours share their name servers.
        [(id, "\n".join(dict.fromkeys((text or "").split("\n"))).encode()) for id, text in blocks],
    )
    if blocks:
        database.write("REPLACE INTO search_blocks VALUES (?, random())", EDITION)
