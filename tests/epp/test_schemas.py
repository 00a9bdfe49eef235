"""Our schemas give the same verdicts as the published ones."""

import copy
import random

from lxml import etree

from console.epp.namespaces import split_tag
from console.epp.validation import load_schemas
from console.paths import bundled
from tests.support.conformance import FOLDER, needs_conformance, published_schema

VALUES = (
    *("", "0", "1", "2", "-1", "99", "100", "256", "65536", "1000", "2309", "1.0", "1.505", "true"),
    *("x" * length for length in (1, 2, 3, 5, 6, 16, 17, 32, 33, 45, 46, 64, 65, 255, 256, 1001)),
    *(
        "y",
        "m",
        "v6",
        "int",
        "ok",
        "linked",
        "pending",
        "admin",
        "en",
        "USD",
        "AB12",
        "A_1-B",
        "P1D",
    ),
    *("2030-01-01", "2030-01-01T00:00:00Z", "+1.5550100", "create", "custom", "before", "NS"),
)


def covered_frames():
    ours = {
        etree.parse(path).getroot().get("targetNamespace")
        for path in bundled("schemas").glob("*.xsd")
    }
    published = {
        etree.parse(path).getroot().get("targetNamespace") for path in (FOLDER / "xsd").iterdir()
    }
    for path in sorted((FOLDER / "frames").rglob("*.xml")):
        root = etree.parse(path, etree.XMLParser(remove_comments=True)).getroot()
        if {split_tag(element.tag)[0] for element in root.iter("*")} <= ours & published:
            yield path, root


def mutate(root, dice):
    element = dice.choice(list(root.iter("*"))[1:])
    parent, move = element.getparent(), dice.randrange(7)
    if move == 0:
        parent.remove(element)
    elif move == 1:
        for _ in range(dice.choice((1, 1, 2, 3, 7, 11))):
            element.addnext(copy.deepcopy(element))
    elif move == 2:
        parent.insert(dice.randrange(len(parent)), element)
    elif move == 3 and element.attrib:
        del element.attrib[dice.choice(element.keys())]
    elif move == 4 and element.attrib:
        element.set(dice.choice(element.keys()), dice.choice(VALUES))
    elif move == 5:
        element.set(dice.choice(("lang", "type", "x", "roid")), dice.choice(VALUES))
    else:
        element.text = dice.choice(VALUES)


@needs_conformance
def test_both_agree_on_the_frames_and_on_mutations_of_them():
    dice, verdicts = random.Random(5730), []
    for path, original in covered_frames():
        for attempt in range(40):
            root = copy.deepcopy(original)
            if attempt:
                mutate(root, dice)
            theirs = published_schema().validate(root)
            faults = load_schemas().all_faults_in(root)
            assert theirs == (not faults), (path.name, faults, published_schema().error_log)
            verdicts.append(theirs)
    assert min(verdicts.count(True), verdicts.count(False)) > 1000


def test_a_fault_has_its_line_and_a_foreign_vocabulary_is_none():
    text = (
        '<epp xmlns="urn:ietf:params:xml:ns:epp-1.0">\n<command>\n<poll op="peek"/>\n'
        '<extension><x xmlns="urn:example:x"/></extension></command></epp>'
    )
    wrong, unknown = load_schemas().faults(text)
    assert (wrong.line, wrong.lacks_schema, "'peek'" in wrong.message) == (3, False, True)
    assert unknown.lacks_schema
