"""What an edit of a contact sends, beyond the fields that were touched."""

import re

import pytest
from lxml import etree

NAME = "acme-it"
EVERY_FIELD = {"name", "org", "addr", "voice", "fax", "email"}


@pytest.fixture
def edit(practice, sit_down):
    def open_form(recipient="<ours/>", flag=None, fields=()):
        practice.rewrite = lambda reply: re.sub("<ours ?/>", recipient, reply)
        disclose = {"flag": flag, "fields": fields} if flag else None
        practice.alter(NAME, "contact", disclose=disclose)
        user = sit_down(practice)
        user.open(NAME, "Contacts")
        user.click("Edit")
        return user

    return open_form


def last_change(practice):
    return etree.fromstring(practice.sent("<contact:chg")[-1].encode()).find(".//{*}chg")


def tags(element):
    return {etree.QName(child).localname for child in element}


def disclosed(practice):
    element = last_change(practice).find("{*}disclose")
    return element.get("flag"), tags(element)


def test_withholding_is_named_and_publishing_waits_for_a_second_edit(edit, practice):
    user = edit(flag="1", fields=[("voice", ""), ("email", "")])
    assert user.value("Disclosure of telephone") == "Published"
    user.choose("Disclosure of telephone", "Withheld")
    user.sees("Withhold: Telephone", "edit the contact again to publish: E-mail.")
    user.click("Save")
    assert disclosed(practice) == ("0", EVERY_FIELD - {"email"})
    user.click("Edit")
    user.choose("Disclosure of e-mail", "Published")
    assert "One command" not in user.text()
    user.click("Save")
    assert disclosed(practice) == ("1", {"email"})


def test_where_the_policy_publishes_one_command_names_what_is_withheld(edit, practice):
    user = edit("<ours/><public/>", "0", [("email", "")])
    user.choose("Disclosure of e-mail", "Published")
    user.choose("Disclosure of fax", "Withheld")
    user.sees("Withhold: Fax", "Publish: E-mail", "It may go on withholding: E-mail.")
    user.click("Save")
    assert disclosed(practice) == ("0", {"fax"})


def test_an_edit_restates_the_rest_but_lists_only_the_difference(edit, practice):
    user = edit("<ours/><public/>", "0", [("voice", "")])
    user.fill({"E-mail": "new@example.com"})
    assert re.findall("•  (.*)", user.text()) == ["Change the e-mail address"]
    user.click("Save")
    assert tags(last_change(practice)) == {"voice", "email", "disclose"}
    assert disclosed(practice) == ("0", {"voice"})


def test_a_registry_that_refuses_an_unchanged_name_gets_only_the_changes(edit, practice):
    user = edit()
    practice.refuse("<contact:chg.*<contact:name", 2306)
    user.fill({"City": "York"})
    user.click("Save")
    user.sees("(2306)", "tick “Send only the fields", "Show frames")
    user.click("Send only the fields that changed")
    user.click("Save")
    assert (tags(last_change(practice)), tags(last_change(practice)[0])) == (
        {"postalInfo"},
        {"addr"},
    )
