import pytest

from console.store.secrets import SERVICE
from console.store.team.membership import Membership
from console.workflows.workspace import Workspace
from tests.support.user import User


@pytest.fixture
def store_kind():
    return "local"


@pytest.fixture
def team(cluster):
    """The name of an empty database."""
    yield (name := cluster.empty_database())
    cluster.start_if_stopped()
    cluster.drop(name)


@pytest.fixture
def url(cluster, team):
    return cluster.url(team)


@pytest.fixture
def desk_of(tmp_path, cluster, team, run, practice, vault):
    """A member's workspace. The first adds the profile, and each has its own certificate paths."""
    opened = []

    def sit(name, *, joined=True, role="root", **settings):
        (home := tmp_path / name).mkdir(exist_ok=True)
        if joined and not Membership.read(home):
            Membership(cluster.address(team, role)).save(home)
        opened.append(workspace := Workspace(home))
        workspace.set_own_name(name)
        if role == "root":
            known = next(({"id": item.id} for item in workspace.profiles.all()), {})
            workspace.profiles.save(profile := practice.profile(**settings | known))
            vault.set_password(SERVICE, profile.secret_key("password"), practice.password)
        return workspace

    yield sit
    for workspace in opened:
        run(workspace.close())
        workspace.local.close()


@pytest.fixture
def start_at(qtbot, team):
    users = []
    yield lambda home: users.append(User(qtbot, home)) or users[-1]
    for user in users:
        user.quit()


@pytest.fixture
def window_of(start_at, desk_of, run):
    def open_one(name, **settings):
        run((workspace := desk_of(name, **settings)).close())
        return start_at(workspace.home)

    return open_one
