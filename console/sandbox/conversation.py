"""One client's session: a document in, a document out."""

import hmac
import logging
import secrets

from lxml import etree

from console.epp.validation import load_schemas
from console.sandbox import draft2001
from console.sandbox.call import Call, Options
from console.sandbox.deadlines import catch_up
from console.sandbox.dispatch import run_flow
from console.sandbox.extending import national, practised
from console.sandbox.review import run_or_hold
from console.sandbox.state import State
from console.sandbox.wire import (
    EPP,
    EPP_URI,
    OBJECT_URIS,
    Element,
    Outcome,
    Refusal,
    attribute,
    every,
    local_name,
    namespace,
    one,
    response,
    stamp,
    token,
)

SERVER_NAME = "EPP Console practice registry"
_LOGIN_TRIES = 3
_PARSER = etree.XMLParser(
    resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
)


class Conversation:
    def __init__(self, state: State, options: Options) -> None:
        self.is_over = False
        self._state = state
        self._options = options
        self._client_id: str | None = None
        self._services: frozenset[str] = frozenset()
        self._failed_logins = 0
        self._kinds = {OBJECT_URIS[kind]: kind for kind in options.kinds}
        every_uri = () if options.draft_2001 else (uri for item in practised() for uri in item.uris)
        self._offered = [uri for uri in every_uri if uri not in options.without]
        self._national = national(options)
        self._memory: list[str] = []
        if self._national and self._national.has_own_objects:
            self._kinds, self._offered = {}, []
        if self._national:
            self._offered = [
                *(uri for uri in self._offered if "secDNS" in uri),
                *self._national.uris,
            ]

    def greet(self) -> bytes:
        return self._as_bytes(self._greeting())

    def answer(self, document: bytes) -> bytes:
        client_trid, server_trid = None, f"PR-{secrets.token_hex(8)}"
        try:
            root = _parse(document)
            client_trid = _client_trid(root)
            root = self._understood(root)
            if local_name(root[0]) == "hello":
                return self.greet()
            with self._state.transaction():
                outcome = self._run(root[0], client_trid, server_trid)
        except Refusal as refusal:
            outcome = Outcome.of(refusal)
        except Exception:
            logging.getLogger(__name__).exception("The practice registry failed on a command")
            outcome = Outcome(2400)
        return self._as_bytes(response(outcome, client_trid, server_trid), outcome.roid)

    def _as_bytes(self, root: Element, new_roid: str | None = None) -> bytes:
        spoken = draft2001.to_draft(root, new_roid) if self._options.draft_2001 else root
        return etree.tostring(spoken, encoding="UTF-8", xml_declaration=True)

    def _greeting(self) -> Element:
        as_objects = [
            uri for item in practised() for uri in item.as_objects if uri in self._offered
        ]
        as_objects += self._national.as_objects if self._national else ()
        others = [EPP.extURI(uri) for uri in self._offered if uri not in as_objects]
        extensions = EPP.svcExtension(*others) if others else None
        statement = EPP.statement(
            EPP.purpose(EPP.admin(), EPP.prov()),
            EPP.recipient(
                EPP.public() if self._national and self._national.publishes else EPP.ours()
            ),
            EPP.retention(EPP.stated()),
        )
        return EPP.epp(
            EPP.greeting(
                EPP.svID(SERVER_NAME),
                EPP.svDate(stamp(self._state.now())),
                EPP.svcMenu(
                    EPP.version("1.0"),
                    EPP.lang("en"),
                    *map(EPP.objURI, (*self._kinds, *as_objects)),
                    extensions,
                ),
                EPP.dcp(EPP.access(EPP.all()), statement),
            )
        )

    def _understood(self, root: Element) -> Element:
        """The command in today's EPP, if it is valid and asks only for what is offered."""
        uri = draft2001.EPP_URI if self._options.draft_2001 else EPP_URI
        if root.tag != f"{{{uri}}}epp":
            raise Refusal(2001, f"The root is not <epp> in {uri}")
        modern = draft2001.from_draft(root) if self._options.draft_2001 else root
        for verb in modern.findall(f"{{{EPP_URI}}}command/*")[:1]:
            if any(namespace(part) not in (EPP_URI, *self._kinds, *self._offered) for part in verb):
                raise Refusal(2307, "The greeting lists the objects that are offered")
        for version in every(modern, "command/login/options/version"):
            if token(version) != "1.0":
                raise Refusal(2100, "Only version 1.0 is spoken", version)
        allowed = [*(self._services if self._client_id else self._offered)]
        allowed += self._national.unannounced if self._national else ()
        for part in (*every(modern, "command/extension/*"), *every(modern, "extension/*")):
            if namespace(part) not in allowed:
                raise Refusal(2103, f"This session does not have the extension {namespace(part)}")
        schemas = load_schemas()  # which has no national ones
        if faults := schemas.faults_in(root) if self._national else schemas.all_faults_in(root):
            raise Refusal(2001, f"Line {faults[0].line}: {' '.join(faults[0].message.split())}")
        return modern

    def _run(self, command: Element, client_trid: str | None, server_trid: str) -> Outcome:
        is_extended = local_name(command) == "extension"
        command = command[0] if is_extended else command
        bare = self._national.bare if self._national and is_extended else None
        if local_name(command) != "command" and not bare:
            raise Refusal(2000, "A client sends <command> or <hello>")
        verb = command[0]
        name, now = local_name(verb), self._state.now()
        if name == "login":
            return self._log_in(verb)
        if self._client_id is None:
            raise Refusal(2002, "Not logged in")
        if name == "logout":
            self.is_over = True
            return Outcome(1500)
        catch_up(self._state, now)
        if name == "poll":
            return self._poll(verb, self._client_id)
        ids = (client_trid, server_trid)
        body = verb if bare else verb[0]
        call = Call(self._state, self._options, self._client_id, now, body, *ids, self._services)
        if bare:
            return bare(call, self._memory)
        if namespace(body) not in self._services and not is_extended:
            raise Refusal(2307, "The login did not ask for this service")
        is_national = self._national is not None and namespace(body) in self._national.uris
        if local_name(body) != name and not is_national:
            raise Refusal(2001, f"<{name}> holds <{local_name(body)}>")
        return self._national.around(call, run_flow) if self._national else run_or_hold(call)

    def _log_in(self, login: Element) -> Outcome:
        if self._client_id:
            raise Refusal(2002, "Logged in already")
        if one(login, "clID") is None:
            raise Refusal(2003, "A login needs credentials")
        if token(language := one(login, "options/lang")) != "en":
            raise Refusal(2102, "Only English is spoken", language)
        for service in every(login, "svcs/objURI"):
            if token(service) not in (*self._kinds, *self._offered):
                raise Refusal(2307, "This service is not offered", service)
        client_id, password = token(one(login, "clID")), _password_in(login, "pw")
        expected = self._state.accounts().get(client_id, "")
        if not password or not hmac.compare_digest(password.encode(), expected.encode()):
            self._failed_logins += 1
            self.is_over = self._failed_logins >= _LOGIN_TRIES
            raise Refusal(2501 if self.is_over else 2200, "Wrong client ID or password")
        if new_password := _password_in(login, "newPW"):
            self._state.set_password(client_id, new_password)
        self._client_id = client_id
        # Unknown extensions are let pass: some clients ask every registry for the same ones.
        asked = (*every(login, "svcs/objURI"), *every(login, "svcs/svcExtension/extURI"))
        self._services = frozenset(map(token, asked)) & {*self._kinds, *self._offered}
        outcome = Outcome()
        for extension in practised():
            events = extension.login_events(self._state, client_id, bool(new_password))
            if not self._services.isdisjoint(extension.uris):
                outcome.extensions += events
        return outcome

    def _poll(self, poll: Element, client_id: str) -> Outcome:
        if attribute(poll, "op") == "ack":
            return self._acknowledge(attribute(poll, "msgID"), client_id)
        if (message := self._state.first_message(client_id)) is None:
            return Outcome(1300)
        queue = EPP.msgQ(
            EPP.qDate(stamp(message.queued)),
            EPP.msg(message.text),
            count=str(self._state.count_messages(client_id)),
            id=str(message.id),
        )
        outcome = Outcome(1301, queue=queue)
        if self._national and self._national.has_own_objects and message.data:
            queue[1].text = None
            queue[1].append(etree.fromstring(message.data))
            return outcome
        for text in filter(None, (message.data, *message.extensions)):
            part = etree.fromstring(text)
            if namespace(part) not in self._services:  # RFC 9038
                reason = EPP.reason(f"{namespace(part)} not in login services")
                outcome.details.append(EPP.extValue(EPP.value(part), reason))
            elif text == message.data:
                outcome.data = part
            else:
                outcome.extensions.append(part)
        return outcome

    def _acknowledge(self, message_id: str, client_id: str) -> Outcome:
        if not message_id:
            raise Refusal(2003, "An ack needs the message's id")
        if not self._state.drop_message(client_id, message_id):
            raise Refusal(2303, "There is no such message")
        left = self._state.count_messages(client_id)
        return Outcome(queue=EPP.msgQ(count=str(left), id=message_id) if left else None)


def _password_in(login: Element, tag: str) -> str:
    elsewhere = (extension.password_in(login, tag) for extension in practised())
    return next(filter(None, elsewhere), token(one(login, tag)))


def _parse(document: bytes) -> Element:
    try:
        root = etree.fromstring(document.strip(b" \t\r\n"), _PARSER)
    except etree.XMLSyntaxError as error:
        # Not the parser's own words: they can quote a password.
        raise Refusal(2001, f"The XML is not well-formed on line {error.lineno}") from None
    if root.getroottree().docinfo.doctype:
        raise Refusal(2001, "A DOCTYPE is not allowed")
    return root


def _client_trid(root: Element) -> str | None:
    client_trid = token(next(root.iter("{*}clTRID"), None))
    return client_trid if 3 <= len(client_trid) <= 64 else None
