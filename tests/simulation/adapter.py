"""All contact with the console: what is replaced round it, how it is driven, and what it stored."""

import asyncio
import contextlib
import functools
import importlib
import io
import math
import os
import re
import secrets
import sqlite3
import sys
import threading
import time
import uuid
from datetime import datetime
from unittest import mock

import keyring
import psycopg
from keyring.backend import KeyringBackend

from console.cli.arguments import parse_arguments
from console.epp.namespaces import Kind
from console.epp.statuses import forbidding_status
from console.epp.values import Period
from console.errors import ConsoleError, InputError
from console.safety.listener import Listener
from console.session import over_tls
from console.store.jobs import Jobs, RowState
from console.store.profiles import Profile
from console.store.secrets import SERVICE
from console.store.team import dialect, presence
from console.store.team.membership import Membership
from console.workflows import domains, messages, transfers
from console.workflows.jobs import planning, standing
from console.workflows.jobs.running import Runner
from console.workflows.objects import codes
from console.workflows.objects.statuses import plan_delete, plan_hold, plan_release
from console.workflows.plans.agreeing import at_price, purchase_in
from console.workflows.plans.performing import perform
from console.workflows.profiles import connecting
from console.workflows.queries import prices
from console.workflows.queries.availability import check
from console.workflows.queries.objects import read
from console.workflows.workspace import Workspace
from tests.simulation.machine import PROCESS, ProcessConnection, ProcessDatabase
from tests.simulation.registry import PASSWORD, US, transfer_code
from tests.simulation.wire import ORDER

_COMMANDS = {
    name: importlib.import_module(f"console.cli.commands.{name}")
    for name in ("renew", "resume", "poll")
}
_PRICE = re.compile(r"([\d,]+\.\d\d)\sUSD")
_PATIENCE = 120
_connect = sqlite3.connect
_parse = functools.cache(lambda *words: parse_arguments(["-p", "sim", *words]))


class _Keyring(KeyringBackend):
    priority = 0.1

    def __init__(self):
        super().__init__()
        self.entries = {}

    def get_password(self, service, username):
        return self.entries.get((service, username))

    def set_password(self, service, username, password):
        PROCESS.get().before_effect()
        self.entries[service, username] = password

    def delete_password(self, service, username):
        PROCESS.get().before_effect()
        self.entries.pop((service, username), None)


class _Terminal(io.TextIOBase):
    def write(self, text):
        if (process := PROCESS.get()) and not process.dead:
            process.output.append(text)
        return len(text)


class _Screen(Listener):
    def settled(self, text):
        print(text)

    def problem(self, error):
        print(error)


class _AnyDatetime(type):
    def __instancecheck__(cls, value):
        return isinstance(value, datetime)


class _Datetime(datetime, metaclass=_AnyDatetime):
    def __new__(cls, *arguments, **options):
        return datetime.__new__(datetime, *arguments, **options)

    @classmethod
    def now(cls, tz=None):
        return datetime.fromtimestamp(time.time(), tz)


