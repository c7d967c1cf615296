"""`skillset-ls serve`."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="the only transport; editors pass this flag")
    parser.add_argument("--clientProcessId", metavar="PID", help="ignored; VS Code passes it")


def run(arguments: argparse.Namespace) -> int:
    from skillset_ls.server.main import serve

    return serve()
