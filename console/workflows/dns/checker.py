"""A profile's DNS checks: whom they ask, and the verdict."""

import asyncio
import contextlib
import time
from collections.abc import Iterable

import dns.exception
import dns.resolver

from console.errors import InputError
from console.i18n import tr
from console.safety.account import Account
from console.store.dns_checks import Health, Report
from console.store.profiles import Profile
from console.workflows.dns.asker import Asker, is_dns_name
from console.workflows.dns.delegation import Delegation, Delegations
from console.workflows.dns.findings import Finding
from console.workflows.dns.published_keys import Offer, published_keys
from console.workflows.dns.servers import glue_differences, list_differences, survey
from console.workflows.dns.signatures import signing_findings

_MEMORY_SECONDS = 300  # of addresses, and of dead servers
_MOST_RESOLVERS = 3
_RESERVED = ("example", "test", "invalid", "localhost")  # RFC 6761
_NOT_READ = tr("It has not been read from the registry: refresh it first.")


class Checker:
    """For one piece of work, such as a job. `profile` overrules the account's."""

    def __init__(self, account: Account, profile: Profile | None = None) -> None:
        self._account = account
        self._profile = profile or account.profile
        if not self._profile.dns_checks:
            raise InputError(
                tr("DNS checks are switched off for “{name}”.", name=self._profile.name),
                tr("The profile's DNS tab switches them on."),
            )
        self._begin_afresh()

    async def check_stored(self, names: Iterable[str]) -> list[Report]:
        """As each was last read. The reports are kept."""
        reports = await asyncio.gather(*map(self._check_stored, names))
        self._account.store.dns_checks.save(reports)
        return reports

    async def check_all(self, delegations: Iterable[Delegation]) -> list[Report]:
        return await asyncio.gather(*map(self.check, delegations))

    async def check(self, delegation: Delegation) -> Report:
        if time.monotonic() - self._begun > _MEMORY_SECONDS:
            self._begin_afresh()
        findings = await self._findings(self._asker, delegation)
        findings.sort(key=lambda finding: -finding.result.rank)
        return Report(
            delegation.name,
            findings[0].result if findings else Health.OK,
            tuple(dict.fromkeys(finding.sentence for finding in findings)),
            delegation.summary,
        )

    async def published_keys(self, name: str, *, takes_ds: bool) -> Offer:
        if (delegation := self._delegations.present(name)) is None:
            raise InputError(_NOT_READ)
        if why := self._why_not_ask(delegation):
            raise InputError(why)
        return await published_keys(self._asker, delegation, takes_ds=takes_ds)

    async def _check_stored(self, name: str) -> Report:
        if delegation := self._delegations.present(name):
            return await self.check(delegation)
        return Report(name, Health.UNKNOWN, (_NOT_READ,))

    async def _findings(self, asker: Asker, delegation: Delegation) -> list[Finding]:
        if why := self._why_not_ask(delegation):
            return [Finding(Health.UNKNOWN, why)]
        found = await survey(asker, delegation)
        return [
            *await signing_findings(asker, delegation, found.serving),
            *found.findings(),
            *list_differences(delegation, found.serving),
            *await glue_differences(asker, delegation, found.serving),
        ]

    def _why_not_ask(self, delegation: Delegation) -> str | None:
        if not delegation.servers:
            return tr("It has no name servers, so it is not in the DNS: set some to use it.")
        if not is_dns_name(delegation.name):
            return tr("Its name is none that the DNS can hold.")
        is_public = not (self._profile.practice or self._profile.dns_resolver)
        if is_public and delegation.name.rpartition(".")[2] in _RESERVED:
            return tr("The public DNS has no such test names: give the profile a test resolver.")
        return None

    def _begin_afresh(self) -> None:
        self._begun = time.monotonic()
        self._asker = _asker_for(self._profile)
        self._delegations = Delegations(self._account)


def _asker_for(profile: Profile) -> Asker:
    if profile.practice:
        from console.sandbox import name_servers

        return Asker([name_servers.RESOLVER], name_servers.route)
    resolvers = [profile.dns_resolver] if profile.dns_resolver else _system_resolvers()
    return Asker(resolvers, lambda address: (address, profile.dns_port))


def _system_resolvers() -> list[str]:
    with contextlib.suppress(dns.exception.DNSException):
        return [str(address) for address in dns.resolver.Resolver().nameservers[:_MOST_RESOLVERS]]
    return []
