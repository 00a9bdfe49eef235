"""Creating and migrating a team's tables: by one desk, while no other writes."""

from typing import Any

import psycopg

from console.errors import StoreError, StoreUnreachable
from console.i18n import tr
from console.store.formats import team_format_1

STEPS: tuple[str, ...] = (team_format_1.TABLES,)  # step N leads from format N - 1 to N
WRONG_FORMAT = "EC001"  # as require_format() raises it
_OLDEST_SERVER = 13

_ABOUT = """SELECT to_regclass('epp_console_format') IS NOT NULL,
    current_setting('server_encoding'), current_setting('transaction_read_only') = 'off'"""
# So that the tables belong to the whole team, and not to whoever came first.
_AS_OWNER = """SELECT set_config('role', pg_get_userbyid(datdba), TRUE) FROM pg_database
    WHERE datname = current_database() AND pg_has_role(datdba, 'MEMBER')"""


def prepare(connection: psycopg.Connection[Any]) -> bool:
    """Returns whether our role may only read."""
    ((exists, encoding, takes_writes),) = connection.execute(_ABOUT)
    if encoding != "UTF8" or connection.info.server_version < _OLDEST_SERVER * 10_000:
        raise StoreError(
            tr("A team needs PostgreSQL {n} or later, and a database in UTF8.", n=_OLDEST_SERVER)
        )
    if not exists or _format(connection) < len(STEPS):
        try:
            _migrate(connection)
        except (psycopg.errors.InsufficientPrivilege, psycopg.errors.ReadOnlySqlTransaction):
            raise StoreError(
                tr("The team's tables must be created or upgraded, which your role may not do."),
                tr("A colleague whose role owns the database has to start this release first."),
            ) from None
    ((may_write,),) = connection.execute("SELECT has_table_privilege('journal', 'INSERT')")
    return not (may_write and takes_writes)


def too_new() -> StoreUnreachable:
    return StoreUnreachable(
        tr("The team's tables were upgraded by a newer EPP Console. Install the newer release."),
        tr("Nothing was changed."),
    )


def _format(connection: psycopg.Connection[Any]) -> int:
    ((found,),) = connection.execute("SELECT number FROM epp_console_format")
    if found > len(STEPS):
        connection.execute("SELECT require_format($1)", (len(STEPS),))
    return int(found)


def _migrate(connection: psycopg.Connection[Any]) -> None:
    # Before the transaction begins, so that it sees the tables of a desk that was quicker.
    connection.execute("SET lock_timeout = '10min'; SELECT pg_advisory_lock(0, 0)")
    with connection.transaction():
        ((exists, *_),) = connection.execute(_ABOUT)
        connection.execute(_AS_OWNER)
        for step in STEPS[_format(connection) if exists else 0 :]:
            connection.execute(step)
        connection.execute("UPDATE epp_console_format SET number = $1", (len(STEPS),))
    connection.execute("SET lock_timeout = '15s'; SELECT pg_advisory_unlock(0, 0)")
