"""The audit: what the consoles did and stored, held against the registry's books."""

from collections import defaultdict
from itertools import combinations

from tests.simulation.frames import CHANGES

ONCE = "nothing is paid twice"
PRICE = "nothing costs more than was shown"
MESSAGES = "every acknowledged message is kept"
VERDICTS = "no verdict is false"
SECRETS = "no secret is in a file"
PROGRESS = "the work gets done"

_CLAIMS_EFFECT, _DENIES_EFFECT = ("applied", "pending"), ("not applied", "refused")
_UNTELLING = (None, 1500, 2400)
_IS_MAIN_COMMAND = {
    "renew": lambda command: command.verb == "renew",
    "register": lambda command: command.verb == "create",
    "transfer": lambda command: command.verb == "transfer-request",
    "delete": lambda command: command.verb == "delete",
    "hold": lambda command: "clientHold" in command.add,
    "release": lambda command: "clientHold" in command.remove,
    "codes": lambda command: command.verb == "update" and command.secret,
}


def message_faults(message, consoles):
    if not any(all(piece in kept for piece in message.pieces()) for kept in consoles.kept_frames()):
        yield f"“{message.words}” of {message.queued} is acknowledged, and not kept whole"
    if not any(message.secret in kept for kept in consoles.keyring.entries.values()):
        yield f"the code in “{message.words}” is acknowledged, and not in the keyring"


