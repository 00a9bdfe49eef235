"""Long passwords, and a warning when one is 80 days old. None ever expires."""

from console.sandbox.extending import Extension
from console.sandbox.records import DAY
from console.sandbox.state import State
from console.sandbox.wire import Element, Writer, one, stamp, token

URI = "urn:ietf:params:xml:ns:epp:loginSec-1.0"
_LIFETIME, _WARN_BEFORE = 90 * DAY, 10 * DAY
_xml = Writer(URI, "loginSec")


def _password_in(login: Element, tag: str) -> str | None:
    if token(one(login, tag)) != "[LOGIN-SECURITY]":
        return None
    return token(one(login.getparent(), f"extension/loginSec/{tag}"))


def _events(state: State, client_id: str, just_changed: bool) -> list[Element]:
    key = f"password-set/{client_id}"
    if just_changed or not state.setting(key):
        state.set_setting(key, state.now())
    expires = state.setting(key) + _LIFETIME
    if state.now() < expires - _WARN_BEFORE:
        return []
    event = _xml.event("Change it soon", type="password", level="warning", exDate=stamp(expires))
    return [_xml.loginSecData(event)]


EXTENSION = Extension((URI,), password_in=_password_in, login_events=_events)
