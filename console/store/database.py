"""What every part of the store asks of its database, which is SQLite or a team's PostgreSQL.

Queries are written once, in what both understand, with a few words that each translates:
`contains(text, part)`; the tables `texts(?)` and `numbers(?)` of a list, and `entries(json)` of an
object, each with `key` and `value`; and SQLite's hints, which PostgreSQL is spared.
"""

from abc import ABC, abstractmethod
from calendar import monthrange
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from datetime import UTC, datetime, timedelta
from typing import Any, TypeVar

from console.errors import StoreUnreachable

T = TypeVar("T")
Values = Sequence[object] | Mapping[str, object]

# Given what names a query and the way to run it, its rows.
StandIn = Callable[[str, Callable[[], list[Any]]], list[Any]]

_NO_LIMIT = 2**62


class Database(ABC):
    is_shared = is_read_only = False
    trouble: StoreUnreachable | None = None  # for as long as a team's cannot be used
    page_rows = 1000  # that long work takes at once, while the line or the window waits
    place = ""  # for users to read
    who = ""  # the name under which this user's changes are recorded
    writer: Executor | None = None  # the thread for long writes, if it matters which
    helper: Executor | None = None  # a thread to share a long scan with
    give_way: Callable[[], None] | None = None  # to a window, between the steps of long work

    @abstractmethod
    def close(self) -> None: ...

    @abstractmethod
    def named_rows(self, query: str, values: Values) -> list[Any]:
        """A row gives its columns by number or by name."""

    @abstractmethod
    def stream(self, query: str, values: Values) -> Iterator[Any]:
        """On a connection of its own, so that the caller may write between two rows."""

    @abstractmethod
    def write_many(self, statement: str, rows: Iterable[Sequence[object]]) -> None: ...

    @abstractmethod
    def transaction(self, *, durable: bool = False, lock: str = "") -> AbstractContextManager[None]:
        """All survive a crash of the console; a durable one survives a power cut too.

        No two with the same `lock` run at once. One inside another is part of it.
        """

    @abstractmethod
    def size(self) -> int:
        """In bytes."""

    @abstractmethod
    def compact(self) -> None:
        """Give back the space of what was deleted."""

    @abstractmethod
    def highest_id(self, table: str) -> int:
        """That it has ever given out."""

    @abstractmethod
    def reserve_ids(self, table: str, count: int) -> int:
        """Within a transaction. Returns the first of them."""

    def note_growth(self) -> None:  # noqa: B027
        """Very many rows were added, which may change the best way to find them."""

    def rows(self, query: str, *values: object) -> list[Any]:
        return self.named_rows(query, values)

    def rows_at_once(self, columns: Sequence[str], source: str, *values: object) -> list[Any]:
        """For many rows beside a busy thread. In no order, with their columns by number alone."""
        return self.rows(f"SELECT {', '.join(columns)} FROM {source}", *values)

    def in_pages(self, items: Sequence[T]) -> Iterator[Sequence[T]]:
        """A writer can give way only between two statements. With no window, one is quickest."""
        size = self.page_rows if self.give_way else len(items) or 1
        return (items[at : at + size] for at in range(0, len(items), size))

    def row(self, query: str, *values: object) -> Any:
        return next(iter(self.named_rows(query, values)), None)

    def write(self, statement: str, *values: object, durable: bool = False) -> None:
        with self.transaction(durable=durable):
            self.write_many(statement, [values])

    def returning(self, statement: str, *values: object, durable: bool = False) -> list[Any]:
        with self.transaction(durable=durable):
            return self.named_rows(statement, values)


def at_most(limit: int) -> int:
    """For LIMIT, where a negative number is none."""
    return limit if limit >= 0 else _NO_LIMIT


def replacing_on(key: str, columns: str) -> str:
    """The end of an INSERT that overwrites these columns of a row with the same key."""
    changes = ", ".join(f"{column} = excluded.{column}" for column in columns.split())
    return f"ON CONFLICT ({key}) DO UPDATE SET {changes}"


def to_seconds(moment: datetime | None) -> float | None:
    return moment.timestamp() if moment else None


def to_moment(seconds: float) -> datetime:
    # Not fromtimestamp(): on Windows it refuses the far dates that some registries send.
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=seconds)


def to_optional_moment(seconds: float | None) -> datetime | None:
    return None if seconds is None else to_moment(seconds)


def month_bounds(month: str) -> tuple[float, float]:
    """Of one such as 2027-03, in UTC."""
    year, number = map(int, month.split("-"))
    start = datetime(year, number, 1, tzinfo=UTC)
    return start.timestamp(), start.timestamp() + monthrange(year, number)[1] * 86_400
