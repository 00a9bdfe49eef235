import json
from dataclasses import replace

import pytest

from console.errors import InputError
from console.store.profiles import Profile, with_settings
from console.workflows.profiles.editing import all_settings
from console.workflows.profiles.sharing import export_profile, profile_text, read_profile

PROFILE = Profile(
    "Büro",
    "epp.registry.example",
    "reg-1",
    rate=2.5,
    skipped_services=("urn:example",),
)


@pytest.fixture
def file(tmp_path):
    return tmp_path / "shared.json"


def changed(**settings):
    content = json.loads(profile_text(PROFILE))
    content["profile"] |= settings
    return json.dumps(content, ensure_ascii=False)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_setting_comes_back_under_a_new_id(file, encoding):
    file.write_text(f"{changed()}\r\n", encoding)
    shared = read_profile(file)
    assert shared.profile.id != PROFILE.id
    assert all_settings(replace(shared.profile, id=PROFILE.id)) == all_settings(PROFILE)
    assert not shared.warnings and not shared.missing_files


def test_a_file_cannot_claim_anothers_secrets_or_start_acknowledging(file):
    assert "acknowledge" not in profile_text(replace(PROFILE, auto_acknowledge=True))
    file.write_text(changed(id=PROFILE.id, auto_acknowledge=True, practice=True), "utf-8")
    profile = read_profile(file).profile
    assert profile.id != PROFILE.id and not profile.auto_acknowledge and not profile.practice


def test_files_are_named_without_their_folders_and_looked_for_beside_it(file, tmp_path):
    paths = {"ca_file": "/srv/private/ca.pem", "key_file": r"C:\private\our.key"}
    file.write_text(profile_text(replace(PROFILE, **paths, schema_files=("/private/own.xsd",))))
    (tmp_path / "ca.pem").touch()
    shared = read_profile(file)
    assert "private" not in file.read_text()
    assert shared.profile.ca_file == str(tmp_path / "ca.pem")
    assert shared.missing_files == {"key_file": "our.key"} and "own.xsd" in shared.warnings[0]


def test_an_export_goes_through_a_link(file, tmp_path):
    (link := tmp_path / "link.json").symlink_to(file)
    export_profile(PROFILE, link)
    assert link.is_symlink() and read_profile(file).profile.name == PROFILE.name


def test_templates_stay_behind():
    template = ("Own", "<k:password xmlns:k='urn:k'>hunter22</k:password>")
    assert "hunter22" not in profile_text(with_settings(PROFILE, {"xml_templates": (template,)}))


def test_an_unknown_setting_is_named(file):
    file.write_text(changed(raet=3), "utf-8")
    assert "raet" in read_profile(file).warnings[0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b'{\n"a": 1,}', "not JSON: the fault is at line 2, character"),
        (b'{"a": 1', "its end is missing"),
        (b"1" * 5000, "far too long"),
        (changed().replace('"version": 1', '"version": "1"').encode(), '“version” is "1". .*whole'),
        (changed().replace('"version": 1', '"version": 1.0').encode(), "“version” is 1.0. .*whole"),
        (changed().replace('"version": 1', '"version": true').encode(), "“version” is true"),
        (b'{"format": "epp-console-profile", "version": 1}', "has no “profile”"),
        (changed(ip_version=4.0).encode(), "“ip_version” is 4.0. It must be one of 0, 4, 6"),
        (b"[" * 100_000, "not JSON"),
        (b" " * 2_000_000, "over 1 MiB"),
        (b"[1]", "not a profile"),
        (changed().encode("cp1252"), "not UTF-8"),
        (changed().replace('"version": 1', '"version": 2').encode(), "newer"),
        (changed(host=None).encode(), "“host”"),
        (changed(name="a\tb").encode(), "a tab"),
        (changed(port="700").encode(), "“port”"),
        (changed(read_only="no").encode(), "“read_only”"),
        (changed(environment="prod").encode(), "“environment”"),
        (changed(extra_services=[1]).encode(), "“extra_services”"),
        (changed(fee_version="9").encode(), "“fee_version”"),
        (changed(rate=float("nan")).encode(), "The rate runs"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_with_the_cause(file, content, cause):
    file.write_bytes(content)
    with pytest.raises(InputError, match=cause):
        read_profile(file)
