"""Secrets: in the system's keyring, or else in memory for this run. Never in a file of ours."""

import asyncio
import concurrent.futures
import contextlib
import threading
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from console.errors import ConsoleError
from console.i18n import tr
from console.store import file_locks

if TYPE_CHECKING:
    from keyring.backend import KeyringBackend

T = TypeVar("T")

SERVICE = "epp-console"
# These keep nothing, or keep it in a plain file.
_UNFIT_BACKENDS = ("keyring.backends.fail", "keyring.backends.null", "keyrings.alt")
_UNLOCK = tr("Check that it is unlocked and lets the console in.")


class KeyringUnavailable(Exception):
    """The keyring is locked, does not answer, or refuses."""


class NoKeyring(KeyringUnavailable):
    pass


class Secrets:
    def __init__(
        self,
        patience: float = 60,
        lock_file: Path | None = None,
        tell: Callable[[ConsoleError], None] = lambda problem: None,
    ) -> None:
        self._lock_file = lock_file
        self._tell = tell
        self._told: set[str] = set()  # since the keyring last took a secret
        self._patience = patience  # long enough to answer the keyring's own prompt to unlock it
        self._memory: dict[str, str] = {}
        self._turn = threading.Lock()  # back ends are not made for threads
        self._blocking = threading.Lock()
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
        try:
            return await self._ask(lambda backend: backend.get_password(SERVICE, key))
        except NoKeyring:
            pass
        except KeyringUnavailable:
            self._tell_once(tr("The keyring refused to give out {what}.", what=_what(key)), _UNLOCK)
        return None

    def get_blocking(self, key: str) -> str | None:
        """For a caller that cannot await. It asks the keyring once, even if that refuses."""
        with self._blocking:
            if key not in self._memory:
                found = None
                with contextlib.suppress(KeyringUnavailable, TimeoutError):
                    asked = self._start(lambda backend: backend.get_password(SERVICE, key))
                    found = asked.result(self._patience)
                self._memory[key] = found or ""
        return self._memory.get(key) or None

    def hold(self, key: str, secret: str) -> None:
        """For this run only."""
        self._memory[key] = secret

    async def keep(self, key: str, secret: str) -> bool:
        """Returns whether the keyring took it. If not, it lasts for this run only."""

        def write(backend: "KeyringBackend") -> None:
            with self._writing():
                backend.set_password(SERVICE, key, secret)
                if backend.get_password(SERVICE, key) != secret:
                    raise KeyringUnavailable

        try:
            await self._ask(write)
        except KeyringUnavailable as why:
            self.hold(key, secret)
            if isinstance(why, NoKeyring):
                text = tr("There is no keyring to keep {what}, so it lasts for this run only.")
                self._tell_once(text.format(what=_what(key)))
            else:
                text = tr("The keyring refused {what}, so it lasts for this run only.")
                self._tell_once(text.format(what=_what(key)), _UNLOCK)
            return False
        self._told.clear()
        self._memory.pop(key, None)
        return True

    async def forget(self, key: str) -> None:
        def delete(backend: "KeyringBackend") -> None:
            with self._writing():
                backend.delete_password(SERVICE, key)

        self._memory.pop(key, None)
        with contextlib.suppress(KeyringUnavailable):
            await self._ask(delete)

    def _writing(self) -> contextlib.AbstractContextManager[object]:
        """Windows's back end moves every write through one slot, which all processes share."""
        if self._lock_file is None:
            return contextlib.nullcontext()
        return contextlib.closing(file_locks.take(self._lock_file, self._patience))

    def _tell_once(self, text: str, advice: str = "") -> None:
        if text not in self._told:
            self._told.add(text)
            self._tell(ConsoleError(text, advice))

    async def _ask(self, question: Callable[["KeyringBackend"], T]) -> T:
        answer = self._start(question)
        try:
            return await asyncio.wait_for(asyncio.wrap_future(answer), self._patience)
        except TimeoutError:
            self._stuck = answer
            raise KeyringUnavailable from None

    def _start(self, question: Callable[["KeyringBackend"], T]) -> concurrent.futures.Future[T]:
        """On a daemon thread: a locked keyring can block for ever, and must not block quitting."""
        if self._stuck and not self._stuck.done():
            raise KeyringUnavailable
        answer: concurrent.futures.Future[T] = concurrent.futures.Future()
        answer.set_running_or_notify_cancel()

        def work() -> None:
            try:
                with self._turn:
                    answer.set_result(question(_backend()))
            except NoKeyring as error:
                answer.set_exception(error)
            except Exception:  # each back end has errors of its own
                answer.set_exception(KeyringUnavailable())

        threading.Thread(target=work, name="keyring", daemon=True).start()
        return answer


def _what(key: str) -> str:
    if key.endswith("passphrase"):
        return tr("the passphrase")
    return tr("the password") if key.endswith("password") else tr("a transfer code or token")


def _backend() -> "KeyringBackend":
    import keyring

    chosen = keyring.get_keyring()
    candidates: list[KeyringBackend] = getattr(chosen, "backends", [chosen])
    for backend in candidates:
        if not type(backend).__module__.startswith(_UNFIT_BACKENDS):
            return backend
    raise NoKeyring
