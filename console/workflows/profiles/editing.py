"""Saving and removing profiles, and filling them in from a registry's description."""

from typing import Any

from console.epp.extending import extension_settings
from console.epp.validation import load_schemas
from console.registries.catalogue import catalogue
from console.safety.keeping import code_key
from console.safety.verdicts import sent_code_key
from console.store.listing import Listing
from console.store.profiles import Profile, check_profile, settings_of, with_settings
from console.workflows.jobs.planning import remove_job
from console.workflows.profiles import practice
from console.workflows.profiles.connecting import NEXT_PASSWORD, PASSPHRASE, PASSWORD
from console.workflows.workspace import Workspace


def with_registry(profile: Profile, key: str) -> Profile:
    """With its description's settings in place of those that the former one filled in."""
    blank = all_settings(Profile("", "", ""))
    former, chosen = (catalogue().find(name) for name in (profile.registry, key))
    undone = {name: blank[name] for name in (former.profile if former else ()) if name in blank}
    return with_settings(profile, {**undone, **(chosen.profile if chosen else {}), "registry": key})


def all_settings(profile: Profile) -> dict[str, Any]:
    """With the defaults of those that extensions own."""
    own = settings_of(profile)
    return own | {setting.key: setting.of(own) for setting in extension_settings()}


def check_settings(profile: Profile) -> None:
    check_profile(profile)
    for setting in extension_settings():
        setting.check(setting.of(profile.extension_settings))


async def save_profile(workspace: Workspace, profile: Profile) -> None:
    check_settings(profile)
    if profile.schema_files:
        load_schemas.cache_clear()
        load_schemas(profile.schema_files)
    workspace.profiles.save(profile)
    workspace.account(profile).profile = profile
    workspace.listener.changed()


async def remove_profile(workspace: Workspace, profile: Profile) -> None:
    """With its portfolio, inbox, journal and secrets."""
    account = workspace.account(profile)
    await account.disconnect()
    names = [PASSWORD, PASSPHRASE, NEXT_PASSWORD]
    names += [sent_code_key(entry.id) for entry in account.unknown_outcomes()]
    keys = list(map(profile.secret_key, names))
    inbox = account.store.inbox.rows(Listing(view="everything"))
    keys += [code_key(account, message) for message in inbox if message.has_code]
    for job in account.store.jobs.all():
        await remove_job(account, job.id)
    for key in keys:
        await workspace.secrets.forget(key)
    workspace.profiles.remove(profile)
    workspace.drop_account(profile)
    workspace.listener.changed()


async def reset_practice(workspace: Workspace, profile: Profile) -> Profile:
    """The registry as on its first day, and a profile that remembers nothing of the old one."""
    await remove_profile(workspace, profile)
    await practice.consult(workspace, lambda controls: controls.reset())
    return await practice.practice_profile(workspace)
