"""One payment at a time, at the price that was shown, whatever the registry refuses."""

import asyncio
import time
from dataclasses import replace
from decimal import Decimal

import pytest

from console.epp.namespaces import Kind
from console.epp.prices import Quote
from console.extensions.fee.wire import VERSIONS
from console.safety.payments import OutcomeUnknown
from console.safety.sending import send
from console.session import pace
from console.workflows.jobs.planning import plan_job
from console.workflows.profiles.connecting import connect
from console.workflows.profiles.typed_secrets import TypedSecrets
from console.workflows.queries.availability import check
from tests.support.orders import A_YEAR, order, renewal, rewrite, rows_of, run_job
from tests.support.registry import reply_to
from tests.support.waiting import until

pytestmark = pytest.mark.both_stores
NAMES = ["acme.test", "driftwood.test", "meadow-farm.example"]


def refuse_always(practice, pattern, code):
    for _ in range(40):
        practice.refuse(pattern, code)


@pytest.mark.parametrize("through_twin_profile", [False, True])
def test_a_second_console_pays_nothing_while_the_first_waits(
    practice, account, run, open_workspace, through_twin_profile
):
    workspace, profile = open_workspace(), account.profile
    if through_twin_profile:
        workspace.profiles.save(profile := replace(profile, name="Twin", id="twin"))
    second = workspace.account(profile)
    run(connect(workspace, second, TypedSecrets(practice.password)))
    planned_before = run(plan_job(second, "renew", A_YEAR, ["acme.test"]))

    async def overlap():
        practice.spoil("<renew>", "stall before")
        waiting = asyncio.create_task(send(account, renewal(practice)))
        await until(account, lambda: account.recorder.in_flight)
        rows = [await run_job(second, planned_before), await order(second, "renew", ["acme.test"])]
        waiting.cancel()
        return [found["acme.test"] for found in rows]

    for row in run(overlap()):
        assert row.state == "skipped" and "on its way" in row.detail
    assert not practice.sent("<renew>")


def test_an_order_whose_login_settles_the_renewal_skips_it_and_a_later_one_says_so(
    practice, account, run, workspace
):
    practice.spoil("<renew>", "cut after", then_down=True)
    with pytest.raises(OutcomeUnknown):
        run(send(account, renewal(practice)))
    practice.is_down, ordered = False, time.time()
    run(connect(workspace, account, TypedSecrets()))
    row = run(order(account, "renew", ["acme.test"], ordered=ordered))["acme.test"]
    assert row.state == "skipped" and "took effect" in row.detail
    job_id = run(plan_job(account, "renew", A_YEAR, ["acme.test"]))
    assert "Already renewed" in rows_of(account, job_id)["acme.test"].detail
    assert run(run_job(account, job_id))["acme.test"].state == "done"
    assert len(practice.sent("<renew>")) == 2


def test_two_plans_for_one_name_pay_once(practice, account, run):
    jobs = [run(plan_job(account, "renew", A_YEAR, ["acme.test"])) for _ in range(2)]
    assert [run(run_job(account, job))["acme.test"].state for job in jobs] == ["done", "skipped"]
    assert len(practice.sent("<renew>")) == 1


def test_a_pending_renewal_bars_another(practice, account, run):
    practice.refuse("<renew>", 1001)
    run(send(account, renewal(practice)))
    assert "still pending" in run(order(account, "renew", ["acme.test"]))["acme.test"].detail


@pytest.mark.parametrize("code", [2104, 2400])
def test_a_refusal_about_the_account_or_the_moment_leaves_the_row_waiting(
    practice, save_profile, cli, code
):
    save_profile(practice, timeout=2)
    call = ("-p", "Trial", "--password-stdin", "--yes")
    practice.refuse("<renew>", code, skip=2)
    halted = cli("renew", *call, "--years", 1, *NAMES, stdin=practice.password)
    assert halted.returncode == 1 and f"{NAMES[2]},waiting" in halted.stdout
    assert cli("resume", *call, stdin=practice.password).returncode == 0
    assert len(practice.sent("<renew>")) == 3


def test_the_command_line_retries_failed_rows_when_asked(practice, save_profile, cli):
    save_profile(practice)
    call = ("-p", "Trial", "--password-stdin", "--yes")
    practice.refuse("<renew>", 2304)
    assert ",failed," in cli("renew", *call, "--years", 1, *NAMES, stdin=practice.password).stdout
    cli("resume", *call, stdin=practice.password)
    assert len(practice.sent("<renew>")) == 2
    assert cli("resume", *call, "--retry-failed", stdin=practice.password).returncode == 0
    assert len(practice.sent("<renew>")) == 3


