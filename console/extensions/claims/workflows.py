"""Asking whether a trademark is claimed for a name."""

from collections.abc import Sequence
from dataclasses import replace

from console.epp.names import canonical
from console.epp.namespaces import Kind
from console.epp.objects import Check
from console.epp.results import Refused
from console.errors import ProtocolError
from console.extensions.claims.wire import URI, AskClaims, Claim, Claims
from console.i18n import tr
from console.safety.account import Account
from console.workflows.jobs.registration_parts import RegistrationPart
from console.workflows.queries.availability import CheckedName, check_batches


async def mark_claimed(account: Account, checked: dict[str, CheckedName]) -> None:
    answered = [name for name in checked if not checked[name].failure]
    for batch in check_batches(account, Kind.DOMAIN, answered):
        for name in (await find_claims(account, batch)).keys() & checked.keys():
            checked[name] = replace(checked[name], cautions=(tr("Trademark claim"),))


async def find_claims(account: Account, names: tuple[str, ...]) -> dict[str, Claim]:
    answer = await account.query(Check(Kind.DOMAIN, names, extensions=(AskClaims(),)))
    found = answer.response.require(Claims).results
    return {canonical(Kind.DOMAIN, claim.name): claim for claim in found if claim.exists}


class _ClaimedNames(RegistrationPart):
    uris = (URI,)

    async def set_aside(self, names: Sequence[str]) -> dict[str, str]:
        claimed: dict[str, Claim] = {}
        for batch in check_batches(self.account, Kind.DOMAIN, names):
            try:
                claimed |= await find_claims(self.account, batch)
            except (Refused, ProtocolError) as error:  # as where no claims period is running
                if isinstance(error, Refused) and not error.is_about_object:
                    raise
        why = tr("A trademark is claimed for it: register it by itself, with the accepted notice")
        return dict.fromkeys(claimed, why)


REGISTRATION_PART = _ClaimedNames
