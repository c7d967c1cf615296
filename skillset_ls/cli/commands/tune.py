"""`skillset-ls tune`. Each language declares its own flags and searches."""

import argparse
import json
import math
import sys
from functools import partial
from pathlib import Path

from skillset_ls.api import InputError, load, result_of
from skillset_ls.budget import LimitReached
from skillset_ls.cli.batch import add_limit_arguments, add_option_arguments, options_from
from skillset_ls.cli.exit_code import ExitCode
from skillset_ls.cli.formats.text import diagnostics_text, refuse
from skillset_ls.cli.outcome import Failure
from skillset_ls.cli.progress import FileStatus, Progress
from skillset_ls.cli.terminal import Style
from skillset_ls.diagnostics.report import Report
from skillset_ls.language.declaration import Language
from skillset_ls.language.tuning import CannotTune, Tuned, TuneFlag, TuneRequest
from skillset_ls.registry import LANGUAGES
from skillset_ls.text.english import counted, listed
from skillset_ls.worker import wire
from skillset_ls.worker.client import Worker
from skillset_ls.worker.tune_job import TuneJob

_FLAGS = {flag.name: flag for language in LANGUAGES.values() for flag in language.tune_flags}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exits 0 with an answer, even if it is that no value will do, 1 when the file has errors, 2 for a "
        "wrong call or an unreadable file, and 3 when a limit ended the search."
    )
    parser.add_argument("file", metavar="FILE", help="the file that declares the model")
    for flag in _FLAGS.values():
        name, dest = f"--{flag.name}", f"tune {flag.name}"
        if flag.metavar:
            parser.add_argument(
                name, dest=dest, type=partial(_value, flag), metavar=flag.metavar, help=flag.help
            )
        else:
            parser.add_argument(name, dest=dest, action="store_const", const=True, help=flag.help)
    parser.add_argument("--format", choices=["text", "json"], default="text", help="(default: %(default)s)")
    add_option_arguments(parser, but=_FLAGS)
    add_limit_arguments(parser, "the search")


def run(arguments: argparse.Namespace) -> int:
    path: str = arguments.file
    try:
        language, source = load(Path(path))
        request, options = _request(arguments, language), options_from(arguments, Path(path))
    except InputError as error:
        return refuse(Failure(path, str(error)))
    limits = arguments.timeout, math.ceil(arguments.max_memory)
    job = TuneJob(language.name, source.text, *limits, options=options, request=request)
    results: list[object] = []
    status = FileStatus()
    with Worker(suffixes=()) as worker, Progress(sys.stderr).task(path, status):
        ending = worker.perform(job, results.append, status.report)
    last = results[-1] if results else None
    if isinstance(last, CannotTune):
        return refuse(Failure(path, str(last)))
    if isinstance(last, Report):
        result = result_of(path, language.name, source.text, last)
        sys.stderr.write(diagnostics_text(result, result.diagnostics, Style.of(sys.stderr)))
        errors = counted(len(last.findings), "error")
        return refuse(Failure(path, f"Nothing was tuned, since the file has {errors}.", ExitCode.FINDINGS))
    answer = next((each for each in reversed(results) if isinstance(each, Tuned)), None)
    if answer:
        _print(answer, as_json=arguments.format == "json")
        if answer.complete:
            return ExitCode.OK
    cause = ending.cause if isinstance(ending, wire.Failed) else ending
    if isinstance(cause, wire.Done):
        cause = str(last) if isinstance(last, LimitReached) else "a limit on its size"
    return refuse(Failure(path, f"The search was ended by {cause}.", ExitCode.INCOMPLETE))


def _print(answer: Tuned, *, as_json: bool) -> None:
    if as_json:
        print(json.dumps({**answer.fields, **({} if answer.complete else {"complete": False})}))
    else:
        print(*map(Style.of(sys.stdout).safe, answer.lines), sep="\n")


def _request(arguments: argparse.Namespace, language: Language) -> TuneRequest:
    """Raises InputError unless the flags choose one search of this language."""
    given = {name: value for name in _FLAGS if (value := getattr(arguments, f"tune {name}")) is not None}
    own = {flag.name: flag for flag in language.tune_flags}
    searches = listed((f"--{flag.name}" for flag in own.values() if not flag.refines), "or")
    if not own:
        raise InputError(f"A {language.name} file has nothing to tune.")
    for name in given:
        if name not in own:
            raise InputError(f"--{name} does not apply to a {language.name} file. Use {searches}.")
        if (search := own[name].refines) and search not in given:
            raise InputError(f"--{name} needs --{search}.")
    if sum(not own[name].refines for name in given) != 1:
        raise InputError(f"Say one thing to tune, with {searches}.")
    return given


def _value(flag: TuneFlag, text: str) -> object:
    try:
        return flag.convert(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(f"{error}, not {text!r}") from error
