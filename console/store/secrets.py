"""Secrets: in the system's keyring, or else in memory for this run. Never in a file of ours."""

import asyncio
import concurrent.futures
import contextlib
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from keyring.backend import KeyringBackend

T = TypeVar("T")

SERVICE = "epp-console"
# These keep nothing, or keep it in a plain file.
_UNFIT_BACKENDS = ("keyring.backends.fail", "keyring.backends.null", "keyrings.alt")


class KeyringUnavailable(Exception):
    pass


class Secrets:
    def __init__(self, patience: float = 60) -> None:
        self._patience = patience  # long enough to answer the keyring's own prompt to unlock it
        self._memory: dict[str, str] = {}
        self._turn = threading.Lock()  # Windows's back end loses writes that overlap
        self._stuck: concurrent.futures.Future[Any] | None = None

    async def has_keyring(self) -> bool:
        return await self.keyring_name() is not None

    async def keyring_name(self) -> str | None:
        with contextlib.suppress(KeyringUnavailable):
            return await self._ask(lambda backend: type(backend).__module__.rpartition(".")[2])
        return None

    async def get(self, key: str) -> str | None:
        if key in self._memory:
            return self._memory[key]
        with contextlib.suppress(KeyringUnavailable):
            return await self._ask(lambda backend: backend.get_password(SERVICE, key))
        return None

    def hold(self, key: str, secret: str) -> None:
        """For this run only."""
        self._memory[key] = secret

    async def keep(self, key: str, secret: str) -> bool:
        """Returns whether the keyring took it. If not, it lasts for this run only."""
        try:
            await self._ask(lambda backend: backend.set_password(SERVICE, key, secret))
        except KeyringUnavailable:
            self.hold(key, secret)
            return False
        self._memory.pop(key, None)
        return True

    async def forget(self, key: str) -> None:
        self._memory.pop(key, None)
        with contextlib.suppress(KeyringUnavailable):
            await self._ask(lambda backend: backend.delete_password(SERVICE, key))

    async def _ask(self, question: Callable[["KeyringBackend"], T]) -> T:
        """On a daemon thread: a locked keyring can block for ever, and must not block quitting."""
        if self._stuck and not self._stuck.done():
            raise KeyringUnavailable
        answer: concurrent.futures.Future[T] = concurrent.futures.Future()
        answer.set_running_or_notify_cancel()

        def work() -> None:
            try:
                with self._turn:
                    answer.set_result(question(_backend()))
            except Exception:  # each back end has errors of its own
                answer.set_exception(KeyringUnavailable())

        threading.Thread(target=work, name="keyring", daemon=True).start()
        try:
            return await asyncio.wait_for(asyncio.wrap_future(answer), self._patience)
        except TimeoutError:
            self._stuck = answer
            raise KeyringUnavailable from None


def _backend() -> "KeyringBackend":
    import keyring

    chosen = keyring.get_keyring()
    candidates: list[KeyringBackend] = getattr(chosen, "backends", [chosen])
    for backend in candidates:
        if not type(backend).__module__.startswith(_UNFIT_BACKENDS):
            return backend
    raise KeyringUnavailable