class Consoles:
    """Any number of processes on one home folder; with a `cluster`, in a team."""

    def __init__(self, home, traits, cluster):
        self.home, self._cluster = home, cluster
        if cluster:
            Membership(cluster.address(name := cluster.database_with_tables())).save(home)
            self._database, self._store = name, cluster.connect(name)
            self._store.row_factory = dialect.rows_of
        self.keyring = _Keyring()
        self._jobs = {}  # the order behind each
        self._profile = Profile(
            *("sim", "registry.invalid", US),
            pinned_fingerprint="00" * 32,
            connections=1 + ("two connections" in traits),
            pipeline=1 + ("pipelines" in traits),
            id="sim",
        )
        self.keyring.entries[SERVICE, self._profile.secret_key("password")] = PASSWORD

    @contextlib.contextmanager
    def surrounded(self, loop, dice, open_link):
        """With the simulation's clock, wire, keyring and randomness."""
        create_job, make_runner = Jobs.create, Runner.__init__

        async def dial(settings, context, protocol, report):
            await asyncio.sleep(0.05)
            return open_link(protocol)

        def note_job(*arguments, **options):
            ORDER.get().job = job_id = create_job(*arguments, **options)
            self._jobs[job_id] = ORDER.get()
            return job_id

        def note_plan(runner, account, job, *arguments, **options):
            """Whoever runs a job does so for the order that planned it, at that plan's prices."""
            ORDER.set(order := self._jobs[job.id])
            for row in account.store.jobs.rows(job.id, RowState.WAITING):
                if price := _price_in(row.detail):
                    order.shown.setdefault(row.name, price)
            make_runner(runner, account, job, *arguments, **options)

        ours = [module for name, module in sys.modules.items() if name.startswith("console.")]
        replacements = [
            *((m, "datetime", _Datetime) for m in ours if vars(m).get("datetime") is datetime),
            (time, "time", loop.wall_time),
            (time, "monotonic", loop.time),
            (time, "perf_counter", loop.time),
            (time, "gmtime", lambda at=None, real=time.gmtime: real(at or loop.wall_time())),
            (threading.Thread, "start", threading.Thread.run),
            (secrets, "choice", dice.choice),
            (secrets, "token_hex", lambda size: dice.randbytes(size).hex()),
            (uuid, "uuid4", lambda: uuid.UUID(bytes=dice.randbytes(16))),
            (keyring, "get_keyring", lambda: self.keyring),
            (sqlite3, "connect", functools.partial(_connect, factory=ProcessDatabase)),
            (psycopg, "connect", ProcessConnection.connect),
            (ProcessConnection, "onlooker", self._store if self._cluster else None),
            (presence, "_MOST_SKEW", math.inf),  # the server has the real time
            (over_tls, "dial", dial),
            (sys, "stdout", _Terminal()),
            (sys, "stderr", _Terminal()),
            (Jobs, "create", note_job),
            (Runner, "__init__", note_plan),
        ]
        with contextlib.ExitStack() as stack:
            stack.enter_context(mock.patch.dict(os.environ, EPP_CONSOLE_HOME=str(self.home)))
            for holder, name, replacement in replacements:
                stack.callback(setattr, holder, name, getattr(holder, name))
                setattr(holder, name, replacement)
            yield

    async def install(self):
        workspace = Workspace(self.home)
        workspace.profiles.save(self._profile)
        if not self._cluster:
            # While this is open, SQLite's log keeps every page that was ever written.
            self._store = _connect(workspace.database.path)
            self._store.row_factory = sqlite3.Row
            self.journal()
        await workspace.close()

    def close(self):
        self._store.close()
        if self._cluster:
            self._cluster.drop(self._database)

    def stored(self):
        """Every byte, by place."""
        files = (path for path in sorted(self.home.rglob("*")) if path.is_file())
        places = {path.name: path.read_bytes() for path in files}
        tables = "SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1"
        for (table,) in self._rows(tables) if self._cluster else ():
            places[table] = repr(self._rows(f"SELECT * FROM {table}")).encode()
        return places

    async def command(self, order):
        ORDER.set(order)
        words = {
            "renew": ["renew", *order.names, "--years", str(order.years), "--yes"],
            "resume": ["resume", "--yes"],
            "look": ["poll"],
            "drain": ["poll", "--ack"],
        }[order.kind]
        try:
            status = await _COMMANDS[words[0]].run(_parse(*words))
        except ConsoleError as error:
            print(error)
            status = type(error).__name__
        return f"{status!r} {''.join(PROCESS.get().output)}".strip().replace("\n", " | ")

    @contextlib.asynccontextmanager
    async def window(self):
        """The calls that the window makes, with no window. None if it could not connect."""
        workspace = Workspace(self.home, _Screen())
        account = workspace.account(workspace.profiles.named("sim"))
        try:
            await connecting.go_online(workspace, account, connecting.TypedSecrets())
        except ConsoleError as error:
            print(error)
            yield None
        else:
            yield _Window(account)
        await workspace.close()

    def journal(self):
        return self._rows(
            "SELECT id, client_trid AS trid, verb, target AS name, outcome, code, note "
            "FROM journal WHERE changes ORDER BY id"
        )

    def job_rows(self):
        return self._rows(
            "SELECT job, name, job_rows.state, detail, jobs.state AS job_state "
            "FROM job_rows JOIN jobs ON jobs.id = job ORDER BY job, position"
        )

    def kept_frames(self):
        return [row["frame"] for row in self._rows("SELECT frame FROM messages")]

    def known_as_done(self):
        done = ("applied", "pending")
        return frozenset(entry["trid"] for entry in self.journal() if entry["outcome"] in done)

    def reported_done(self, order):
        rows = (row for row in self.job_rows() if row["job"] == order.job)
        return order.done | {row["name"] for row in rows if row["state"] == "done"}

    def _rows(self, query):
        return self._store.execute(query).fetchall()


