"""Pictures of the window: it fits the screen, and its controls have names.

With EPP_SCREENSHOTS set, those that the docs use are saved there; with EPP_GALLERY, all.
"""

import os
import re
from pathlib import Path

ROOT = Path(__file__).parents[2]


def pictures_in_docs():
    pages = (ROOT / "README.md", *(ROOT / "docs").glob("*.md"))
    return {
        name for page in pages for name in re.findall(r"images/(.+?\.png)", page.read_text("utf-8"))
    }


class Camera:
    def __init__(self, user, appearance):
        self._user = user
        self._appearance = appearance
        user.menu("View", "Appearance", appearance.title())
        user.window.resize(1280, 720)

    def __call__(self, name, then=None):
        user, file = self._user, f"{name}-{self._appearance}.png"
        user.settle()
        picture = user.front.grab()
        wanted = {"EPP_GALLERY": True, "EPP_SCREENSHOTS": file in pictures_in_docs()}
        for variable in wanted:
            if wanted[variable] and (folder := os.environ.get(variable)):
                Path(folder).mkdir(parents=True, exist_ok=True)
                assert picture.save(str(Path(folder) / file))
        assert user.front.width() <= 1280 and user.front.height() <= (
            680 if user.dialog else 720
        ), name
        assert user.unnamed_controls() == [], name
        if then:
            user.click(then)
