"""Stops whatever a test would send beyond loopback, or to this machine's own resolver.

Python runs a file of this name at start, so it also guards the commands that tests start.
"""

import sys

stopped = []


class LeftLoopback(BaseException):
    """No Exception, which the console would catch."""


def _watch(event, arguments):
    if event in ("socket.connect", "socket.sendto") and isinstance(to := arguments[1], tuple):
        is_loopback = to[0] in ("::1", "localhost") or to[0].startswith("127.")
        if not is_loopback or to[1] == 53:
            stopped.append(to)
            raise LeftLoopback(to)


sys.addaudithook(_watch)
