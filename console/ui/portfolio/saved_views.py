"""Views of the list of domains that the user has named."""

import json
from dataclasses import asdict

from console.records import dataclass
from console.store.preferences import Preferences

_KEY = "saved-views"


@dataclass(frozen=True)
class SavedView:
    text: str
    view: str
    every_profile: bool
    # One from the first release has neither, and leaves them as they are.
    columns: list[str] | None = None
    sort: str | None = None
    descending: bool = False


def saved_views(preferences: Preferences) -> dict[str, SavedView]:
    return {
        name: SavedView(**view) for name, view in json.loads(preferences.get(_KEY, "{}")).items()
    }


def keep_views(preferences: Preferences, views: dict[str, SavedView]) -> None:
    preferences.set(_KEY, json.dumps({name: asdict(view) for name, view in views.items()}))
