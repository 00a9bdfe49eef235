"""Every change, spoiled at every point: the journal ends true, and nothing is done twice."""

from dataclasses import replace
from datetime import UTC, datetime
from itertools import chain

import pytest

from console.epp.contact import Address, ContactCreate, ContactDetails, ContactUpdate, PostalInfo
from console.epp.domain import DomainCreate, DomainParts, DomainRenew, DomainUpdate, NameServer
from console.epp.host import HostCreate, HostParts, HostUpdate
from console.epp.namespaces import STANDARD_KINDS
from console.epp.objects import Delete
from console.epp.poll import PollAck
from console.epp.transfer import Transfer
from console.epp.values import AuthInfo, Period
from console.errors import InputError
from console.extensions.arext.wire import PolicyDelete, Undelete, Unrenew
from console.extensions.auext.wire import Eligibility, RegistrantTransfer, SetEligibility
from console.extensions.dnssec.wire import ChangeSigning, Ds
from console.extensions.kv.wire import Item, KeyValueList, SetLists
from console.extensions.rgp.wire import Restore
from console.extensions.ttl.wire import SetTtls, Ttl
from console.safety.payments import OutcomeUnknown
from console.safety.sending import NotApplied, send
from console.store.journal import Outcome
from console.store.listing import Listing
from console.workflows.domains import DomainState, draft_edit
from console.workflows.messages import look
from console.workflows.plans.performing import perform
from console.workflows.profiles.connecting import change_password, connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.objects import read, read_if_possible
from tests.support.registry import AFTER, BEFORE

DOMAIN, HOST, CONTACT = STANDARD_KINDS
# Not the readings that follow a reconnection, in the background.
ANY_CHANGE = r'^(?!.*(<info>|<login>|op="query"))'
CODE = AuthInfo("a-new-code")
DESK = ContactDetails(
    (PostalInfo("int", "Desk", None, Address(("1 Road",), "Leeds", "GB")),), email="a@example.com"
)
CLUB = Eligibility(registrant_name="Club", eligibility_type="Club", policy_reason=1)


def expiry(practice, name):
    return datetime.fromtimestamp(practice.record(name).expires, UTC).date()


def standard_changes(practice):
    def code_of(name, kind="domain"):
        return AuthInfo(practice.record(name, kind).code)

    yield DomainCreate("new.test", CODE)
    yield DomainRenew("acme.test", expiry(practice, "acme.test"), Period(2))
    yield DomainUpdate(
        "acme.test", DomainParts((NameServer("spare.example.org"),)), registrant="hostmaster"
    )
    yield DomainUpdate("acme.test", auth_info=CODE)
    yield Delete(DOMAIN, "night-market.example")
    yield Transfer(DOMAIN, "orchard.test", "request", code_of("orchard.test"))
    yield Transfer(DOMAIN, "lighthouse.example", "approve")
    yield Transfer(DOMAIN, "tidal-energy.example", "cancel")
    practice.control("request_transfer", "driftwood.test")
    yield Transfer(DOMAIN, "driftwood.test", "reject")
    yield HostCreate("ns.example.com")
    yield HostUpdate("ns1.acme.example", HostParts(("2001:DB8:0::1",)), new_name="ns9.acme.example")
    yield Delete(HOST, "ns.example.com")
    yield ContactCreate("new-desk", DESK, CODE)
    yield ContactUpdate("acme-it", change=DESK)
    yield Transfer(CONTACT, "other-desk", "request", code_of("other-desk", "contact"))
    yield Delete(CONTACT, "old-billing")
    yield PollAck("1")


def extension_changes(practice):
    yield Unrenew("acme.test", expiry(practice, "acme.test"))
    yield Restore.of("old-campaign.example")
    yield Undelete("old-campaign.example")
    yield DomainUpdate("acme.test", extensions=(ChangeSigning((Ds(1, 13, 2, "AB" * 32),)),))
    yield DomainUpdate("acme.test", extensions=(SetTtls("update", (Ttl("NS", 600),)),))
    yield PolicyDelete("granite-works.example", "Reason")
    yield Undelete("granite-works.example", "policyUndelete")
    yield DomainUpdate("acme.test", extensions=(SetEligibility(CLUB, "Why"),))
    yield DomainUpdate(
        "acme.test", extensions=(SetLists("update", (KeyValueList("a", (Item("k", "v"),)),)),)
    )
    yield RegistrantTransfer(
        "meadow-farm.example", expiry(practice, "meadow-farm.example"), Period(3), CLUB, "Why"
    )


