"""A described registry without a server."""

from lxml import etree

from console.epp.greeting import Greeting
from console.epp.national.registry import Registry
from console.epp.request import build_request
from console.registries.catalogue import catalogue


def greeting_with(*uris, server="Test"):
    return Greeting(server, None, ("1.0",), ("en",), (), uris, None)


def live(key):
    """At a server that offers all that the description names."""
    uris = (uris[0] for uris in catalogue().find(key).namespaces.values())
    return Registry.of(key, greeting_with(*uris))


def built(key, command):
    return etree.fromstring(build_request(command, registry=live(key)).text.encode())
