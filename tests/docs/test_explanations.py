"""Every rule has an explanation, and each explanation says what the product does."""

import re

import pytest

from skillset_ls.budget import Budget
from skillset_ls.cli.main import main
from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.rules import DEADLOCK, INCOMPLETE, RULES
from skillset_ls.explanations import explanation_file, explanation_files
from skillset_ls.registry import LANGUAGES
from tests.docs.findings_page import PAGE, page
from tests.support.shared import ROOT

FILES = sorted(ROOT.glob("skillset_ls/**/explanations/*.md"))
# A fence may choose options for its example, as in ```diff semantics=runtime
DIFF = re.compile(r"```diff(.*?)\n(.*?)```", re.S)


def name_of(file):
    return f"{file.parents[1].name}/{file.stem}"


def checked(file, choices, diff, without):
    text = "".join(line[1:] for line in diff.splitlines(keepends=True) if line[0] != without)
    package = file.parents[1].name
    language = ("pnml" if text.startswith("<") else "tina") if package == "nets" else package
    options = Options(chosen=dict(choice.split("=") for choice in choices.split()))
    *_, report = LANGUAGES[language].analyse(text, None, options).check(Budget())
    return report


def test_every_rule_has_an_explanation_and_every_explanation_a_rule():
    assert [code for code, rule in RULES.items() if not explanation_files(rule)] == []
    assert sorted(file for rule in RULES.values() for file in explanation_files(rule)) == FILES


@pytest.mark.parametrize("file", FILES, ids=name_of)
def test_an_explanation_has_its_code_its_severity_an_example_and_then_the_remedy(file):
    pattern = rf"# {file.stem}\b[^\n]*\n\n{RULES[file.stem].severity.capitalize()}\b.+```\n\n\S[^\n]*\n.*"
    assert re.fullmatch(pattern, file.read_text("utf-8"), re.S)


@pytest.mark.parametrize("file", [file for file in FILES if file.stem != INCOMPLETE.code], ids=name_of)
def test_the_example_gets_the_finding_and_the_remedy_removes_it(file):
    examples = DIFF.findall(file.read_text("utf-8"))
    assert examples
    for example in examples:
        assert file.stem in {finding.code for finding in checked(file, *example, without="+").findings}
        mended = checked(file, *example, without="-")
        assert file.stem not in {finding.code for finding in mended.findings}
        assert all(model.complete for model in mended.models)


def test_the_page_of_findings_is_current():
    assert PAGE.read_text("utf-8") == page(), "Run `python -m tests.docs.findings_page`."


def test_an_editor_gets_the_explanation_in_the_language_of_the_document():
    assert name_of(explanation_file(DEADLOCK, LANGUAGES["tdl"])) == "tdl/deadlock"
    assert name_of(explanation_file(DEADLOCK, LANGUAGES["tina"])) == "nets/deadlock"
    assert name_of(explanation_file(INCOMPLETE, LANGUAGES["tdl"])) == "diagnostics/incomplete"


def test_explain_prints_the_example_of_each_language(capsys):
    assert main(["explain", "deadlock"]) == 0
    printed = capsys.readouterr().out
    assert re.findall(r"^deadlock in .*", printed, re.M)[:2] == ["deadlock in a skillset", "deadlock in TDL"]
    assert "\n    +tr repair broken -> idle\n" in printed
    assert "```" not in printed


def test_explain_lists_the_codes_and_corrects_a_slip(capsys):
    assert main(["explain"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == sorted(RULES)
    assert main(["explain", "dedlock"]) == 2
    assert "Did you mean 'deadlock'?" in capsys.readouterr().err
