"""Chooses the command, and ends every run without a traceback."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from pathlib import PurePath
from types import ModuleType

from skillset_ls import __version__
from skillset_ls.cli.commands import COMMANDS
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.text.english import sentence

_NEED_A_WORKER = ("check", "fix", "tune")


def main(argv: Sequence[str] | None = None) -> int:
    # A stream that the caller closed is None.
    sys.stdout = sys.stdout or io.TextIOWrapper(io.BytesIO())
    sys.stderr = sys.stderr or io.TextIOWrapper(io.BytesIO())
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _run(sys.argv[1:] if argv is None else argv)
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return ExitCode.INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return ExitCode.PIPE_CLOSED
    except OSError as error:
        _discard_output()
        print(f"error: {error}", file=sys.stderr)
        return ExitCode.BAD_INPUT


def _run(argv: Sequence[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="skillset-ls", description="Model-check robot programs.", allow_abbrev=False
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, job in COMMANDS.items():
        description = sentence(job)
        command = commands.add_parser(name, help=job, description=description, allow_abbrev=False)
        # Only the command that runs is imported.
        if argv and argv[0] == name:
            module = _load_command(name, argv[1:])
            module.add_arguments(command)
            # Only the intermixed parser takes options between paths, but it loses track of `--`.
            parse = command.parse_args if "--" in argv else command.parse_intermixed_args
            return int(module.run(parse(argv[1:])))
    parser.parse_args(argv)
    parser.print_help(sys.stderr)
    return ExitCode.BAD_INPUT


def _load_command(name: str, arguments: Sequence[str]) -> ModuleType:
    # Imports leave no garbage, so looking for it, now or at exit, is wasted time.
    gc.disable()
    try:
        if name in _NEED_A_WORKER:
            from skillset_ls.worker.spawning import start_early

            # The worker loads its language on another core while this process loads the command.
            start_early({PurePath(argument).suffix.lower() for argument in arguments})
        return import_module(f"skillset_ls.cli.commands.{name}")
    finally:
        gc.freeze()
        gc.enable()


def _discard_output() -> None:
    """Points standard output at nothing, since Python's last flush at exit would fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
