"""A keyring in memory, which can also be told to fail or to hang."""

import threading

from keyring.backend import KeyringBackend
from keyring.errors import KeyringLocked


class MemoryKeyring(KeyringBackend):
    priority = 0.1

    def __init__(self):
        super().__init__()
        self.entries = {}
        self.fails = False
        self.answering = threading.Event()
        self.answering.set()

    def _open(self):
        self.answering.wait()
        if self.fails:
            raise KeyringLocked
        return self.entries

    def get_password(self, service, username):
        return self._open().get((service, username))

    def set_password(self, service, username, password):
        self._open()[service, username] = password

    def delete_password(self, service, username):
        del self._open()[service, username]
