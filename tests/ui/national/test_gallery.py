"""Pictures of what descriptions add to the window."""

from tests.support.camera import Camera
from tests.ui.national.test_described import stand_in


def test_gallery_of_uk(start_practice, sit_down):
    user = sit_down(start_practice(registry="uk"))
    shoot = Camera(user, "light")
    user.open("acme.test")
    shoot("uk-domain")
    user.click("Edit")
    user.tab(".uk")
    shoot("uk-edit", "Cancel")
    user.menu("Manage", "Release to another registrar")
    shoot("uk-release", "Cancel")
    user.go("Messages")
    user.click("Acknowledge all")
    user.select("Offered to you")
    shoot("uk-offer")
    user.click("Approve")
    shoot("uk-accept", "Cancel")
    user.go("Transfers")
    shoot("uk-transfers")
    user.go("Registry")
    shoot("uk-registry")
    user.menu("File", "New profile")
    user.choose("Registry", "Nominet")
    shoot("uk-profile", "Cancel")


def test_gallery_of_eu(start_practice, sit_down):
    user = sit_down(start_practice(registry="eu"))
    shoot = Camera(user, "dark")
    user.open("acme.test")
    shoot("eu-domain")
    user.press("Ctrl+N")
    shoot("eu-register", "Cancel")
    user.press("Ctrl+T")
    shoot("eu-transfer", "Cancel")
    user.go("Contacts")
    user.click("New contact")
    user.tab(".eu")
    shoot("eu-contact", "Cancel")
    user.press("Ctrl+J")
    user.choose("Job", "Delete on a later day")
    shoot("eu-job", "Cancel")
    user.menu("Registry", "The account's funds")
    shoot("eu-funds", "Close")


def test_gallery_of_fred(start_practice, sit_down):
    user = sit_down(start_practice(registry="cz", https=True))
    shoot = Camera(user, "light")
    user.open("acme.test")
    shoot("cz-domain")
    user.click("Edit")
    shoot("cz-edit", "Cancel")
    user.open("NS-EXAMPLE", "NS sets")
    shoot("cz-sets")
    user.click("Edit")
    shoot("cz-set", "Cancel")
    user.menu("Manage", "New key set")
    shoot("cz-keys", "Cancel")
    user.menu("Manage", "New contact")
    shoot("cz-contact", "Cancel")
    user.menu("File", "Edit profile")
    shoot("https-profile", "Cancel")


def test_gallery_of_ee(start_practice, sit_down):
    user = sit_down(stand_in(start_practice, "ee"), registry="ee", poll_interval=0)
    user.open("acme.test")
    user.menu("Manage", "Delete")
    Camera(user, "light")("ee-delete", "Cancel")
