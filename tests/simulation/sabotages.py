"""Ways to take a fix out of the console, each with the promise that must then break."""

import contextlib
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace

from console.epp.document import parse
from console.epp.masking import Masked
from console.epp.results import Refused
from console.safety import keeping, payments, verdicts
from console.safety.account import Account
from console.safety.fetching import fetch
from console.safety.transfer_states import query_transfer
from console.store.journal import Entry, Outcome
from console.workflows.queries import availability
from console.workflows.queries.availability import FIRST_YEAR
from tests.simulation.promises import MESSAGES, ONCE, PRICE, PROGRESS, SECRETS, VERDICTS


@dataclass(frozen=True)
class Sabotage:
    apply: Callable
    promise: str
    seed: int


SABOTAGES = {}


def breaks(promise, seed):
    def register(apply):
        SABOTAGES[apply.__name__] = Sabotage(apply, promise, seed)

    return register


def wrap(patch, name, wrapper):
    """Wherever that function is imported. The wrapper gets the real one first."""
    modules = [module for key, module in sys.modules.items() if key.startswith("console.")]
    holders = [module for module in modules if name in vars(module)]
    (real,) = {getattr(module, name) for module in holders}
    for module in holders:
        patch.setattr(module, name, lambda *given, **named: wrapper(real, *given, **named))


# Verdicts


@breaks(ONCE, seed=15)
def not_applied_is_final(patch):
    patch.setattr(Entry, "may_land_late", False)


@breaks(VERDICTS, seed=4)
def a_2400_is_a_refusal(patch):
    def outcome_of(real, intent, response):
        return Outcome.REFUSED if response.code == 2400 else real(intent, response)

    wrap(patch, "outcome_of", outcome_of)


@breaks(VERDICTS, seed=9)
def a_farewell_answers_any_command(patch):
    def check_answers(real, request, reply):
        return getattr(reply, "code", None) == 1500 or real(request, reply)

    wrap(patch, "check_answers", check_answers)


@breaks(VERDICTS, seed=18)
def a_refused_query_disproves_a_transfer(patch):
    async def judge(evidence, kind, real=verdicts._JUDGES["transfer-request"]):
        try:
            await query_transfer(evidence.account, kind, evidence.entry.intent.target)
        except Refused:
            return Outcome.NOT_APPLIED
        return await real(evidence, kind)

    patch.setitem(verdicts._JUDGES, "transfer-request", judge)


@breaks(VERDICTS, seed=118)
def an_auto_renewal_passes_for_ours(patch):
    wrap(patch, "_moved_otherwise", lambda real, *given: False)


@breaks(VERDICTS, seed=67)
def asterisks_disprove_a_new_code(patch):
    async def judge(evidence, kind, real=verdicts._JUDGES["update"]):
        answer = await fetch(evidence.account, kind, evidence.entry.intent.target)
        if "authInfo" in evidence.entry.request and "*******" in answer.frame.secrets:
            return Outcome.NOT_APPLIED
        return await real(evidence, kind)

    patch.setitem(verdicts._JUDGES, "update", judge)


@breaks(PROGRESS, seed=9)
def no_sponsor_means_another_registrar(patch):
    def others_claim(real, account, info):
        return real(account, replace(info, sponsor=info.sponsor or "nobody"))

    wrap(patch, "others_claim", others_claim)


@breaks(PROGRESS, seed=1)
def every_outcome_stays_unknown(patch):
    async def find_verdict(real, account, entry):
        return None

    wrap(patch, "find_verdict", find_verdict)


# Money


@breaks(ONCE, seed=100)
def a_payment_on_its_way_bars_nothing(patch):
    def obstacle(earlier, *given, real=payments._obstacle):
        return None if earlier.outcome is Outcome.SENT else real(earlier, *given)

    patch.setattr(payments, "_obstacle", obstacle)


@breaks(ONCE, seed=37)
def a_payment_just_settled_bars_nothing(patch):
    def obstacle(earlier, *given, real=payments._obstacle):
        is_settled = earlier.inferred and earlier.outcome is Outcome.APPLIED
        return None if is_settled else real(earlier, *given)

    patch.setattr(payments, "_obstacle", obstacle)


@breaks(PRICE, seed=8)
def the_shown_price_is_not_sent(patch):
    wrap(patch, "at_price", lambda real, account, plan, *price: plan)


@breaks(PRICE, seed=75)
def one_refused_name_unprices_its_batch(patch):
    patch.setattr(availability, "_ask", _never_split_on(2306))


@breaks(PROGRESS, seed=5)
def availability_is_asked_without_the_price(patch):
    async def check(account, kind, names, *given, **named):
        priced = await check(account, kind, names, *given, **named)
        replies = await availability._ask(account, kind, tuple(names), (), None) if names else {}
        plain = {n: availability._read(kind, n, replies[n], FIRST_YEAR) for n in names}
        return {name: replace(priced[name], available=plain[name].available) for name in names}

    patch.setattr("console.workflows.jobs.purchases.check", check)


@breaks(PROGRESS, seed=31)
def no_funds_fails_the_row(patch):
    real = Refused.is_about_object.fget
    patch.setattr(Refused, "is_about_object", property(lambda it: it.code == 2104 or real(it)))


# One bad name, and "slow down"


@breaks(PROGRESS, seed=5)
def one_refused_name_sinks_its_batch(patch):
    patch.setattr(availability, "_ask", _never_split_on(2005))


@breaks(PROGRESS, seed=9)
def slow_down_fails_the_row(patch):
    wrap(patch, "says_slow_down", lambda real, response: False)


# Messages


@breaks(MESSAGES, seed=2)
def a_lost_ack_is_judged_by_the_id(patch):
    async def judge_ack(real, evidence):
        response = await evidence.account.ask(keeping.PollRequest())
        is_there = response.queue and response.queue.id == evidence.entry.intent.target
        return Outcome.NOT_APPLIED if is_there else Outcome.APPLIED

    wrap(patch, "judge_ack", judge_ack)


@breaks(MESSAGES, seed=84)
def consoles_take_no_turns_on_the_queue(patch):
    patch.setattr(Account, "queue_turn", lambda account: contextlib.nullcontext())


@breaks(MESSAGES, seed=11)
def a_mention_is_masked_to_the_end(patch):
    def masked_frame(real, data, *echoes):
        return real(re.sub(rb"(an empty <authInfo>).*?(\]\]>)", rb"\1********\2", data), *echoes)

    wrap(patch, "masked_frame", masked_frame)


@breaks(PROGRESS, seed=2)
def a_message_past_the_limits_is_refused(patch):
    def read_reply(real, frame):
        if "<p>" in frame.text:
            parse(frame.text)
        return real(frame)

    wrap(patch, "read_reply", read_reply)


# Secrets


@breaks(SECRETS, seed=1)
def an_escaped_login_is_not_masked(patch):
    wrap(patch, "masked_frame", _unmasked_if(b"&lt;login"))


@breaks(SECRETS, seed=3)
def a_token_is_not_masked(patch):
    wrap(patch, "masked_frame", _unmasked_if(b'name="token"'))


def _unmasked_if(sign):
    return lambda real, data, *echoes: (
        Masked(data.decode(), ()) if sign in data else real(data, *echoes)
    )


def _never_split_on(code):
    async def ask(*given, real=availability._ask, **named):
        replies = await real(*given, **named)
        refusals = [reply for reply in replies.values() if reply.code == code]
        return dict.fromkeys(replies, refusals[0]) if refusals else replies

    return ask
