import csv
import os
import random
import subprocess
import sys

import pytest

from console.sandbox.records import DomainRecord
from tests.support.registry import AFTER, BEFORE


def table(done):
    return list(csv.DictReader(done.stdout.splitlines()))


def test_import_refresh_and_export(scripted, practice, tmp_path):
    (tmp_path / "list.csv").write_text(
        "Domain;Notes\nacme.test;=Keep\nnot a name;\ngone.test;\nBücher.example;", "cp1252"
    )
    imported = scripted("import", tmp_path / "list.csv")
    assert (
        imported.stdout.startswith("3 added")
        and "list.csv:3" in imported.stderr
        and not practice.commands
    )
    assert [row["name"] for row in table(scripted("refresh"))] == ["gone.test"]
    practice.control("toggle_hold", "acme.test")
    assert table(scripted("refresh")) == [
        {"name": "acme.test", "result": "changed", "detail": "Status: OK → Registry hold"}
    ]
    acme, gone, books = table(scripted("export"))
    assert (acme["note"], acme["statuses"], acme["nameservers"]) == (
        "'=Keep",
        "serverHold",
        "ns1.acme.example ns2.acme.example",
    )
    assert (gone["holding"], books["name"], books["expires"][-1]) == (
        "gone",
        "xn--bcher-kva.example",
        "Z",
    )


def test_without_yes_a_renewal_is_only_planned(scripted, practice):
    done = scripted("renew", "--years", 2, "acme.test", "let-it-lapse.test", "orchard.test")
    assert [row["result"] for row in table(done)] == ["waiting", "skipped", "skipped"]
    assert "24.00 USD" in done.stderr and done.returncode == 0
    assert scripted("resume", "--yes").returncode == 0 and not practice.sent("<renew>")


@pytest.mark.parametrize(("connections", "pipeline"), [(1, 1), (2, 4)])
def test_killed_and_cut_at_random_every_domain_is_renewed_exactly_once(
    scripted, practice, workspace, connections, pipeline
):
    workspace.profiles.save(practice.profile(connections=connections, pipeline=pipeline, timeout=1))
    model, names = practice.record("acme.test"), [f"bulk{number}.test" for number in range(100)]
    for name in names:
        practice.call(
            lambda name=name: practice.server.state.put(
                DomainRecord(**vars(model) | {"name": name})
            )
        )
    dice, order = random.Random(pipeline), ("renew", "--years", 1, "--yes", *names)
    for attempt in range(4):
        practice.spoil("<renew>", dice.choice((*BEFORE, *AFTER)), skip=dice.randrange(5))
        moment = practice.spoil(
            "<renew>",
            dice.choice(("pass", "stall before", "stall after")),
            skip=dice.randrange(6, 12),
        )
        process = scripted(*(("resume", "--yes") if attempt else order), wait=False)
        assert moment.hit.wait(60)
        process.kill()
        process.communicate()
    again = scripted(*order)  # the same order, given again by mistake
    assert {row["result"] for row in table(again)} == {"skipped"}
    assert scripted("resume", "--yes").returncode == 0
    assert [len(practice.record(name).renewals) for name in names] == [1] * len(names)


def test_a_running_job_is_not_run_by_another_process(scripted, practice):
    stalled = practice.spoil("<renew>", "stall after")
    process = scripted("renew", "--years", 1, "--yes", "acme.test", "acme.example", wait=False)
    assert stalled.hit.wait(60)
    assert scripted("resume", "--yes").returncode == 0 and len(practice.sent("<renew>")) == 1
    process.kill()
    process.communicate()


@pytest.mark.skipif(sys.platform == "win32", reason="it has no pseudo-terminals")
def test_a_job_draws_its_progress_on_a_terminal(practice, workspace):
    workspace.profiles.save(practice.profile())
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "console", "renew", "-p", "Trial", "--password-stdin"]
    arguments = ["--years", "1", "--yes", "acme.test", "driftwood.test"]
    subprocess.run([*command, *arguments], input=practice.password.encode(), stderr=theirs)
    os.close(theirs)
    with os.fdopen(ours, "rb", buffering=0) as terminal:
        assert b"[" + b"#" * 30 + b"] 2/2" in terminal.read(4096)
