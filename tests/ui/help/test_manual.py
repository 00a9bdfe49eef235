"""The manual, inside the window."""

import re
from pathlib import Path

import pytest
from PySide6.QtCore import QPoint, QUrl

from console.ui.shell.pane_table import PANES
from tests.support.camera import Camera

DOCS = Path(__file__).parents[3] / "docs"


def top_line(user):
    return user.field("Page").cursorForPosition(QPoint(30, 12)).block().text()


@pytest.mark.parametrize("appearance", ["light", "dark"])
def test_f1_opens_the_page_for_the_pane_for_the_gallery(user, appearance):
    shoot = Camera(user, appearance)
    user.go("Contacts")
    user.press("F1")
    shoot("manual")
    assert top_line(user) == "Contacts"
    user.field("Page").anchorClicked.emit(QUrl("connecting.md#passwords"))
    assert top_line(user) == "Passwords"
    user.click("Close")


def test_every_link_leads_to_a_heading_or_a_picture():
    links = [("guide.md", pane.manual) for pane in PANES]
    for page in DOCS.glob("*.md"):
        links += [(page.name, link) for link in re.findall(r"\]\((.+?)\)", page.read_text("utf-8"))]
    for page, link in links:
        name, _, heading = link.partition("#")
        target = DOCS / (name or page)
        assert target.exists(), (page, link)
        if heading:
            titles = re.findall("^#+ (.+)", target.read_text("utf-8").lower(), re.MULTILINE)
            assert heading in [re.sub(r"[^\w -]", "", t).replace(" ", "-") for t in titles], link
