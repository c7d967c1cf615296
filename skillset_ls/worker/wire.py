"""The pipe between a worker process and its parent. Jobs go down it, and the messages here come up."""

import pickle
from dataclasses import dataclass
from typing import IO

GREETING = b"skillset-ls worker\n"
"""Ends whatever the interpreter printed while it started. Only pickles follow."""


@dataclass(frozen=True, slots=True)
class Started:
    pid: int
    """On Windows, a virtual environment's python.exe is only the launcher of this process."""


@dataclass(frozen=True, slots=True)
class Progress:
    message: str


@dataclass(frozen=True, slots=True)
class Result:
    """One of the values that the job yields."""

    value: object


@dataclass(frozen=True, slots=True)
class Done:
    pass


@dataclass(frozen=True, slots=True)
class Failed:
    cause: str
    """The words that complete `The check was ended by ...`."""


Message = Started | Progress | Result | Done | Failed


def send(stream: IO[bytes], message: object) -> None:
    stream.write(pickle.dumps(message, pickle.HIGHEST_PROTOCOL))
    stream.flush()
