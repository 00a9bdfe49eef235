"""One address in any script, and the postal forms that the registry gets."""

import pytest

NAME = "acme-it"
LOCAL, PLAIN = "Büro Müller", "Buro Muller"


def held(practice, contact_id, part="name"):
    postal = practice.record(contact_id, "contact").postal
    return {form: {**postal[form], **dict(postal[form]["addr"])}[part] for form in postal}


def postal(name, city, country="DE"):
    return {
        "name": name,
        "org": "",
        "addr": [["street", "Ring 1"], ["city", city], ["cc", country]],
    }


def begin(user, name):
    user.menu("Manage", "New contact")
    user.fill({"Contact ID": "new-one", "Name": name, "City": "Bonn", "Country": "DE"})
    user.fill({"Street": "Ring 1", "E-mail": "desk@example.com"})


@pytest.fixture
def edit(practice, sit_down):
    def open_form(forms, **settings):
        practice.alter(NAME, "contact", postal=forms)
        user = sit_down(practice, **settings)
        user.open(NAME, "Contacts")
        user.click("Edit")
        return user

    return open_form


@pytest.mark.parametrize(
    ("setting", "is_2001", "of_local", "of_plain"),
    [
        ("both", False, {"loc": LOCAL, "int": PLAIN}, "int"),
        ("either", False, {"loc": LOCAL}, "int"),
        ("int", False, {"int": PLAIN}, "int"),
        ("loc", False, {"loc": LOCAL}, "loc"),
        ("both", True, {"loc": LOCAL, "int": PLAIN}, "int"),
        ("either", True, {"int": PLAIN}, "int"),
    ],
)
def test_a_registry_gets_the_forms_that_it_takes(
    start_practice, sit_down, setting, is_2001, of_local, of_plain
):
    practice = start_practice(draft_2001=is_2001)
    user = sit_down(practice, postal_form=setting)
    begin(user, LOCAL)
    assert ("In ASCII" in user.text()) == ("int" in of_local)
    assert ("keeps only the ASCII" in user.text()) == ("loc" not in of_local)
    assert ("Also give" in user.text()) == (setting == "both" and not is_2001)
    user.click("Create")
    assert held(practice, "new-one") == of_local
    begin(user, "Ann Lee")
    assert "In ASCII" not in user.text()
    user.fill({"Contact ID": "plain-one"})
    user.click("Create")
    assert held(practice, "plain-one") == {of_plain: "Ann Lee"}


def test_an_optional_spelling_can_be_left_out(user, practice):
    begin(user, "Ирина Попова")
    assert user.value("Name in ASCII") == "Irina Popova"
    user.fill({"Postcode": "1" * 17})
    assert "EPP does not allow this" in user.error_at("Postcode")
    user.fill({"Postcode": ""})
    user.click("Also give the registry a spelling in ASCII")
    user.click("Create")
    assert held(practice, "new-one") == {"loc": "Ирина Попова"}


@pytest.mark.parametrize(
    ("answer", "spelled"), [("Keep it", "Buero Mueller"), ("Spell it anew", "Buro Moller")]
)
def test_a_chosen_spelling_changes_only_when_asked(edit, practice, answer, spelled):
    user = edit({"loc": postal(LOCAL, "Köln"), "int": postal("Buero Mueller", "Koln", "AT")})
    user.sees("Nothing has changed yet")
    user.fill({"Name": "Büro Möller", "City": "Düren"})
    user.sees("Name: the ASCII is still that of the earlier text")
    assert user.value("Name in ASCII") == "Buero Mueller"
    assert not user.button("Save").isEnabled()
    user.click(answer)
    user.click("Save")
    assert held(practice, NAME) == {"loc": "Büro Möller", "int": spelled}
    assert held(practice, NAME, "city") == {"loc": "Düren", "int": "Duren"}
    assert held(practice, NAME, "cc") == {"loc": "DE", "int": "AT"}


def test_a_contact_in_ascii_gains_a_local_form_and_keeps_its_spelling(edit, practice):
    user = edit({"int": postal("Buero Mueller", "Bonn")})
    user.fill({"City": "Essen", "Name": LOCAL})
    user.click("Keep it")
    user.click("Save")
    assert held(practice, NAME) == {"loc": LOCAL, "int": "Buero Mueller"}
    assert held(practice, NAME, "city") == {"loc": "Essen", "int": "Essen"}


@pytest.mark.parametrize("setting", ["both", "int"])
def test_an_edit_adds_no_form_unasked(edit, practice, setting):
    user = edit({"loc": postal(LOCAL, "Bonn")}, postal_form=setting)
    user.fill({"City": "Köln"})
    user.click("Save")
    assert held(practice, NAME, "city") == {"loc": "Köln"}
    user.click("Edit")
    user.click("Also give the registry a spelling in ASCII")
    user.click("Save")
    assert held(practice, NAME, "city") == {"loc": "Köln", "int": "Koln"}
