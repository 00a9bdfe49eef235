"""Saving and removing profiles, and the presets that fill them in."""

import tomllib
from dataclasses import replace
from typing import Any

from console.epp.validation import load_schemas
from console.paths import bundled
from console.store.listing import Listing
from console.store.profiles import Profile
from console.workflows import practice
from console.workflows.connecting import NEXT_PASSWORD, PASSPHRASE, PASSWORD
from console.workflows.jobs.planning import remove_job
from console.workflows.keeping import code_key
from console.workflows.verdicts import sent_code_key
from console.workflows.workspace import Workspace


def presets() -> dict[str, dict[str, Any]]:
    """Profile settings by registry. They describe behaviour, and never hold an address."""
    return tomllib.loads(bundled("resources", "presets.toml").read_text("utf-8"))


def with_preset(profile: Profile, name: str) -> Profile:
    every, blank = presets(), Profile("", "", "")
    defaults = {key: getattr(blank, key) for preset in every.values() for key in preset}
    return replace(profile, **(defaults | every.get(name, {})))


async def save_profile(workspace: Workspace, profile: Profile) -> None:
    if profile.schema_files:
        load_schemas.cache_clear()
        load_schemas(profile.schema_files)
    workspace.profiles.save(profile)
    workspace.registry(profile).profile = profile
    workspace.listener.changed()


async def remove_profile(workspace: Workspace, profile: Profile) -> None:
    """With its portfolio, inbox, journal and secrets."""
    registry = workspace.registry(profile)
    await registry.disconnect()
    names = [PASSWORD, PASSPHRASE, NEXT_PASSWORD]
    names += [sent_code_key(entry.id) for entry in registry.unknown_outcomes()]
    keys = list(map(profile.secret_key, names))
    inbox = registry.inbox.rows(Listing(view="everything"))
    keys += [code_key(registry, message) for message in inbox if message.has_code]
    for job in registry.jobs.all():
        await remove_job(registry, job.id)
    for key in keys:
        await workspace.secrets.forget(key)
    workspace.profiles.remove(profile)
    workspace.drop_registry(profile)
    workspace.listener.changed()


async def reset_practice(workspace: Workspace, profile: Profile) -> Profile:
    """The registry as on its first day, and a profile that remembers nothing of the old one."""
    await remove_profile(workspace, profile)
    await practice.consult(workspace, lambda controls: controls.reset())
    return await practice.practice_profile(workspace)
