"""Jobs that misbehave on cue. The worker process imports this module to unpickle them."""

import os
import sys
import time
from dataclasses import dataclass

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import ModelReport, Report
from skillset_ls.diagnostics.rules import RULES, Severity
from skillset_ls.text.spans import Span
from skillset_ls.worker.job import CheckJob


@dataclass(frozen=True)
class Scripted(CheckJob):
    script: tuple = ()
    """Results to yield, and functions to call with `on_progress`."""

    def perform(self, analyses, on_progress):
        for action in self.script:
            if callable(action):
                action(on_progress)
            else:
                yield action


def scripted(*script, seconds=60, megabytes=1000):
    return Scripted("skillset", "", seconds, megabytes, script)


def model(name, at=0, *, complete=False):
    return ModelReport(name, Span(at, at + len(name)), complete, {"deadlock": False if complete else None})


def error(code, at):
    return Finding(RULES[code], code, Span(at, at + 1), severity_override=Severity.ERROR)


BEGUN = Report((), (model("rover"),))
FINISHED = Report((), (model("rover", complete=True),))


def tell_pid(progress):
    progress(str(os.getpid()))


def tell_imports(progress):
    progress(os.pathsep.join([sys.modules["skillset_ls"].__file__, *sys.path]))


def overrun(_):
    """One native call that never lets go of the interpreter's lock."""
    sum(range(10**11))


def hoard(_):
    held = b"x" * (200 * 2**20)
    time.sleep(len(held))


def crash(_):
    os._exit(70)


def fail(_):
    raise ValueError("no such place\nsecond line")


def chatter(progress):
    print("noise on stdout", flush=True)
    for number in range(1, 5001):
        progress(f"step {number}")
    time.sleep(600)
