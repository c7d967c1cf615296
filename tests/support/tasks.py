"""Runs the full check of a TDL text in this process."""

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.options import Options
from skillset_ls.registry import LANGUAGES
from tests.support.marked import assert_marked

PARTS = """
Command act() { }
Goal plan() { spawn act(); }
Goal blocker() { spawn act() with wait; }
Monitor watch() period 1 { }
"""


def analysed(text, previous=None, path=None):
    return LANGUAGES["tdl"].analyse(text, previous, Options(path=path))


def report_of(analysis, budget=None):
    *_, report = analysis.check(budget or Budget())
    return report


def checked(text, budget=None):
    return report_of(analysed(text), budget)


def fields_of(text, name="top"):
    return next(model.fields for model in checked(text).models if model.name == name)


def problems(text):
    """The errors and warnings."""
    return [finding for finding in checked(text).findings if finding.severity.fails]


def assert_problems(source):
    """The source may use the tasks of PARTS."""
    return assert_marked(source, lambda text: problems(text + PARTS))
