"""The `epp-console` command: the window, or with a subcommand the command line."""

import sys
import warnings


def main(argv: list[str] | None = None) -> int:
    # dnspython names ciphers that cryptography deprecates, which is nothing a user can mend.
    warnings.filterwarnings("ignore", module=r"dns\.")
    profile, practice = None, False
    if sys.argv[1:] if argv is None else argv:  # the usual start spares itself the parser
        from console.cli.arguments import parse_arguments

        arguments = parse_arguments(argv)
        if arguments.command:
            from console.cli.shell import run_command

            return run_command(arguments)
        profile, practice = arguments.profile, arguments.sandbox
    from console.ui.shell.start import open_window

    return open_window(profile, practice=practice)


if __name__ == "__main__":
    sys.exit(main())
