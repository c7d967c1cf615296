"""The Python API. `skillset_ls` exports the public names."""

import logging

from skillset_ls.api.checker import Checker as Checker
from skillset_ls.api.checker import CheckFailed as CheckFailed
from skillset_ls.api.checker import check_file as check_file
from skillset_ls.api.checker import check_text as check_text
from skillset_ls.api.checker import fix_file as fix_file
from skillset_ls.api.checker import fix_text as fix_text
from skillset_ls.api.checker import known_suffixes as known_suffixes
from skillset_ls.api.checker import load as load
from skillset_ls.api.results import AppliedFix as AppliedFix
from skillset_ls.api.results import Diagnostic as Diagnostic
from skillset_ls.api.results import Edit as Edit
from skillset_ls.api.results import FileResult as FileResult
from skillset_ls.api.results import Fix as Fix
from skillset_ls.api.results import FixResult as FixResult
from skillset_ls.api.results import Model as Model
from skillset_ls.api.results import Range as Range
from skillset_ls.api.results import Related as Related
from skillset_ls.api.results import TraceStep as TraceStep
from skillset_ls.api.results import result_of as result_of
from skillset_ls.diagnostics.findings import Change as Change
from skillset_ls.diagnostics.rules import Severity as Severity
from skillset_ls.text.decoding import InputError as InputError
from skillset_ls.text.spans import Position as Position
from skillset_ls.text.writing import WriteFailed as WriteFailed

# Results already say what the worker logs, and without a handler Python would print it too.
logging.getLogger("skillset_ls").addHandler(logging.NullHandler())
