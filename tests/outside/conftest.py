import pytest

from tests.support.namingo import FOLDER, running_namingo
from tests.support.user import User


@pytest.fixture
def namingo(tmp_path):
    if FOLDER is None or not (FOLDER / "start.sh").exists():
        pytest.skip("EPP_NAMINGO does not name the folder of the Namingo server")
    with running_namingo(tmp_path / "namingo.log") as server:
        yield server


@pytest.fixture
def open_desk(namingo, qtbot, tmp_path):
    """A new installation, with the profile form filled in for one of the server's registrars."""
    users = []

    def open_for(client_id):
        users.append(user := User(qtbot, tmp_path / client_id))
        user.click("Connect to my registry")
        user.fill({"Profile name": client_id, "Host": namingo.host, "Port": namingo.port})
        user.fill({"Client ID": client_id, "Password": namingo.passwords[client_id]})
        user.choose("Environment", "Test")
        user.tab("Certificates")
        user.fill({"Registry's CA": namingo.ca})
        user.tab("Limits")
        user.fill({"Commands a second": 500})
        return user

    yield open_for
    for user in users:
        user.quit()
