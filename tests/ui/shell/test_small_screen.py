"""The window on a screen of 1024×600."""

from console.ui.shell.pane_table import PANES
from tests.support.camera import Camera

FRAME = 30  # the title bar


def test_every_pane_fits_for_the_gallery(start_window):
    user = start_window()
    shoot = Camera(user, "light")
    user.click("Try the practice registry")
    user.until(lambda: user.account.queue.waiting)
    user.window.resize(1024, 600 - FRAME)
    for pane in (pane for pane in PANES if pane.is_offered(user.account)):
        user.go(pane.title)
        shoot(f"small-{pane.key}")
        assert (user.window.width(), user.window.height()) == (1024, 600 - FRAME), pane.key
        assert user.field("Panes").verticalScrollBar().maximum() == 0
