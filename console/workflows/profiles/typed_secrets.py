"""Secrets that the user has just given. They are kept only once they have worked."""

from dataclasses import field

from console.records import dataclass


@dataclass(frozen=True)
class TypedSecrets:
    password: str | None = field(default=None, repr=False)
    passphrase: str | None = field(default=None, repr=False)
    remember: bool = False
