import pytest


@pytest.fixture
def scripted(cli, practice, workspace):
    """A command as a script runs it, on a profile for the practice registry."""

    def call(*arguments, **options):
        if not workspace.profiles.all():
            workspace.profiles.save(practice.profile())
        flags = ("-p", "Trial", "--password-stdin")
        return cli(*arguments, *flags, stdin=f"{practice.password}\r\n", **options)

    return call