@pytest.mark.parametrize("point", [*BEFORE, *AFTER])
@pytest.mark.parametrize("draft_2001", [False, True])
def test_every_change_at_every_point(start_practice, log_in, run, point, draft_2001):
    practice = start_practice(draft_2001=draft_2001)
    account = log_in(practice, timeout=0.4 if "stall" in point else 30)
    commands = standard_changes(practice)
    for command in commands if draft_2001 else chain(commands, extension_changes(practice)):
        intent = account.build(command).intent
        # As the console does it: a change starts from a reading.
        run(read_if_possible(account, intent.kind, intent.target) if intent.kind else look(account))
        practice.spoil(ANY_CHANGE, point)
        # Another code than ours may be a hash, and another registrar's contact cannot be read.
        sets_code = isinstance(command, DomainUpdate) and command.auth_info
        is_provable = not sets_code and intent.label != "contact:transfer-request"
        if point in BEFORE:
            with pytest.raises(NotApplied if is_provable else OutcomeUnknown):
                run(send(account, command))
        else:
            assert run(send(account, command)).answer is None
        (entry,) = account.store.journal.rows(Listing(view="changes", limit=1))
        assert len(practice.sent(entry.client_trid)) == (point in AFTER), command
        unapplied = (Outcome.NOT_APPLIED if is_provable else Outcome.UNKNOWN,)
        expected = unapplied if point in BEFORE else (Outcome.APPLIED, Outcome.PENDING)
        assert entry.outcome in expected, command
        if point in BEFORE:  # the registry takes it now, so it had not taken it before
            run(send(account, command))


@pytest.mark.parametrize(
    ("point", "outcome"), [("cut before", Outcome.NOT_APPLIED), ("cut after", Outcome.APPLIED)]
)
def test_a_doubt_outlives_a_restart(practice, account, run, open_workspace, point, outcome):
    practice.spoil("<renew>", point, then_down=True)
    with pytest.raises(OutcomeUnknown) as raised:
        run(send(account, DomainRenew("acme.test", expiry(practice, "acme.test"))))
    run(account.disconnect())
    practice.is_down = False
    workspace = open_workspace()
    run(connect(workspace, workspace.account(account.profile), TypedSecrets()))
    assert account.store.journal.get(raised.value.entry_id).outcome is outcome


def test_nothing_more_is_paid_while_a_payment_is_in_doubt(practice, account, run):
    practice.spoil("<renew>", "cut after")
    for _ in range(5):
        practice.refuse("<info>", 2400)
    for _ in range(2):
        with pytest.raises(OutcomeUnknown):
            run(send(account, DomainRenew("acme.test", expiry(practice, "acme.test"))))
    practice.faults.clear()
    with pytest.raises(InputError, match="an earlier try"):
        run(send(account, DomainRenew("acme.test", expiry(practice, "acme.test"))))
    assert len(practice.sent("<renew>")) == 1


def test_a_2500_on_a_change_is_not_taken_at_its_word(practice, account, run):
    practice.rewrite = lambda reply: (
        reply.replace('"1000"', '"2500"') if "creData" in reply else reply
    )
    assert run(send(account, DomainCreate("new.test", CODE))).answer is None


def test_a_lock_that_a_broken_link_left_off_goes_back_at_the_next_login(
    practice, account, workspace, run
):
    domain = run(read(account, DOMAIN, "acme-outlet.example"))
    plan_edit = draft_edit(
        account, domain, replace(DomainState.of(domain), registrant="hostmaster")
    )
    practice.spoil("<domain:chg>", "cut before", then_down=True)
    with pytest.raises(OutcomeUnknown, match="without its update lock"):
        run(perform(account, plan_edit))
    assert "clientUpdateProhibited" not in practice.record(domain.name).statuses
    practice.is_down = False
    run(connect(workspace, account, TypedSecrets()))
    assert "clientUpdateProhibited" in practice.record(domain.name).statuses
    assert not account.store.relocks.owed() and not account.unknown_outcomes()


@pytest.mark.parametrize("point", ["cut before", "cut after"])
def test_a_lost_change_of_password_locks_nobody_out(
    practice, account, run, workspace, open_workspace, vault, point
):
    practice.spoil("<newPW>", point, then_down=True)
    with pytest.raises(OutcomeUnknown):
        run(change_password(workspace, account, "the-new-one"))
    practice.is_down = False
    restarted = open_workspace()
    run(connect(restarted, restarted.account(account.profile), TypedSecrets()))
    assert list(vault.entries.values()) == [practice.password_of("practice")]
    assert not account.unknown_outcomes()


def test_a_read_only_profile_is_enforced_below_the_window(practice, log_in, run):
    account = log_in(practice, read_only=True)
    for command in chain(standard_changes(practice), extension_changes(practice)):
        with pytest.raises(InputError, match="read-only"):
            run(send(account, command))
    assert len(practice.commands) == 1
