"""The published schemas and frames, where EPP_CONFORMANCE names them."""

import functools
import os
from pathlib import Path

import pytest
from lxml import etree

FOLDER = Path(os.environ["EPP_CONFORMANCE"]) if os.environ.get("EPP_CONFORMANCE") else None
NATIONAL = FOLDER.parent / "national" if FOLDER else None
needs_conformance = pytest.mark.skipif(FOLDER is None, reason="EPP_CONFORMANCE is not set")


@functools.cache
def published_schema(registry=""):
    folder = NATIONAL / "xsd" / registry if registry else FOLDER / "xsd"
    return etree.XMLSchema(file=str(folder / "all.xsd"))


def example_command(name):
    return (FOLDER / "frames" / "commands" / "specs" / f"{name}.xml").read_bytes()


def example_reply(name):
    return FOLDER / "frames" / "replies" / "specs" / f"{name}.xml"


def shape(element):
    """What makes two frames equal as XML: not prefixes, white space or schemaLocation."""
    attributes = {key: value for key, value in element.items() if "schemaLocation" not in key}
    children = [shape(child) for child in element if isinstance(child.tag, str)]
    return element.tag, attributes, " ".join((element.text or "").split()), children


def assert_builds_example(name, build):
    """`build` takes the example's clTRID, and returns the root of the console's own frame."""
    example = etree.fromstring(example_command(name))
    assert shape(build((example.findtext(".//{*}clTRID") or "").strip())) == shape(example)


@functools.cache
def recorded():
    return sorted((FOLDER / "frames" / "replies").rglob("*.xml"))
