"""When an action is offered, and why it may be out of reach."""

from collections.abc import Callable

from console.epp.namespaces import Kind
from console.epp.statuses import forbidding_status
from console.i18n import tr
from console.session.state import State
from console.store.objects import Holding, StoredObject
from console.ui.desk.desk import Desk
from console.wording.objects import status_in_the_way

Condition = Callable[[Desk], object]  # truthy: the action is offered
Obstacle = Callable[[Desk], str | None]


def always(desk: Desk) -> bool:
    return True


def has_profile(desk: Desk) -> bool:
    return desk.current is not None


def is_practice(desk: Desk) -> bool:
    return desk.current is not None and desk.current.profile.practice


def is_offline(desk: Desk) -> bool:
    return desk.current is not None and desk.current.state is State.OFFLINE


def offers(kind: Kind) -> Condition:
    return lambda desk: desk.current and desk.current.features.has(kind)


def on(subject_type: type, test: Callable[..., object] = bool) -> Condition:
    """The selection is of this type, and passes the test."""
    return lambda desk: isinstance(desk.subject, subject_type) and test(desk.subject)


def on_ours(*kinds: Kind, test: Callable[[StoredObject], object] = bool) -> Condition:
    return on(
        StoredObject,
        lambda stored: stored.holding is Holding.OURS and stored.kind in kinds and test(stored),
    )


def nothing(desk: Desk) -> None:
    return None


def needs_link(desk: Desk) -> str | None:
    if desk.account.state in (State.OFFLINE, State.CONNECTING):
        return tr("Connect to the registry first.")
    return None


def needs_writing(desk: Desk) -> str | None:
    return tr("This profile is read-only.") if desk.account.profile.read_only else needs_link(desk)


def needs_allowed(verb: str) -> Obstacle:
    def obstacle(desk: Desk) -> str | None:
        assert isinstance(desk.subject, StoredObject)
        status = forbidding_status(verb, desk.subject.statuses)
        return status_in_the_way(status) if status else needs_writing(desk)

    return obstacle


def on_ours_with(
    uri: str, *kinds: Kind, test: Callable[[StoredObject], object] = bool
) -> Condition:
    """As `on_ours`, where an extension is live."""
    ours = on_ours(*kinds, test=test)
    return lambda desk: ours(desk) and uri in desk.account.features.services
