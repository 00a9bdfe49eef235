"""Reading very many domains, at as little cost as can be for those that have not changed."""

import re
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial

from console.epp.domain import Domain, DomainInfo
from console.epp.intent import Intent
from console.epp.masking import Masked, mask
from console.epp.namespaces import Kind
from console.epp.request import Request, new_client_trid
from console.epp.response import Response
from console.epp.sameness import Envelopes, Unchanged
from console.epp.shapes import Shapes
from console.safety.account import Account
from console.safety.noticing import store_readings, store_refusal
from console.session.exchange import Answer
from console.store.objects import Basis, Holding
from console.store.readings import Reading

_PLAIN_NAME = re.compile(r"(?!.*xn--)[a-z0-9-]{1,63}(?:\.[a-z0-9-]{1,63}){1,2}")
_MODEL_LABEL = "a-name-to-replace"
_AHEAD_A_LANE = 60


class ReadingBatch:
    """What it is given waits for `take_writes`: to lose that in a crash costs only a query."""

    def __init__(self, account: Account, job_id: int) -> None:
        self._account = account
        self._job_id = job_id
        self._envelopes, self._shapes = Envelopes(), Shapes()
        self._models: dict[str, Request] = {}  # by ending, on which extensions may depend
        self._has_sets = account.features.has(Kind.NSSET)
        self._bases: dict[str, Basis] = {}
        self._covered = range(0)
        self._looked = 0.0
        self._unchanged: dict[float, list[Basis]] = {}  # by when they were looked up
        self._readings: list[tuple[Reading, float]] = []
        self._refusals: list[tuple[str, Holding, datetime]] = []

    async def read(self, position: int, name: str) -> tuple[Answer, str]:
        """Of a job's row. Also returns the last reading's frame."""
        account = self._account
        if position not in self._covered:
            count = min(_AHEAD_A_LANE * account.profile.lanes, account.store.database.page_rows)
            self._covered, self._looked = range(position, position + count), time.time()
            self._models = {}  # the profile or the greeting may have changed
            self._bases = account.store.objects.bases_in_job(self._job_id, position, count)
        basis, looked = self._bases.get(name) or Basis(), self._looked
        answer = await account.query_by(self._request(name, basis))
        if isinstance(answer.reply, Unchanged):
            self._unchanged.setdefault(looked, []).append(basis)
        elif basis.frame:
            self._envelopes.learn(answer.frame.text, answer.response)
        if answer.was_parsed:
            self._shapes.learn(answer.frame.text, answer.response)
        return answer, basis.frame

    def keep(self, name: str, answer: Answer, holding: Holding) -> None:
        reading = Reading.of(answer.response.require(Domain), name, answer.frame.text, holding)
        self._readings.append((reading, answer.sent))

    def keep_refusal(self, name: str, holding: Holding, asked: datetime) -> None:
        self._refusals.append((name, holding, asked))

    def take_writes(self) -> Callable[[], None]:
        account, unchanged = self._account, self._unchanged
        readings, refusals = self._readings, self._refusals
        self._unchanged, self._readings, self._refusals = {}, [], []

        def write() -> None:
            for looked, bases in unchanged.items():
                account.store.objects.confirm(bases, looked)
            for page in account.store.database.in_pages(readings):
                store_readings(account, Kind.DOMAIN, page, have_waited=True)
            for refusal in refusals:
                store_refusal(account, Kind.DOMAIN, *refusal)

        return write

    def _request(self, name: str, basis: Basis) -> Request:
        account, shortcut = self._account, partial(self._recognise, basis)
        if not _PLAIN_NAME.fullmatch(name):
            return replace(account.build(DomainInfo(name)), is_batched=True, shortcut=shortcut)
        label, _, ending = name.partition(".")
        if (model := self._models.get(ending)) is None:
            model = self._models[ending] = account.build(DomainInfo(f"{_MODEL_LABEL}.{ending}"))
        client_trid = new_client_trid()
        text = model.text.replace(model.client_trid or "", client_trid).replace(_MODEL_LABEL, label)
        intent = Intent(model.intent.verb, Kind.DOMAIN, name)
        masked = mask(text) if model.masked.hidden else Masked(text, ())
        return Request(text, masked, intent, client_trid, True, shortcut)

    def _recognise(
        self, basis: Basis, text: str, echoes: Sequence[str]
    ) -> tuple[Masked, Response] | None:
        same = self._is_settled(basis) and self._envelopes.recognise(basis.frame, text, echoes)
        return same or self._shapes.read(text, echoes)

    def _is_settled(self, basis: Basis) -> bool:
        """The same reply again would call for nothing: no verdict, no transfer query, no set."""
        profile, frame = self._account.profile, basis.frame
        is_ours = basis.is_ours and f"clID>{profile.sponsor_id or profile.client_id}<" in frame
        is_quiet = not (basis.awaits_reading or "pendingTransfer" in frame)
        return is_ours and is_quiet and not self._has_sets
