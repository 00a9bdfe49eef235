"""DNS checks in the window: at Knot, and in the practice registry."""

import pytest

from console.ui.forms.scroller import Scroller
from tests.support.camera import Camera
from tests.support.knot import HOSTER, NS1, RIVAL

PROVIDER = "ns1.practice-dns.example\nns2.practice-dns.example"
EXTERNAL = "a.dns.example.net\nb.dns.example.net"


@pytest.fixture
def newcomer(start_window):
    user = start_window(practice=True)
    user.sees("38 domains")
    return user


def servers_of(user, name):
    stored = user.account.store.objects.row("domain", name)
    return stored.summary.replace(", ", "\n")


def edit_servers(user, name, servers):
    user.open(name)
    user.click("Edit")
    user.paste("Name servers", servers)


def order(user, job, names, **fields):
    user.menu("Manage", "New job")
    user.choose("Job", job)
    if names:
        user.choose("On", "A pasted list")
        user.paste("Names", names)
    for name, text in fields.items():
        user.paste(name, text)
    user.click("Make the plan")


def test_a_signed_domain_is_moved_only_to_servers_with_its_key_or_on_purpose(
    practice, sit_down, knots
):
    user = sit_down(practice, **knots.settings)
    edit_servers(user, "acme.test", "\n".join(HOSTER))
    user.sees("after this change, acme.test will work")
    user.click("Save")
    user.sees("Checked just now")

    user.menu("Manage", "DNSSEC")
    user.click("Fetch from DNS")
    user.sees("CDS records", "unauthenticated", "acme.test will work")
    assert user.value("Records to add") == f"C{knots.ds('acme.test')}"
    assert not practice.sent("secDNS:update")
    user.click("Save")

    edit_servers(user, "acme.test", "ns.rival.invalid")
    user.sees("acme.test will be off the air", "has no keys")
    user.click("Save")
    user.sees("Take it off the air?")
    user.press("Return")
    assert not practice.sent("<create>.*ns.rival.invalid")
    user.click("Save")
    user.click("Send anyway")
    assert list(practice.record("acme.test").nameservers) == ["ns.rival.invalid"]
    user.sees("Broken", "Validating resolvers reject it")


def test_unknown_never_blocks(practice, sit_down, knots):
    user = sit_down(practice, **knots.settings)
    edit_servers(user, "acme.test", "ns.elsewhere.example.org")
    user.sees("it is unknown whether acme.test will work")
    user.click("Save")
    assert list(practice.record("acme.test").nameservers) == ["ns.elsewhere.example.org"]


def test_glue_inside_the_domain_is_checked_for_an_international_name(
    start_practice, sit_down, knots
):
    user = sit_down(start_practice(host_attributes=True), **knots.settings)
    edit_servers(user, "bücher.example", f"ns.bücher.example {NS1}")
    user.sees("bücher.example will work.")
    user.paste("Name servers", f"ns.bücher.example {RIVAL}")
    user.sees("bücher.example will be off the air", f"ns.bücher.example ({RIVAL}) does not serve")
    user.click("Cancel")


def test_removing_every_server_is_warned_of(newcomer):
    edit_servers(newcomer, "evergreen-clinic.example", " ")
    newcomer.sees("its web site and mail will stop")
    newcomer.click("Save")
    assert servers_of(newcomer, "evergreen-clinic.example") == ""


def test_switched_off_nothing_is_offered(user):
    edit_servers(user, "acme.test", "ns.elsewhere.example.org")
    assert "DNS check" not in user.text()
    user.click("Save")
    assert not user.action("Manage", "Check DNS")[1].isEnabled()


def test_saving_before_the_check_has_run_waits_for_it(newcomer):
    edit_servers(newcomer, "alpine-cycles.example", PROVIDER)
    newcomer.waits = False
    newcomer.paste("Name servers", EXTERNAL)
    newcomer.sees("asking the name servers")
    newcomer.click("Save")
    newcomer.waits = True
    newcomer.sees("Take it off the air?")
    newcomer.click("Cancel")
    newcomer.click("Cancel")
    assert servers_of(newcomer, "alpine-cycles.example") == PROVIDER


def test_wrong_glue_and_a_wrong_ds_are_caught(newcomer):
    newcomer.open("ns1.acme.example", "Hosts")
    newcomer.click("Edit")
    newcomer.paste("IP addresses", "203.0.113.99")
    newcomer.sees("acme.example and 3 more will work, with faults", "(203.0.113.99) does not serve")
    newcomer.click("Cancel")
    newcomer.open("acme.example")
    newcomer.menu("Manage", "DNSSEC")
    newcomer.paste("Records to add", f"1 13 2 {'AB' * 32}")
    newcomer.sees("acme.example will be off the air")
    newcomer.click("Cancel")


def test_a_plan_leaves_out_what_it_would_break(newcomer):
    names = "alpine-cycles.example\nevergreen-clinic.example"
    order(newcomer, "Set name servers", names, **{"Name servers": EXTERNAL})
    newcomer.sees("1 domain would be off the air")
    assert "Left out | DNS broken" in newcomer.rows()[0] and "To do" in newcomer.rows()[1]
    newcomer.select("alpine-cycles.example")
    newcomer.click("Put in again")
    newcomer.click("Start")
    newcomer.sees("Take 1 domain off the air?")
    newcomer.click("Send anyway")
    newcomer.sees("2 done")
    assert servers_of(newcomer, "alpine-cycles.example") == EXTERNAL


def test_a_row_that_the_plan_could_not_check_is_checked_before_it_is_sent(newcomer):
    newcomer.account.store.objects.forget("domain", "alpine-cycles.example")
    order(newcomer, "Set name servers", "alpine-cycles.example", **{"Name servers": EXTERNAL})
    newcomer.click("Start")
    newcomer.sees("1 skipped")
    assert "Not sent. DNS broken" in newcomer.rows()[0]
    assert servers_of(newcomer, "alpine-cycles.example") == PROVIDER


@pytest.mark.parametrize("appearance", ["light", "dark"])
def test_gallery_of_finding_and_mending_a_broken_domain(newcomer, appearance):
    picture = Camera(newcomer, appearance)
    order(newcomer, "Check DNS", "")
    newcomer.click("Start")
    newcomer.sees("37 done", "1 failed")
    picture("dns-job")
    newcomer.go("Overview")
    newcomer.sees("Broken", "Warning")
    picture("dns-overview")
    newcomer.click("1 domain is off the air")
    assert newcomer.names() == ["blue-heron.example"]
    newcomer.select("blue-heron.example")
    newcomer.sees("No DS record matches")
    picture("dns-domain")
    newcomer.menu("Manage", "DNSSEC")
    newcomer.click("Fetch from DNS")
    newcomer.sees("unauthenticated", "blue-heron.example will work")
    picture("dns-fetch", then="Save")
    newcomer.go("Overview")
    assert "Broken" not in newcomer.text()

    newcomer.go("Domains")
    newcomer.click("All")
    newcomer.select("alpine-cycles.example")
    newcomer.menu("Manage", "Check DNS")
    assert newcomer.status() == "alpine-cycles.example: DNS is in order."
    edit_servers(newcomer, "alpine-cycles.example", EXTERNAL)
    newcomer.sees("off the air")
    newcomer.until(lambda: not newcomer.dialog.findChild(Scroller).verticalScrollBar().maximum())
    picture("dns-edit", then="Save")
    picture("dns-anyway", then="Cancel")
    newcomer.click("Cancel")
