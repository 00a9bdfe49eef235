"""The registrar's own words on a domain, which the registry never sees."""

import json
from collections.abc import Iterator
from typing import Any, NamedTuple

from console.i18n import tr

_to_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


class Remarks(NamedTuple):
    note: str = ""
    tags: tuple[str, ...] = ()
    fields: tuple[tuple[str, str], ...] = ()  # an imported column's heading, and its cell

    @classmethod
    def from_row(cls, row: Any) -> "Remarks":
        fields = tuple(json.loads(row["fields"]).items()) if row["fields"] else ()
        return cls(row["note"], tuple(filter(None, row["tags"].split(","))), fields)

    def columns(self) -> tuple[str, str, str]:
        return self.note, ",".join(self.tags), _to_json(dict(self.fields)) if self.fields else ""

    def field(self, heading: str) -> str:
        return dict(self.fields).get(heading, "")

    def without(self, heading: str) -> "Remarks":
        return self._replace(fields=tuple(item for item in self.fields if item[0] != heading))

    def under(self, new: "Remarks") -> "Remarks":
        """What `new` leaves empty stays."""
        fields = dict(self.fields) | dict(new.fields)
        return Remarks(new.note or self.note, new.tags or self.tags, tuple(fields.items()))

    def beside(self, other: "Remarks") -> "Remarks":
        """With nothing of either lost: where a field differs, `other`'s goes into the note."""
        own = dict(self.fields)
        rivals = (f"{name}: {text}" for name, text in other.fields if own.get(name, text) != text)
        more = (text for text in (other.note, *rivals) if text not in self.note)
        note = "\n".join(filter(None, (self.note, *more)))
        tags = tuple(dict.fromkeys((*self.tags, *other.tags)))
        return Remarks(note, tags, tuple((own | dict(other.fields) | own).items()))

    def with_edits(self, before: "Remarks", after: "Remarks") -> "Remarks":
        """These were `before` too, and were edited otherwise. Where both changed, both stay."""
        own, old, new = (dict(side.fields) for side in (self, before, after))
        merged = Remarks(
            after.note if self.note == before.note else self.note,
            tuple(tag for tag in self.tags if tag in after.tags or tag not in before.tags),
            tuple(
                (name, value)
                for name in own
                if (value := new.get(name) if own[name] == old.get(name) else own[name])
            ),
        )
        added = after.note.removeprefix(before.note).strip()
        tags = tuple(tag for tag in after.tags if tag not in before.tags)
        fields = tuple(item for item in after.fields if item not in before.fields)
        return merged.beside(Remarks(added, tags, fields))

    def lost_under(self, new: "Remarks") -> Iterator[tuple[str, str, str]]:
        """The heading, the old value and the new, of each that `under` would replace."""
        if self.note and new.note and self.note != new.note:
            yield tr("Note"), self.note, new.note
        if new.tags and not set(self.tags) <= set(new.tags):
            yield tr("Tags"), ", ".join(self.tags), ", ".join(new.tags)
        old = dict(self.fields)
        for heading, value in new.fields:
            if old.get(heading, value) != value:
                yield heading, old[heading], value
