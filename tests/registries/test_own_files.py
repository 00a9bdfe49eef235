"""A user's own description, which adds a registry or corrects one."""

import re
from pathlib import Path

import pytest

from console.cli.arguments import parse_arguments
from console.cli.commands import profile as profile_command
from console.epp.masking import mask
from console.epp.national.commands import OwnCommand
from console.errors import InputError
from console.registries.catalogue import catalogue, read_afresh
from tests.support.national import built, live

MANUAL = Path(__file__).parents[2] / "docs" / "descriptions.md"
ADD = ("profile", "add", "ote", "--host", "localhost", "--client-id", "practice")


@pytest.fixture
def write(home):
    def write_file(name, text, encoding="utf-8"):
        (home / "registries").mkdir(parents=True, exist_ok=True)
        (home / "registries" / name).write_bytes(text.encode(encoding))
        return read_afresh(home)

    return write_file


def manuals_example(number):
    return re.findall(r"```toml\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[number]


@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")],
)
def test_the_manuals_example_works_however_it_was_saved(write, encoding, line_end):
    assert (
        write("Example.TOML", manuals_example(0).replace("\n", line_end), encoding).faults() == []
    )
    registry = live("example")
    frame = built(
        "example", OwnCommand(registry, registry.commands["push"], "a.example", {"to": ["R-2"]})
    )
    assert frame.findtext(".//{urn:example:registry-1.0}push/{*}to") == "R-2"
    text = '<a xmlns="urn:example:registry-1.2"><handover>sesame-1234</handover></a>'
    assert mask(text).secrets == ("sesame-1234",)


def test_a_correction_keeps_the_rest(write):
    write("uk.toml", manuals_example(1))
    fields = live("uk").fields("contact", "create")
    assert [field.key for field in fields] == [
        "trading_name",
        "legal_form",
        "charity_number",
        "company_number",
    ]
    assert list(fields[1].choices)[::17] == ["IND", "CIC"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name = Odd", "uk.toml is not TOML: Invalid value (at line 1"),
        (
            "[contact.fields.x]\nlable = 'X'",
            "at “contact.fields.x.lable”: the format has no such key; is “label” meant?",
        ),
        (
            "[contact.fields.x]\npath = 'nom:x'",
            "at “contact.fields.x.path”: [namespaces] has no prefix “nom”",
        ),
        ("[contact.fields.x]\npath = 'a b'", "“a b” is no step of a path"),
        (
            "[contact.fields.x]\nkind = 'colour'",
            "at “contact.fields.x.kind”: it must be one of text, choice",
        ),
        ("[contact.fields.x]\nmost = '2'", "at “contact.fields.x.most”: it must be a whole number"),
        (
            "[contact.fields.x]\npattern = '('",
            "at “contact.fields.x.pattern”: it is no regular expression",
        ),
        ("[contact.fields.x]\nwhen.y = true", "at “contact.fields.x.when”: “y” is not among"),
        ("[contact]\nnew_id = { pattern = '(', says = 'No.' }", "at “contact.new_id.pattern”"),
        ("[commands.x]\nlabel = 'X'", "at “commands.x.does”: it is missing"),
        (
            "[commands.x]\nlabel = 'X'\ndoes = 'ask'\nname = 'name'\n"
            "at = '/command/delete/domain:delete'",
            "nothing tells this command from the standard one",
        ),
        (
            "[replies.refusal]\nsentence = '{why}'",
            "at “replies.refusal.sentence”: “why” is not among",
        ),
        ("[absent.renew]\nsays = 'No.'\ninstead = 'x'", "at “absent.renew.instead”"),
        ("domain.periods = ['a year']", "at “domain.periods”"),
        ("profile.host = 'epp.example'", "at “profile.host”: the format has no such key"),
        ("contact = 3", "at “contact”: it must be a table"),
        ("# " + "x" * 1024 * 1024, "uk.toml is larger than 1 MiB"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_file_is_named_with_its_key(write, text, words):
    (fault,) = write("uk.toml", text).faults()
    assert "uk.toml" in fault.message and words in fault.message
    assert catalogue().find("uk").name == "Nominet (.uk)"  # which still reads its replies


def test_no_login_goes_by_a_faulty_file_and_a_mended_one_needs_no_restart(
    write, start_practice, save_profile, start_window
):
    save_profile(practice := start_practice(registry="uk"))
    write("uk.toml", "[commands.release]\ndoes = 'gives-away'")
    user = start_window()
    while user.dialog:
        user.sees("In uk.toml, at “commands.release.does”")
        user.press("Escape")
    assert not practice.sent("<login>")
    write("uk.toml", "[commands.release]\nlabel = 'Push'")
    user.menu("Registry", "Connect")
    user.go("Registry")
    user.sees("Connected", "Your own file uk.toml")


@pytest.mark.parametrize(
    ("preset", "key"),
    [
        *(("Nominet (.uk)", "uk"), ("eurid", "eu"), ("Internet", "nz"), ("verisign", "verisign")),
        *(
            ("Identity Digital", "identity-digital"),
            (".CO Reg", "co"),
            ("nic.at", "at"),
            (".nu", "se"),
        ),
        *(("ca", "ca"), ("standard", "standard")),
    ],
)
def test_presets_go_by_any_part_of_their_names(workspace, run, preset, key):
    run(profile_command.run(parse_arguments([*ADD, "--preset", preset])))
    assert workspace.profiles.named("ote").registry == key


def test_the_command_line_tells_of_a_faulty_file(write, cli):
    write("odd.toml", "endings = ['odd']")
    done = cli(*ADD, "--preset", "odd")
    assert done.returncode == 2 and "In odd.toml, at “name”: it is missing." in done.stderr


OWN = 'name = "Own"\n[namespaces]\nown = "urn:own:x-1.0"\n'


def test_a_field_that_is_called_secret_is_masked(write):
    reply = '[replies.r]\nat = "own:r"\nfields.a = { path = "ref | @tag", kind = "secret" }'
    write("own.toml", OWN + reply)
    frame = '<r xmlns="urn:own:x-1.0" tag="sesame-1"><ref>sesame-2</ref></r>'
    assert mask(frame).secrets == ("sesame-1", "sesame-2")


def test_no_file_owns_a_standard_namespace(write):
    signing = "urn:ietf:params:xml:ns:secDNS-1.1"
    assert write("own.toml", f'{OWN}dnssec = "{signing}"').suggested_by([signing], "") is None


def test_a_faulty_file_stops_the_login_at_the_registry_that_it_is_for(write, practice, log_in):
    write("own.toml", f"{OWN}[comands]")
    log_in(practice)
    offer = "<svcExtension><extURI>urn:own:x-1.0</extURI>"
    practice.rewrite = lambda reply: reply.replace("<svcExtension>", offer)
    with pytest.raises(InputError, match="comands"):
        log_in(practice, name="Second")


@pytest.mark.parametrize(
    ("text", "key"),
    [
        ('[replies.r]\nat = "own:r"\nholds = "."', "replies.r.holds"),
        ('[replies.r]\nat = "own:r"\nfields.a = { kind = "domain", fields.b = "b" }', "a.kind"),
        ('[domain]\ninfo_marks = ["own:*"]', "domain.info_marks"),
        ('odd = "http://own.example/a%zz[1]"', "namespaces.odd"),
        ('[replaces]\ndomain = "none"', "replaces"),
    ],
)
def test_what_could_not_be_carried_out_is_a_fault(write, text, key):
    assert f"{key}”" in str(write("own.toml", OWN + text).faults()[0])
