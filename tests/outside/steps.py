"""What both the day and the tests of the server's faults do at the window."""


def connect(user):
    user.click("Save and connect")
    user.sees("Connected")
    return user


def fill_new_contact(user, contact_id="front-desk", name="Front Desk"):
    user.menu("Manage", "New contact")
    user.fill({"Contact ID": contact_id, "Name": name, "Street": "1 High Street", "City": "Leeds"})
    user.fill({"Country": "GB", "E-mail": "desk@example.com", "Telephone": "0113 496 0000"})


def fill_registration(user, name):
    user.click("Register")
    user.fill({"Domain name": name})
    user.choose("Registrant", "Front Desk")


def transfer_code(user):
    user.menu("Manage", "Show transfer code")
    code = user.value("Transfer code")
    user.click("Close")
    return code


def request_transfer(user, kind, name, code):
    user.menu("Manage", "Request transfer")
    user.choose("Kind", kind)
    user.fill({"Name": name, "Transfer code": code})
    user.click("Look up")
    user.sees("Held by: leonet")
    user.click("Request transfer")
