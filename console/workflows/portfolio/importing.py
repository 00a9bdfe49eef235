"""A customer's sheet: which of its columns are kept, and under which headings."""

from collections.abc import Collection, Sequence
from dataclasses import field
from pathlib import Path

from console.i18n import tr
from console.records import dataclass
from console.safety.account import Account
from console.store.imports import Overwrites
from console.store.remarks import Remarks
from console.workflows.portfolio.export import HEADER, is_our_header
from console.workflows.portfolio.lists import Choices, DomainList, read_list
from console.workflows.portfolio.secret_columns import heading_tells, values_tell


@dataclass
class Import:
    found: DomainList = field(default_factory=DomainList)
    headings: list[str] = field(default_factory=list)  # of the fields on offer, ticked or not
    notices: list[str] = field(default_factory=list)
    overwrites: Overwrites = field(default_factory=Overwrites)

    def carry_out(self, account: Account) -> int:
        """Returns how many domains were new."""
        return account.store.objects.add_domains(self.found.domains, self.headings)

    def overwrites_in_words(self) -> str:
        counts = self.overwrites.counts
        return ", ".join(f"{heading}: {count:,}" for heading, count in counts.items())


def prepare(
    account: Account, source: Path | str, choices: Choices, unticked: Collection[str] = ()
) -> Import:
    """Nothing is stored yet."""
    found = read_list(source, choices, other_columns=True)
    cells = _cells_by_column(found)
    secret = [
        key
        for key, values in cells.items()
        if heading_tells(found.kept[key]) or values_tell(values)
    ]
    notices = [
        tr("“{heading}” looks like codes or passwords, so it is not kept.", heading=found.kept[key])
        for key in secret
    ]
    fields = [key for key in cells if key not in (*secret, "note", "tags")]
    if is_our_header(found.columns):
        fields = [key for key in fields if found.kept[key] not in HEADER]
    known = account.store.objects.field_headings()
    names = dict(zip(fields, _field_names([found.kept[key] for key in fields], known), strict=True))
    notices += [
        tr("“{heading}” is kept as “{name}”: that heading is taken.", heading=heading, name=name)
        for key, name in names.items()
        if (heading := found.kept[key]).casefold() != name.casefold()
    ]
    ticked = {key: name for key, name in names.items() if name not in unticked}
    if cells.keys() - {"note", "tags"} or secret:
        _keep_only(found.domains, ticked, secret)
    overwrites = account.store.objects.overwritten_by(found.domains)
    return Import(found, list(names.values()), notices, overwrites)


def _cells_by_column(found: DomainList) -> dict[str, list[str]]:
    """Of the columns that hold anything."""
    cells: dict[str, list[str]] = {key: [] for key in found.kept}
    for note, tags, fields in filter(any, found.domains.values()):
        if note:
            cells["note"].append(note)
        if tags:
            cells["tags"].append(",".join(tags))
        for key, value in fields:
            cells[key].append(value)
    return {key: values for key, values in cells.items() if values}


def _field_names(headings: Sequence[str], known: Sequence[str]) -> list[str]:
    """No two columns of an export differ by case alone, and a known field keeps its spelling."""
    spelling, taken, names = {name.casefold(): name for name in known}, set(HEADER), []
    for heading in headings:
        name, number = heading, 1
        if heading.casefold() in HEADER:
            name = heading = f"{heading} (imported)"  # stored, so the same in every language
        while name.casefold() in taken:
            number += 1
            name = f"{heading} ({number})"
        taken.add(name.casefold())
        names.append(spelling.get(name.casefold(), name))
    return names


def _keep_only(domains: dict[str, Remarks], names: dict[str, str], secret: Sequence[str]) -> None:
    for domain, (note, tags, fields) in domains.items():
        domains[domain] = Remarks(
            "" if "note" in secret else note,
            () if "tags" in secret else tags,
            tuple([(names[key], value) for key, value in fields if key in names]),
        )
