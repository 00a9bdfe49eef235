"""The commands and their flags. Scripts depend on these names: add, but never rename."""

import argparse
from pathlib import Path
from typing import TypeAlias

from console import __version__

_Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"
_DIALECTS = ("rfc", "draft-2001")


def parse_arguments(argv: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="epp-console",
        description="Manage domains, hosts and contacts at any EPP registry. "
        "With no command, the window opens.",
        epilog="Exit status: 0 done; 1 the registry refused something; 2 wrong call or unreadable "
        "file; 3 the connection failed; 4 an outcome is still unknown.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    parser.add_argument("--sandbox", action="store_true", help="open the practice registry")
    _add_profile_flags(parser)
    parser.set_defaults(profile=None, password_stdin=False)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    _add_sandbox(commands)
    _add_profile(commands)
    _add_team(commands)

    decode = _command(commands, "decode", "explain saved replies, offline")
    decode.add_argument("--json", action="store_true", help="one JSON object a line")
    decode.add_argument("files", nargs="+", metavar="FILE")

    send = _command(commands, "send", "send frames, and print each reply's XML, masked")
    send.add_argument("files", nargs="+", type=Path, metavar="FILE")

    _add_names(_command(commands, "check", "print the availability of domains as CSV"))

    importing = _command(commands, "import", "add a list to the portfolio, offline")
    importing.add_argument("source", type=Path, metavar="FILE")
    _add_list_choices(importing)
    export = _command(
        commands, "export", "write the portfolio as CSV, or as XLSX by the file's ending"
    )
    export.add_argument("file", nargs="?", type=Path, metavar="FILE")
    export.add_argument(
        "--match", default="", metavar="TEXT", help="only what a search for it finds"
    )
    dns_check = _command(commands, "dns-check", "ask the name servers, and print a verdict as CSV")
    _add_names(dns_check)
    _add_dns(dns_check)
    history = _command(commands, "history", "print what changed, when and by whom")
    history.add_argument("--json", action="store_true", help="one JSON object a line")
    history.add_argument("domain", nargs="?", metavar="DOMAIN")
    spend = _command(commands, "spend", "print the charges and refunds as CSV")
    spend.add_argument("--month", metavar="YYYY-MM", help="only this one")
    _command(commands, "refresh", "read every domain of the portfolio, and print what changed")
    renew = _command(commands, "renew", "renew domains in bulk")
    renew.add_argument("--years", type=_whole_number, required=True, metavar="N")
    renew.add_argument("--yes", action="store_true", help="without it, only the plan")
    _add_names(renew)

    poll = _command(commands, "poll", "save the first message of the queue")
    poll.add_argument("--ack", action="store_true", help="save and acknowledge until it is empty")
    for name, what in (("inbox", "print the saved messages"), ("journal", "print every exchange")):
        listing = _command(commands, name, what)
        listing.add_argument("--json", action="store_true", help="one JSON object a line")
    resume = _command(commands, "resume", "settle unknown outcomes and finish interrupted jobs")
    resume.add_argument("--yes", action="store_true", help="without it, they are only listed")
    resume.add_argument(
        "--retry-failed",
        action="store_true",
        help="also try the failed rows of finished jobs again",
    )
    return parser.parse_args(argv)


def _command(commands: _Commands, name: str, what: str) -> argparse.ArgumentParser:
    parser = commands.add_parser(name, help=what, description=what, allow_abbrev=False)
    _add_profile_flags(parser)
    return parser


def _add_profile_flags(parser: argparse.ArgumentParser) -> None:
    # SUPPRESS lets them stand before the command or after it.
    parser.add_argument(
        "-p", "--profile", default=argparse.SUPPRESS, metavar="NAME", help="the profile to use"
    )
    parser.add_argument(
        "--password-stdin",
        action="store_true",
        default=argparse.SUPPRESS,
        help="take this run's password from the first line of standard input, and a key's "
        "passphrase from the second; nothing is stored",
    )


def _add_names(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--from", dest="source", type=Path, metavar="FILE", help="a list of names")
    parser.add_argument("domains", nargs="*", metavar="DOMAIN")
    _add_list_choices(parser)


def _add_list_choices(parser: argparse.ArgumentParser) -> None:
    doubts = parser.add_argument_group("where the file leaves a doubt")
    doubts.add_argument("--column", default="", help="of the names: its heading, or its number")
    doubts.add_argument("--note-column", default="", help="of the notes")
    doubts.add_argument("--sheet", default="")
    doubts.add_argument("--encoding", default="", help="such as cp1250")


def _add_sandbox(commands: _Commands) -> None:
    sandbox = _command(commands, "sandbox", "run the practice registry alone, until stopped")
    sandbox.add_argument(
        "--port", type=_whole_number, default=0, metavar="N", help="0 picks a free one"
    )
    sandbox.add_argument("--latency", type=_number, default=0, metavar="MS", help="of each reply")
    sandbox.add_argument("--dialect", choices=_DIALECTS, default="rfc")
    sandbox.add_argument(
        "--registry", choices=("uk", "eu", "cz"), help="play this country-code registry"
    )
    sandbox.add_argument("--https", action="store_true", help="speak EPP over HTTPS")
    sandbox.add_argument("--reset", action="store_true", help="start again from its first day")
    sandbox.add_argument("--thin", action="store_true", help="keep no contacts")
    sandbox.add_argument("--host-attributes", action="store_true", help="keep no host objects")


def _add_profile(commands: _Commands) -> None:
    profile = _command(commands, "profile", "add, list, remove, export and import profiles")
    actions = profile.add_subparsers(dest="action", required=True)
    _command(actions, "list", "print the profiles")
    remove = _command(actions, "remove", "remove a profile with all that is stored under it")
    remove.add_argument("name", metavar="NAME")
    export = _command(actions, "export", "write a profile's settings, without secrets")
    export.add_argument("name", metavar="NAME")
    export.add_argument("file", nargs="?", type=Path, metavar="FILE")
    importing = _command(actions, "import", "add a profile that was exported")
    importing.add_argument("file", type=Path, metavar="FILE")
    importing.add_argument("--name", help="default: the one in the file")
    importing.add_argument("--client-id", metavar="ID", help="default: the one in the file")
    _add_certificates(importing)
    add = _command(actions, "add", "add a profile")
    add.add_argument("name", metavar="NAME")
    add.add_argument("--preset", metavar="REGISTRY", help="a known registry's behaviour")
    # Each `dest` from here on is a field of Profile.
    address = add.add_mutually_exclusive_group(required=True)
    address.add_argument("--host")
    address.add_argument("--url", help="of a registry that speaks EPP over HTTPS")
    add.add_argument("--proxy", metavar="URL", help="http://host:port, with --url; default: none")
    add.add_argument("--port", type=_whole_number, metavar="N", help="default 700")
    add.add_argument("--client-id", required=True, metavar="ID")
    add.add_argument("--sponsor-id", metavar="ID", help="our ID in replies; default: the client ID")
    _add_certificates(add)
    add.add_argument(
        "--pin",
        dest="pinned_fingerprint",
        metavar="FINGERPRINT",
        help="the SHA-256 of the one server certificate to accept, in place of any CA",
    )
    for flag, field, what in (
        ("--skip-service", "skipped_services", "never log in with it; repeatable"),
        ("--extra-service", "extra_services", "also log in with it; repeatable"),
    ):
        add.add_argument(flag, dest=field, action="append", metavar="URI", help=what)
    add.add_argument("--environment", choices=("production", "test"), help="default production")
    add.add_argument("--dialect", choices=_DIALECTS, help="default rfc")
    add.add_argument("--connections", type=_whole_number, metavar="N", help="default 1")
    add.add_argument(
        "--pipeline", type=_whole_number, metavar="N", help="in flight on each; default 1"
    )
    add.add_argument("--rate", type=_number, metavar="N", help="a second; 0 is no cap; default 5")
    add.add_argument(
        "--check-batch", type=_whole_number, metavar="N", help="names a check; default 5"
    )
    add.add_argument("--timeout", type=_number, metavar="SECONDS", help="default 30")
    add.add_argument("--journal-days", type=_whole_number, metavar="N", help="default 0, for ever")
    _add_dns(add)
    add.add_argument("--no-dns-checks", dest="dns_checks", action="store_false", default=None)
    add.add_argument("--read-only", action="store_true", default=None)
    add.add_argument("--any-password-length", action="store_true", default=None)


def _add_team(commands: _Commands) -> None:
    team = _command(commands, "team", "share one store with colleagues, on PostgreSQL")
    actions = team.add_subparsers(dest="action", required=True)
    join = actions.add_parser("join", help="bring this desk's data, and use the team's store")
    join.add_argument("url", metavar="URL", help="postgresql://user@host:port/database")
    join.add_argument(
        "--password-stdin",
        action="store_true",
        default=argparse.SUPPRESS,
        help="take the database's password from standard input, for the keyring",
    )
    actions.add_parser("status", help="print which store is in use")
    leave = actions.add_parser("leave", help="take a copy home, and use the local store again")
    leave.add_argument("--without-copy", action="store_true", help="if the database is gone")


def _add_dns(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--resolver", dest="dns_resolver", metavar="ADDRESS", help="for DNS checks: an IP address"
    )
    parser.add_argument(
        "--dns-port", type=_whole_number, metavar="N", help="of the resolver and the name servers"
    )


def _add_certificates(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--ca", dest="ca_file", metavar="FILE", help="default: the system's roots")
    parser.add_argument("--cert", dest="cert_file", metavar="FILE", help="PEM, DER or PKCS#12")
    parser.add_argument("--key", dest="key_file", metavar="FILE")


def _whole_number(typed: str) -> int:
    try:
        return int(typed)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{typed!r} is not a whole number") from None


def _number(typed: str) -> float:
    try:
        return float(typed)
    except ValueError:
        raise argparse.ArgumentTypeError(f"{typed!r} is not a number such as 2.5") from None