class _Window:
    def __init__(self, account):
        self._account = account

    async def carry_out(self, order):
        """Returns what the user is told."""
        ORDER.set(order)
        try:
            if order.kind == "look":
                return "a message" if await messages.look(self._account) else "no message"
            if order.kind == "drain":
                return f"{len([m async for m in messages.drain(self._account)])} acknowledged"
            if order.kind in ("resume", "retry"):
                return await self._go_back(order.kind == "retry")
            return await (self._form(order) if order.way == "form" else self._job(order))
        except ConsoleError as error:
            print(error)
            return f"{type(error).__name__}: {error}"

    async def _form(self, order):
        account, (name,), ordered = self._account, order.names, time.time()
        plan = await self._plan(order.kind, name, Period(order.years))
        if (bought := purchase_in(plan.command)) and prices.pricing_of(account):
            quote = (await check(account, Kind.DOMAIN, [name], (), bought[1]))[name].quote
            if quote is None or quote.amount is None:
                return "no price, so the user leaves it"
            plan = at_price(account, plan, quote.currency, quote.fees)
            order.shown[name] = float(quote.amount)
        await asyncio.sleep(1)  # the user reads the plan
        done = await perform(account, plan, ordered=ordered)
        order.done.add(name)
        return done.message

    async def _plan(self, kind, name, period):
        account = self._account
        if kind == "register":
            code = codes.first_code(account.profile)
            wanted = domains.Registration(name, period, domains.DomainState(), code)
            return await domains.plan_registration(account, wanted)
        if kind == "transfer":
            return transfers.plan_request(Kind.DOMAIN, name, transfer_code(name), period)
        domain = await read(account, Kind.DOMAIN, name)
        verb = kind if kind in ("renew", "delete") else "update"
        if status := forbidding_status(verb, domain.status_codes):
            raise InputError(status)  # as the window does, before it opens the form
        return {
            "renew": lambda: domains.plan_renewal(domain, period),
            "hold": lambda: plan_hold(domain, ""),
            "release": lambda: plan_release(domain),
            "codes": lambda: codes.plan_new_code(account, domain, codes.new_code(account.profile)),
            "delete": lambda: plan_delete(domain),
        }[kind]()

    async def _job(self, order):
        settings = {"period": (order.years, "y"), "reason": ""}
        given = {name: transfer_code(name) for name in order.names if order.kind == "transfer"}
        job_id = await planning.plan_job(
            *(self._account, order.kind, settings, order.names, given),
            ordered=time.time(),
        )
        await asyncio.sleep(1)
        return await self._run(job_id)

    async def _go_back(self, retry):
        account, told = self._account, []
        failed = [job for job in account.store.jobs.all() if job.counts[RowState.FAILED]]
        for job in failed[:1] if retry else reversed(standing.unfinished_jobs(account)):
            if retry:
                planning.reopen_failed(account, job)
            told.append(await self._run(job.id))
        return "; ".join(told) or "nothing to do"

    async def _run(self, job_id):
        jobs = self._account.store.jobs
        runner = Runner(self._account, jobs.get(job_id), patience=_PATIENCE)
        await runner.run()
        rows = " | ".join(f"{row.name} {row.state}: {row.detail}" for row in jobs.rows(job_id))
        return f"job {job_id} {jobs.get(job_id).state}: {rows} {runner.failure or ''}"


def _price_in(text):
    found = _PRICE.search(text)
    return float(found[1].replace(",", "")) if found else None
