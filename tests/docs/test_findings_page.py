"""docs/findings.md says what the product does."""

import re

import pytest

from skillset_ls.diagnostics.rules import RULES
from tests.support import nets, tasks
from tests.support.checking import checked
from tests.support.shared import ROOT

PAGE = (ROOT / "docs" / "findings.md").read_text()
SECTIONS = dict(re.findall(r"^### `([\w-]+)`\n\n(.*?)(?=^#|\Z)", PAGE, re.M | re.S))


def version(diff, without):
    return "".join(line[1:] for line in diff.splitlines(keepends=True) if line[0] != without)


def test_every_code_has_a_section_that_starts_with_its_severity():
    assert SECTIONS.keys() == RULES.keys()
    for code, section in SECTIONS.items():
        assert section.lower().startswith(RULES[code].severity), code


@pytest.mark.parametrize("code", [code for code in SECTIONS if code != "incomplete"])
def test_the_example_gets_the_finding_and_the_remedy_removes_it(code):
    diffs = re.findall(r"```diff\n(.*?)```", SECTIONS[code], re.S)
    assert diffs
    for diff in diffs:
        check = tasks.checked if re.search(r"\bGoal \w+\(", diff) else checked
        if re.search(r"^.tr ", diff, re.M):
            check = nets.checked
        assert code in {finding.code for finding in check(version(diff, "+")).findings}
        mended = check(version(diff, "-"))
        assert code not in {finding.code for finding in mended.findings}
        assert all(model.complete for model in mended.models)
