"""The portfolio as a table."""

from collections.abc import Iterator

from console.epp.namespaces import Kind
from console.safety.account import Account
from console.store.listing import Listing
from console.store.profiles import Profile
from console.wording.replies import plain

HEADER = (
    "name",
    "unicode",
    "expires",
    "statuses",
    "nameservers",
    "note",
    "tags",
    "holding",
    "last_read",
    "profile",
)


def portfolio_rows(
    account: Account, listing: Listing, profiles: list[Profile]
) -> Iterator[tuple[str, ...]]:
    profile_names = {profile.id: profile.name for profile in profiles}
    for row in account.store.lists.each(Kind.DOMAIN, listing, account.now()):
        yield (
            row.name,
            row.title,
            plain(row.expires) or "",
            " ".join(row.statuses),
            row.summary.replace(",", ""),
            row.remarks.note,
            ", ".join(row.remarks.tags),
            row.holding.value,
            plain(row.read_at and row.read_at.replace(microsecond=0)) or "",
            profile_names[row.profile_id],
        )
