"""Put back undoes one change and nothing else."""

import pytest

from console.epp.contact import ContactDetails, ContactUpdate, Phone
from console.epp.domain import DomainParts, DomainUpdate, NameServer
from console.epp.host import HostParts, HostUpdate
from console.epp.namespaces import STANDARD_KINDS
from console.epp.snapshots import snapshot
from console.epp.values import AuthInfo, Status
from console.extensions.dnssec.wire import ChangeSigning, Ds
from console.extensions.ttl.wire import SetTtls, Ttl
from console.workflows.activity.put_back import plan_put_back
from console.workflows.plans.performing import perform
from console.workflows.plans.plan import Plan, Step
from console.workflows.queries.objects import read
from tests.support.orders import renewal

DOMAIN, HOST, CONTACT = STANDARD_KINDS
NAME, SPARE = "acme.test", NameServer("spare.example.org")
LOCK, HOLD = Status("clientUpdateProhibited"), Status("clientHold", "Unpaid")


@pytest.fixture
def change(account, run):
    def make(kind, command):
        info = run(read(account, kind, command.name))
        step = Step(command, info if "Renew" not in type(command).__name__ else None)
        done = run(perform(account, Plan("", "", (step,))))
        return account.store.history.of(kind, done.name, 1)[0]

    return make


@pytest.mark.parametrize(
    ("kind", "command"),
    [
        (
            DOMAIN,
            DomainUpdate(
                NAME, DomainParts((SPARE,), statuses=(HOLD, LOCK)), registrant="hostmaster"
            ),
        ),
        (DOMAIN, DomainUpdate(NAME, DomainParts(statuses=(LOCK,)))),
        (DOMAIN, DomainUpdate(NAME, extensions=(SetTtls("update", (Ttl("NS", 3600),)),))),
        (DOMAIN, DomainUpdate("acme.example", DomainParts((SPARE,)))),
        (
            HOST,
            HostUpdate("ns1.acme.example", HostParts(("192.0.2.99",)), new_name="x.acme.example"),
        ),
        (
            CONTACT,
            ContactUpdate(
                "hostmaster", change=ContactDetails(fax=Phone("+44.1"), email="a@b.test")
            ),
        ),
    ],
)
def test_it_is_as_it_was(account, run, change, kind, command):
    def state():
        run(read(account, kind, command.name))
        return snapshot(account.store.objects.get(kind, command.name).response)

    before, event = state(), change(kind, command)
    back = run(plan_put_back(account, [event]))
    assert (back.changed_since, back.final) == ((), ())
    assert run(perform(account, back.plan)).surprises == ()
    assert state() == before
    assert len(account.store.history.of(kind, command.name, 9)) == 1 + (kind is not HOST)


def test_a_lifted_hold_comes_back_with_its_reason(practice, account, run, change):
    change(DOMAIN, DomainUpdate(NAME, DomainParts(statuses=(HOLD,))))
    event = change(DOMAIN, DomainUpdate(NAME, remove=DomainParts(statuses=(HOLD,))))
    run(perform(account, run(plan_put_back(account, [event])).plan))
    assert practice.record(NAME).statuses["clientHold"] == "Unpaid"
    assert run(plan_put_back(account, [event])).plan is None


def test_a_later_change_is_flagged_and_kept(practice, account, run, change):
    held = practice.record(NAME).nameservers
    event = change(
        DOMAIN, DomainUpdate(NAME, DomainParts((SPARE,)), auth_info=AuthInfo("New-code-1"))
    )
    practice.alter(
        NAME, nameservers={SPARE.name: [], "b.dns.example.net": []} | held, registrant="hostmaster"
    )
    back = run(plan_put_back(account, [event]))
    assert back.changed_since == ("Name servers: added b.dns.example.net",)
    assert "old transfer code cannot" in back.final[0]
    run(perform(account, back.plan))
    record = practice.record(NAME)
    assert (set(record.nameservers), record.registrant) == (
        {*held, "b.dns.example.net"},
        "hostmaster",
    )


def test_what_cannot_be_undone_is_said(practice, account, run, change):
    back = run(plan_put_back(account, [change(DOMAIN, renewal(practice))]))
    assert back.plan is None and "renewal cannot be undone" in back.final[0]
    practice.control("toggle_hold", NAME)
    run(read(account, DOMAIN, NAME))
    back = run(plan_put_back(account, account.store.history.of(DOMAIN, NAME, 1)))
    assert (back.plan, back.final) == (None, ("Only the registry sets and lifts: Registry hold.",))


def test_dnssec_records_come_back_and_later_ones_stay(account, run, change):
    old, new, later = (Ds(tag, 13, 2, "AB" * 32) for tag in (1, 2, 3))
    change(DOMAIN, DomainUpdate(NAME, extensions=(ChangeSigning((old,)),)))
    event = change(DOMAIN, DomainUpdate(NAME, extensions=(ChangeSigning((new,), (old,)),)))
    change(DOMAIN, DomainUpdate(NAME, extensions=(ChangeSigning((later,)),)))
    back = run(plan_put_back(account, [event]))
    assert back.changed_since == (f"DNSSEC: added {later.line()}",)
    run(perform(account, back.plan))
    now = snapshot(account.store.objects.get(DOMAIN, NAME).response)
    assert now["dnssec"] == [old.line(), later.line()]


def test_a_change_that_a_later_one_has_wiped_out_is_flagged(practice, account, run, change):
    event = change(DOMAIN, DomainUpdate(NAME, DomainParts((SPARE,))))
    practice.alter(NAME, nameservers={"b.dns.example.net": []})
    back = run(plan_put_back(account, [event]))
    assert back.plan is None and back.changed_since[0].endswith("→ b.dns.example.net")
