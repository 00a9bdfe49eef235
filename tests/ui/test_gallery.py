"""Every pane and dialog, in light and dark."""

import re

import pytest
from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication

from console.ui.forms import scroller
from tests.support import camera

SMALL_ROOM = QSize(1008, 560)


class Camera(camera.Camera):
    def __call__(self, name, then=None):
        super().__call__(name)
        if dialog := self._user.dialog:
            assert dialog.size().boundedTo(SMALL_ROOM) == dialog.size(), name
        if then:
            self._user.click(then)


@pytest.fixture(autouse=True)
def small_screen(monkeypatch):
    """What a dialog may take of 1024x600."""
    monkeypatch.setattr(scroller, "room_for", lambda dialog: SMALL_ROOM)


@pytest.fixture(params=["light", "dark"])
def appearance(request):
    return request.param


def test_the_practice_registry(start_window, appearance):
    user = start_window()
    shoot = Camera(user, appearance)
    shoot("welcome", "Try the practice registry")
    user.until(lambda: user.account.queue.waiting)
    shoot("overview")
    user.open("acme.example")
    shoot("domains")
    user.click("Renew")
    shoot("renew", "Renew")
    user.open("acme-outlet.example")
    user.click("Edit")
    user.fill({"Name servers": "a.dns.example.net\nb.dns.example.net"})
    shoot("edit", "Show XML")
    shoot("show-xml", "Close")
    user.click("Cancel")
    for item, name in (("Statuses", "statuses"), ("Put on hold", "hold"), ("Delete", "delete")):
        user.menu("Manage", item)
        shoot(name, "Cancel")
    user.menu("Manage", "Show transfer code")
    shoot("code", "Close")
    for item in (
        "DNSSEC",
        "TTLs",
        "Policy delete",
        ".au eligibility",
        "Change of registrant (.au)",
        "Key-value lists",
    ):
        user.menu("Manage", *([] if item in ("DNSSEC", "TTLs") else ["AusRegistry"]), item)
        shoot(re.sub(r"\W+", "-", item.lower()).strip("-"), "Cancel")
    for item in ("Keys", "About EPP Console"):
        user.menu("Help", item)
        shoot(item.split()[0].lower(), "Close")
    user.open("old-campaign.example")
    shoot("redemption", "Restore")
    shoot("restore", "Restore")
    shoot("restore-report", "Later")
    user.go("Overview")
    shoot("overview-restore")
    user.window.resize(1024, 600)
    shoot("overview-small")
    assert user.window.size() == QSize(1024, 600)
    user.window.resize(1280, 720)
    user.open("disputed-brand.example")
    shoot("domain-barred")
    user.press("Ctrl+K")
    user.paste("Find", "https://WWW.Bücher.test/shop")
    shoot("find")
    user.paste("Find", "bücher.test acme.example nic.example аcme.example")
    user.take_offer("Check 4 names")
    shoot("check", "Register")
    user.fill({"Name servers": "ns1.practice-dns.example\nns2.practice-dns.example"})
    user.choose("Registrant", "Bücherladen")
    user.tab("More")
    shoot("register-more")
    user.tab("General")
    shoot("register", "New registrant")
    user.fill({"Name": "Büro Müller", "Street": "Große Straße 12", "City": "Köln"})
    user.fill(
        {
            "Name in ASCII": "Buero Mueller",
            "City in ASCII": "Koeln",
            "Country": "Germany",
            "Telephone": "12",
        }
    )
    shoot("contact-form")
    user.fill({"Name": "Büro Möller"})
    shoot("contact-respell", "Cancel")
    user.click("Cancel")
    user.open("ns1.acme.example", "Hosts")
    shoot("hosts", "New host")
    user.fill({"Host name": "ns3.orchard.test", "IP addresses": "192.0.2.9"})
    user.click("Create")
    shoot("host-refused", "Show frames")
    shoot("frames", "Close")
    user.click("Cancel")
    user.open("Acme IT Desk", "Contacts")
    shoot("contacts")
    user.go("Transfers")
    shoot("transfers", "Approve")
    shoot("approve", "Cancel")
    user.click("Request transfer")
    shoot("transfer-request", "Cancel")
    user.go("Messages")
    shoot("messages-waiting", "Acknowledge all")
    user.select("lighthouse")
    shoot("messages")
    QApplication.clipboard().setText(
        "Domain;Note\nnew-shop.example;For the spring\nnot a name;\nBücher.test;"
    )
    user.menu("File", "Import from the clipboard")
    shoot("import", "Cancel")
    user.go("Domains")
    user.click("Expiring")
    user.click("New job")
    user.choose("Job", "Renew")
    user.choose("On", "All")
    shoot("new-job", "Make the plan")
    shoot("job-plan", "Start")
    user.until(lambda: "is done" in user.status())
    shoot("job-done")
    user.go("Registry")
    shoot("registry", "Test connection")
    shoot("test-connection", "Close")
    user.click("Change password")
    shoot("change-password", "Cancel")
    user.go("XML inspector")
    user.fill({"Filter": "domain:renew"})
    shoot("inspector", "Open in the editor")
    user.paste("Frame", user.value("Frame").replace('unit="y"', 'unit="d"'))
    user.sees("Line 8")
    user.click("Send")
    shoot("editor")
    user.menu("Practice", "Move the clock")
    shoot("practice", "Cancel")


def test_a_production_profile(practice, sit_down, appearance):
    user = sit_down(practice, name="Live registry", environment="production")
    shoot = Camera(user, appearance)
    user.open("bücher.example")
    shoot("production", "Renew")
    user.click("Renew")
    shoot("confirm", "Cancel")
    user.click("Cancel")
    user.menu("Manage", "Delete")
    user.click("Delete")
    shoot("confirm-delete", "Cancel")
    user.click("Cancel")
    user.menu("File", "Edit profile")
    for tab in ("Account", "Behaviour", "Extensions", "Limits", "DNS", "Advanced", "Certificates"):
        user.tab(tab)
        shoot(f"profile-{tab.lower()}")
    user.fill({"Registry's CA": ""})
    user.click("Test connection")
    shoot("untrusted", "Close")
    user.click("Cancel")
