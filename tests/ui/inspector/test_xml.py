"""The inspector and the editor."""

from PySide6.QtWidgets import QApplication

from console.workflows.xml.templates import templates

SCHEMA = """<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:example:local"
  xmlns:c="urn:ietf:params:xml:ns:eppcom-1.0">
  <import namespace="urn:ietf:params:xml:ns:eppcom-1.0" schemaLocation="eppcom-1.0.xsd"/>
  <element name="agent" type="c:clIDType"/></schema>"""


def frame(label, name):
    return templates()[label].replace("name.example", name)


def test_an_earlier_runs_exchange_is_found_and_copied_for_support(user, practice):
    user.go("XML inspector")
    user.fill({"Filter": "beispielstraße"})
    user.select("contact:info | buecher-laden | 1000 | Answered")
    assert " ms | EC-" in user.rows()[0] and "| PR-" in user.rows()[0]
    assert "\n      <contact:infData" in user.value("Reply")
    user.click("Exactly as sent")
    (as_sent,) = (reply for reply in practice.replies if "Beispielstraße" in reply)
    code = practice.record("buecher-laden", "contact").code
    assert user.value("Reply") == as_sent.replace(code, "********")
    user.click("Copy for registry support")
    excerpt = QApplication.clipboard().text()
    assert "svTRID: PR-" in excerpt and "Beispielstraße" in excerpt and code not in excerpt


def test_a_reply_that_breaks_the_schema_is_read_and_its_line_marked(user, practice):
    practice.rewrite = lambda reply: reply.replace('s="ok"', 's="odd"')
    user.open("acme.test")
    user.press("F5")
    user.sees("odd", "A status of this registry's own.")
    user.open("domain:info | acme.test", "XML inspector")
    (line,) = user.field("Reply").faulty_lines
    assert 's="odd"' in user.value("Reply").splitlines()[line - 1]


def test_a_template_is_sent_with_a_fresh_id(user, practice):
    user.go("XML editor")
    user.pick_from(user.button("Template").menu(), "Domain", "domain:check")
    user.press("Ctrl+Return")
    assert 'avail="1"' in user.value("Reply")
    assert "your-own-id" not in practice.sent("name.example")[0]


def test_an_invalid_frame_gets_a_warning_and_is_sent_all_the_same(user, practice):
    practice.expects_invalid_commands = True
    user.go("XML editor")
    user.paste("Frame", frame("domain:info", "acme.test").replace('"all"', '"some"'))
    user.sees("Line 6", "'some'")
    user.click("Send")
    assert 'code="2001"' in user.value("Reply")


def test_a_file_is_opened_and_saved_in_its_own_encoding(user, tmp_path):
    text = frame("contact:create", "").replace("UTF-8", "ISO-8859-1").replace("City", "Köln")
    (tmp_path / "in.xml").write_bytes(text.replace('"int"', '"loc"').encode("latin-1"))
    user.go("XML editor")
    user.click("Open")
    user.pick_file(tmp_path / "in.xml")
    user.click("Send")
    user.click("Save")
    user.pick_file(tmp_path / "out.xml")
    saved = (tmp_path / "out.xml").read_bytes()
    assert b"K\xf6ln" in saved and b"transfer-code" not in saved
    user.open("contact-id", "Contacts")
    user.sees("Köln")


def test_own_frames_are_confirmed_and_journalled_on_production(practice, sit_down):
    user = sit_down(practice, environment="production")
    user.go("XML editor")
    user.paste("Frame", frame("domain:delete", "acme.test"))
    user.click("Send")
    assert not user.button("Confirm").isEnabled()
    user.fill({"Name": "acme.test"})
    user.click("Confirm")
    user.open("acme.test")
    user.sees("Being deleted", "Deleted, ")


def test_own_frames_cannot_change_anything_on_a_read_only_profile(practice, sit_down):
    user = sit_down(practice, read_only=True)
    user.go("XML editor")
    user.paste("Frame", frame("domain:delete", "acme.test"))
    user.click("Send")
    user.sees("is read-only", "Nothing was sent")
    user.click("Close")
    assert not practice.sent("<delete>")


def test_an_ack_of_a_message_that_was_never_kept_is_not_sent(user, practice):
    user.go("XML editor")
    user.paste("Frame", templates()["poll-ack"].replace('msgID="1"', 'msgID="2"'))
    user.click("Send")
    user.sees("an ack would lose it")
    user.click("Close")
    assert practice.queued() == 3


def test_a_profile_adds_its_registrys_schemas(user, tmp_path):
    (tmp_path / "local.xsd").write_text(SCHEMA)
    extension = '<extension><agent xmlns="urn:example:local">x</agent></extension><clTRID>'
    text = templates()["poll-req"].replace("<clTRID>", extension)
    user.go("XML editor")
    user.paste("Frame", text)
    user.sees("No schema for urn:example:local")
    user.menu("File", "Edit profile")
    user.tab("Advanced")
    user.click("Choose: Registry's schemas")
    user.pick_file(tmp_path / "local.xsd")
    user.click("Save")
    user.paste("Frame", text)
    user.sees("minimum length")
