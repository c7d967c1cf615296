"""The Python API. `skillset_ls` exports the public names."""

# ruff: noqa: F401

import logging

from skillset_ls.api.checker import (
    Checker,
    CheckFailed,
    check_file,
    check_text,
    fix_file,
    fix_text,
    known_suffixes,
    load,
)
from skillset_ls.api.results import (
    AppliedFix,
    Diagnostic,
    Edit,
    FileResult,
    Fix,
    FixResult,
    Model,
    Range,
    Related,
    TraceStep,
    result_of,
)
from skillset_ls.diagnostics.findings import Change
from skillset_ls.diagnostics.rules import Severity
from skillset_ls.text.decoding import InputError
from skillset_ls.text.spans import Position
from skillset_ls.text.writing import WriteFailed

# Results already say what the worker logs, and without a handler Python would print it too.
logging.getLogger("skillset_ls").addHandler(logging.NullHandler())
