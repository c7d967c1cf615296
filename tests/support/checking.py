"""Runs the full check in this process."""

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.options import Options
from skillset_ls.registry import LANGUAGES
from tests.support.marked import assert_marked

AS_NET = Options(chosen={"semantics": "net"})
AS_ON_ROBOT = Options(chosen={"semantics": "runtime"})


def analysed(text, options=None):
    return LANGUAGES["skillset"].analyse(text, None, options or Options())


def checked(text, budget=None, options=None):
    *_, report = analysed(text, options).check(budget or Budget())
    return report


def problems(text):
    """The errors and warnings."""
    return [finding for finding in checked(text).findings if finding.severity.fails]


def assert_problems(source):
    return assert_marked(source, problems)


def steps_of(finding):
    return [step.step for step in finding.trace]


def fixes_of(text, code=None, options=None):
    """The verified fixes of the first error or warning, or of the first finding with that code."""
    analysis = analysed(text, options)
    *_, report = analysis.check(Budget())
    finding = next(f for f in report.findings if (f.code == code if code else f.severity.fails))
    return list(analysis.fixes(finding, Budget()))
