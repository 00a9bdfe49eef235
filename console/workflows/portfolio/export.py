"""The portfolio as a table."""

from collections.abc import Iterator, Sequence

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


def is_our_header(headings: Sequence[str]) -> bool:
    """Also after columns were moved, added or taken out in a spreadsheet."""
    return "name" in headings and len({"unicode", "holding", "last_read"} & set(headings)) > 1


def portfolio_table(
    account: Account, listing: Listing, profiles: list[Profile]
) -> tuple[tuple[str, ...], Iterator[tuple[str, ...]]]:
    """The header and the rows: our own columns, then the imported ones."""
    headings = account.store.objects.field_headings(every_profile=listing.every_profile)
    return (*HEADER, *headings), _rows(account, listing, profiles, headings)


def _rows(
    account: Account, listing: Listing, profiles: list[Profile], headings: Sequence[str]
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
            *map(row.remarks.field, headings),
        )