class Audit:
    def __init__(self, registry, traits, consoles, staff):
        self._registry, self._traits, self._consoles, self._staff = (
            registry,
            traits,
            consoles,
            staff,
        )
        self._changes = [command for command in registry.commands if command.verb in CHANGES]
        self._journal, self._rows = consoles.journal(), consoles.job_rows()
        # A command that was turned away unread may be sent again under the same id.
        entries = defaultdict(list)
        for entry in self._journal:
            entries[entry["trid"]].append(entry)
        self._entries = {c: entries[c.trid].pop(0) for c in self._changes if entries[c.trid]}
        self._never_sent = [entry for left in entries.values() for entry in left]

    def breaches(self):
        checks = (
            (ONCE, self._double_payments),
            (PRICE, self._overpayments),
            (MESSAGES, self._lost_messages),
            (VERDICTS, self._false_entries),
            (VERDICTS, self._false_reports),
            (SECRETS, self._leaks),
            (PROGRESS, self._work_left),
            (PROGRESS, self._needless_doubts),
        )
        return [(promise, fault) for promise, check in checks for fault in check()]

    def _outcome(self, command):
        return self._entries[command]["outcome"] if command in self._entries else None

    def _tries(self, command):
        """Identical tries whose answers were all lost count as one: nothing tells them apart."""
        if not self._is_lost(command):
            return [command]
        return [c for c in self._changes if c.gist == command.gist and self._is_lost(c)]

    def _is_lost(self, command):
        return command in self._entries and self._entries[command]["code"] in _UNTELLING

    def _double_payments(self):
        def is_deliberate(payment, after):
            return any(other.trid in payment.order.known for other in self._tries(after))

        payments = [c for c in self._changes if c.paid and not c.undone]
        for one, other in combinations(payments, 2):
            same = (one.verb, one.name) == (other.verb, other.name)
            if same and not is_deliberate(other, one) and not is_deliberate(one, other):
                yield f"{one} and {other} were both paid"

    def _overpayments(self):
        for command in (c for c in self._changes if c.paid):
            shown = command.order.shown.get(command.name)
            if command.paid > shown if shown else self._needed_a_cap(command):
                yield f"{command} cost {command.paid}; shown was {shown}"

    def _needed_a_cap(self, payment):
        """A registry that has only ever refused the question is one that prices nothing."""
        order, name = payment.order, payment.name
        asked = (c for c in self._registry.commands if c.order is order and c.price_asked)
        was_refused = any(name in check.names and check.turned_away for check in asked)
        prices_nothing = was_refused and not (order.follows_prices or order.shown)
        return self._registry.is_premium(name) and not prices_nothing

    def _lost_messages(self):
        for message in self._registry.queue.acknowledged:
            yield from message_faults(message, self._consoles)
        for command in self._changes:
            if command.verb == "poll-ack" and getattr(command.order, "kind", "") != "drain":
                yield f"nobody asked for {command}"

    def _false_entries(self):
        for entry in self._never_sent:
            if entry["outcome"] in _CLAIMS_EFFECT and entry["verb"] != "poll-ack":
                twins = [c for c in self._changes if (c.verb, c.name) == entry[2:4]]
                if not any(self._is_uncredited(twin) for twin in twins):
                    yield f"entry {entry['id']} never left, and is {entry['outcome']}"
        for command in self._changes:
            if command not in self._entries:
                yield f"{command} left, and is not in the journal"
            elif not self._is_true(command, outcome := self._outcome(command)):
                did = "took effect" if command.took_effect else "took no effect"
                yield f"{command} {did}, and the journal says “{outcome}”"

    def _is_uncredited(self, command):
        return command.took_effect and self._outcome(command) not in _CLAIMS_EFFECT

    def _is_true(self, command, outcome):
        tries = self._tries(command)
        if outcome in _CLAIMS_EFFECT and command.verb == "poll-ack":
            return command.message in self._registry.queue.acknowledged
        if outcome in _CLAIMS_EFFECT:
            effects = [other for other in tries if other.took_effect]
            claims = [other for other in tries if self._outcome(other) in _CLAIMS_EFFECT]
            stands = outcome == "pending" or any(not other.undone for other in effects)
            return stands and (command.took_effect or len(claims) <= len(effects))
        if outcome in _DENIES_EFFECT and command.took_effect and not command.undone:
            return self._has_passed_on_its_verdict(command)
        return True

    def _has_passed_on_its_verdict(self, command):
        """To a later try, which may be one that a crash kept from leaving."""
        tries = self._tries(command)
        later = [self._entries[other] for other in tries[tries.index(command) + 1 :]]
        later += [
            entry
            for entry in self._never_sent
            if entry[2:4] == (command.verb, command.name)
            and entry["id"] > self._entries[command]["id"]
        ]
        return any(entry["outcome"] not in _DENIES_EFFECT for entry in later)

    def _false_reports(self):
        for order in self._staff.orders:
            told = [(name, "done", "") for name in sorted(order.done)]
            told += [row[1:4] for row in self._rows if row["job"] == order.job]
            for name, state, detail in told:
                sent = [c for c in self._changes if c.order is order and c.name == name]
                sent = list(filter(_IS_MAIN_COMMAND[order.kind], sent))
                effects = [c for c in sent if c.took_effect and not c.undone]
                # A status that is as wanted is no news, whoever set it.
                denies = state == "failed" or (
                    state == "skipped" and order.kind not in ("hold", "release")
                )
                if state == "done" and not any(map(self._was_fulfilled, sent)):
                    yield f"{name} is “done” for {order}, and nothing was: {detail}"
                if denies and not all(map(self._has_passed_on_its_verdict, effects)):
                    yield f"{name} is “{state}” for {order}, and {effects[0]} took effect: {detail}"

    def _was_fulfilled(self, command):
        """By itself, or by a try of the same that landed while its order was being given."""
        twins = (c for c in self._changes if c.gist == command.gist and c.took_effect)
        return any(
            twin in self._tries(command)
            or (twin.landed > command.order.given and self._is_lost(twin))
            for twin in twins
        )

    def _leaks(self):
        places = self._consoles.stored()
        places["the terminal"] = "".join(
            text for process in self._staff.processes for text in process.output
        ).encode()
        for secret in sorted(self._registry.secrets):
            for place, content in places.items():
                if secret.encode() in content:
                    yield f"{secret} is in {place}"

    def _work_left(self):
        yield from self._staff.faults
        if self._registry.queue.waiting and not self._was_drained():
            yield f"“{self._registry.queue.waiting[0].words}” is stuck in the queue"
        for name in self._staff.must_be_paid:
            if not any(command.paid for command in self._changes if command.name == name):
                yield f"the order for {name} was not carried out, in calm weather"
        in_doubt = {entry["name"] for entry in self._journal if entry["outcome"] == "unknown"}
        for row in self._rows:
            what = f"{row['name']} in job {row['job']} is {row['state']}: {row['detail']}"
            was_begun = row["job_state"] not in ("planning", "planned")
            if row["state"] in ("waiting", "started"):
                if was_begun and row["name"] not in in_doubt:
                    yield what
            elif "(2502)" in row["detail"] or "(2104)" in row["detail"]:
                yield what  # neither is about the name

    def _was_drained(self):
        """The last drain found the queue empty, so whatever waits was posted after it."""
        last = next((o for o in reversed(self._staff.orders) if o.kind == "drain"), None)
        is_calm = last is not None and last.by == self._staff.processes[-1].name
        return is_calm and any(
            command.order is last and (command.verb, command.code) == ("poll-req", 1300)
            for command in self._registry.commands
        )

    def _needless_doubts(self):
        """Where one command alone touched a name, a reading tells what became of it."""
        for command, entry in self._entries.items():
            if entry["outcome"] == "sent":
                yield f"{command} is still “sent”"
            is_alone = all(
                other is command for other in self._changes if other.name == command.name
            )
            if entry["outcome"] == "unknown" and is_alone and self._shows(command):
                yield f"{command} is “unknown”, though the registry shows the answer"

    def _shows(self, command):
        hindrances = {"omits the sponsor"}
        if command.verb in ("renew", "poll-ack"):
            return command.name not in self._registry.due
        if command.verb == "transfer-request":
            hindrances |= {"refuses transfer queries", "hides others' domains"}
        # Another code than the one sent may be a placeholder, so it proves nothing.
        is_code = command.verb == "update" and command.secret
        return not is_code and hindrances.isdisjoint(self._traits)
