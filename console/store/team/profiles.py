"""A team's profiles as one desk has them: with its own files, and its own practice profile."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from console.store.database import Database
from console.store.profiles import Profile, Profiles, settings_of, with_settings
from console.store.team.membership import Membership

_FILES: dict[str, Any] = {"ca_file": "", "cert_file": "", "key_file": "", "schema_files": ()}


class TeamProfiles(Profiles):
    def __init__(self, team: Database, local: Database, home: Path) -> None:
        super().__init__(team)
        self._local, self._home = Profiles(local), home

    def shared(self) -> list[Profile]:
        stored, own = super().all(), self._own()
        return [with_settings(item, own.get(item.id, {}).get("files", {})) for item in stored]

    def all(self) -> list[Profile]:
        found = self.shared()
        if self._database.is_read_only:
            found = [replace(profile, read_only=True) for profile in found]
        found += [profile for profile in self._local.all() if profile.practice]
        return sorted(found, key=lambda profile: profile.name.lower())

    def save(self, profile: Profile) -> None:
        self.check_name_is_free(profile)
        if profile.practice:
            return self._local.save(profile)
        own = desk_part(profile)
        if not self.is_trusted(profile):
            del own["address"]
        super().save(without_files(profile))
        return self._note(profile, own)

    def remove(self, profile: Profile) -> None:
        if profile.practice:
            self._local.remove(profile)
        else:
            super().remove(profile)

    def is_trusted(self, profile: Profile) -> bool:
        address = _address(profile)
        if self._own().get(profile.id, {}).get("address") in (None, address):
            return True
        shared = [item for item in self.shared() if item.id == profile.id]
        return address not in map(_address, shared)  # so it was typed here

    def trust(self, profile: Profile, *, anew: bool) -> None:
        if not profile.practice and (anew or "address" not in self._own().get(profile.id, {})):
            self._note(profile, {"address": _address(profile)})

    def _own(self) -> dict[str, dict[str, Any]]:
        membership = Membership.read(self._home)
        return membership.profiles if membership else {}

    def _note(self, profile: Profile, facts: dict[str, Any]) -> None:
        if membership := Membership.read(self._home):
            membership.profiles.setdefault(profile.id, {}).update(facts)
            membership.save(self._home)


def without_files(profile: Profile) -> Profile:
    return with_settings(profile, _FILES)


def desk_part(profile: Profile) -> dict[str, Any]:
    settings = settings_of(profile)
    return {"files": {key: settings[key] for key in _FILES}, "address": _address(profile)}


def _address(profile: Profile) -> list[object]:
    """All that decides who is given the password."""
    return [profile.host.lower(), profile.port, profile.url, profile.pinned_fingerprint]
