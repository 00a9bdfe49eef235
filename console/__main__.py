"""The `epp-console` command: the window, or with a subcommand the command line."""

import sys
import warnings

from console.cli.arguments import parse_arguments


def main(argv: list[str] | None = None) -> int:
    # dnspython names ciphers that cryptography deprecates, which is nothing a user can mend.
    warnings.filterwarnings("ignore", module=r"dns\.")
    arguments = parse_arguments(argv)
    if arguments.command:
        from console.cli.shell import run_command

        return run_command(arguments)
    from console.ui.shell.start import open_window

    return open_window(arguments.profile, practice=arguments.sandbox)


if __name__ == "__main__":
    sys.exit(main())
