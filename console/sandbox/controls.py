"""Playing the registry's operator and the other registrar, for practice."""

from console.errors import InputError
from console.i18n import tr
from console.sandbox import review, transfers
from console.sandbox.call import Options, add_months
from console.sandbox.deadlines import catch_up
from console.sandbox.records import DAY, DomainRecord
from console.sandbox.registry_changes import toggle_hold
from console.sandbox.seed import OTHER, US, seed
from console.sandbox.state import Review, State
from console.sandbox.statuses import pending_status

_FURTHEST_AHEAD = 36_500 * DAY


class Controls:
    def __init__(self, state: State, options: Options) -> None:
        self._state = state
        self._options = options

    def reset(self) -> None:
        with self._state.transaction():
            seed(self._state, self._options)

    def names(self, kind: str) -> list[str]:
        """What a real registry would send its registrar as a report."""
        return self._state.names(kind, US)

    def move_clock(self, days: float) -> None:
        with self._state.transaction():
            ahead = (self._state.setting("clock_ahead") or 0) + days * DAY
            if ahead > _FURTHEST_AHEAD:
                raise InputError(tr("The clock goes at most 100 years ahead."))
            self._state.set_setting("clock_ahead", ahead)
            catch_up(self._state, self._state.now())

    def request_transfer(self, name: str) -> None:
        """As the other registrar, which has been given the code."""
        with self._state.transaction():
            domain = self._state.get(DomainRecord, name)
            if domain is None or domain.sponsor != US:
                raise InputError(tr("{name} is not one of your domains.", name=name))
            if status := _transfer_obstacle(domain):
                raise InputError(
                    tr("The request was refused: {name} has {status}.", name=name, status=status)
                )
            expires = add_months(domain.expires, 12)
            transfers.begin(self._state, domain, OTHER, self._state.now(), expires)

    def others_codes(self) -> dict[str, str]:
        """The other registrar's domains that could move here, with their transfer codes."""
        return {
            domain.name: domain.code
            for domain in self._others_domains()
            if domain.code and not _transfer_obstacle(domain)
        }

    def our_requests(self) -> list[str]:
        return [item.name for item in self._others_domains() if "pendingTransfer" in item.statuses]

    def answer_request(self, name: str, approve: bool) -> None:
        with self._state.transaction():
            domain = self._state.get(DomainRecord, name)
            if domain is None or name not in self.our_requests():
                raise InputError(tr("No request of yours for {name} is open.", name=name))
            status = "clientApproved" if approve else "clientRejected"
            transfers.finish(self._state, domain, status, self._state.now())

    def toggle_hold(self, name: str) -> None:
        with self._state.transaction():
            if domain := self._state.get(DomainRecord, name):
                toggle_hold(self._state, domain)

    def reviews_everything(self) -> bool:
        return bool(self._state.setting("review_everything"))

    def review_everything(self, wanted: bool) -> None:
        self._state.set_setting("review_everything", wanted)

    def reviews(self) -> dict[int, Review]:
        return self._state.reviews()

    def decide_review(self, review_id: int, approve: bool) -> None:
        with self._state.transaction():
            if review_id not in self.reviews():
                raise InputError(tr("That review has been decided already."))
            review.decide(self._state, self._options, review_id, approve)

    def _others_domains(self) -> list[DomainRecord]:
        found = (self._state.get(DomainRecord, name) for name in self._state.names("domain", OTHER))
        return [domain for domain in found if domain]


def _transfer_obstacle(domain: DomainRecord) -> str | None:
    locks = (status for status in domain.statuses if status.endswith("TransferProhibited"))
    return pending_status(domain.statuses) or next(locks, None)
