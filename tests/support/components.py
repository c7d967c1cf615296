"""Reads GenoM3 texts for the tests."""

from textwrap import dedent

from skillset_ls.budget import Budget
from skillset_ls.diagnostics.options import Options
from skillset_ls.registry import LANGUAGES

GENOM = LANGUAGES["genom"]


def analysed(text, path=None, **chosen):
    return GENOM.analyse(dedent(text), None, Options(path=path, chosen=chosen))


def analysed_files(folder, files, **chosen):
    """Writes the files, and analyses the first."""
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(dedent(text), encoding="utf-8", newline="")
    name, text = next(iter(files.items()))
    return analysed(text, folder / name, **chosen)


def reading_findings(text):
    """Those that need no timing."""
    analysis = analysed(text)
    return analysis.shown([*analysis.read(None), *analysis.suppressions.findings])


def placed(analysis, span):
    """The name of a span's file, or None for the document, and the text that it covers."""
    return span.path and span.path.name, span.of(analysis.text)


def checked(text, path=None, **chosen):
    """The analysis and its last report. The time limit is one that no machine reaches."""
    analysis = analysed(text, path, **chosen)
    *_, report = analysis.check(Budget(3600))
    return analysis, report


def least_cores(analysis):
    *_, answer = analysis.tune({"cores": True}, Budget(3600))
    assert answer.complete
    return answer.fields["least"]