def test_a_name_that_needs_a_fee_is_available_and_can_be_registered(practice, log_in, run):
    unpriced = log_in(practice, name="No fees", skipped_services=tuple(VERSIONS.values()))
    assert not run(check(unpriced, Kind.DOMAIN, ["gold.test"]))["gold.test"].available
    account = log_in(practice)
    assert run(check(account, Kind.DOMAIN, ["gold.test"]))["gold.test"].available
    assert "250.00 USD" in run(order(account, "register", ["gold.test"]))["gold.test"].detail


def test_a_registry_that_refuses_every_price_question_is_served_without(practice, account, run):
    refuse_always(practice, "fee:check", 2306)
    assert run(check(account, Kind.DOMAIN, ["free.test"]))["free.test"].available
    assert {row.state for row in run(order(account, "renew", NAMES)).values()} == {"done"}


def test_one_refused_price_neither_unprices_its_batch_nor_goes_out_uncapped(practice, account, run):
    refuse_always(practice, "driftwood.test.*fee:check", 2306)
    rows = run(order(account, "renew", NAMES))
    assert [row.state for row in rows.values()] == ["done", "skipped", "done"]
    assert len(practice.sent("<renew>")) == len(practice.sent("<renew>.*<fee:fee>12.00")) == 2


def test_a_shown_price_goes_out_or_the_command_does_not(practice, account, run):
    job_id = run(plan_job(account, "renew", A_YEAR, ["acme.test"]))
    account.profile = replace(account.profile, skipped_services=tuple(VERSIONS.values()))
    assert run(run_job(account, job_id))["acme.test"].state == "failed"
    assert not practice.sent("<renew>")


def test_another_charge_than_the_agreed_one_is_told(practice, account, run):
    rewrite(practice, "<fee:fee>12.00", "<fee:fee>90.00", only="renData")
    detail = run(order(account, "renew", ["acme.test"]))["acme.test"].detail
    assert "charged 90.00 USD, not the agreed 12.00 USD" in detail


@pytest.mark.parametrize(
    ("names", "is_premium"),
    [
        ("non-standard NonStandard nonstandard irregular tier3 Premium_Standard", True),
        ("standard STANDARD Standard1 default non-premium", False),
    ],
)
def test_the_premium_mark(names, is_premium):
    for name in names.split():
        assert Quote("a.test", "create", None, "USD", Decimal(9), name).is_premium is is_premium


@pytest.mark.parametrize("kind", ["check", "register"])
def test_one_refused_name_does_not_sink_its_batch(practice, account, run, kind):
    refuse_always(practice, "too.deep", 2005)
    rows = run(order(account, kind, ["a.test", "b.test", "too.deep.test", "c.test", "d.test"]))
    culprit = rows.pop("too.deep.test")
    assert culprit.state != "done" and "Check too.deep.test: A value" in culprit.detail
    assert {row.state for row in rows.values()} == {"done"}


def test_nor_on_the_command_line(practice, save_profile, cli):
    save_profile(practice)
    refuse_always(practice, "too.deep", 2005)
    names = ("a.test", "too.deep.test", "gold.test")
    done = cli("check", "-p", "Trial", "--password-stdin", *names, stdin=practice.password)
    assert done.stdout.splitlines()[1:] == ["a.test,true,", "gold.test,true,"]
    assert done.returncode == 1 and "Check too.deep.test:" in done.stderr


@pytest.mark.parametrize("stage", ["<info>", "<check>", "<renew>"])
def test_slow_down_is_obeyed_at_any_stage(practice, account, run, monkeypatch, stage):
    monkeypatch.setattr(pace, "_FIRST_PAUSE", 0.001)
    monkeypatch.setattr(pace, "_FIRST_GAP", 0.001)
    told = []
    account.listener.problem = told.append
    for _ in range(4):
        practice.answer(stage, lambda command: reply_to("", 2502))
    assert {row.state for row in run(order(account, "renew", NAMES)).values()} == {"done"}
    assert len(practice.sent("<login>")) == 1 and len(practice.sent("<renew>")) == 3
    assert len(told) == 4 and "slow down" in told[0].message
