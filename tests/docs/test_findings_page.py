"""docs/findings.md says what the product does."""

import re

import pytest

from skillset_ls.source.codes import CODES
from tests.support.checking import checked
from tests.support.shared import ROOT

PAGE = (ROOT / "docs" / "findings.md").read_text()
SECTIONS = dict(re.findall(r"^### `([\w-]+)`\n\n(.*?)(?=^#|\Z)", PAGE, re.M | re.S))


def version(diff, without):
    return "".join(line[1:] for line in diff.splitlines(keepends=True) if line[0] != without)


def test_every_code_has_a_section_that_starts_with_its_severity():
    assert SECTIONS.keys() == CODES.keys()
    for code, section in SECTIONS.items():
        assert section.lower().startswith(CODES[code].severity), code


@pytest.mark.parametrize("code", [code for code in SECTIONS if code != "incomplete"])
def test_the_example_gets_the_finding_and_the_remedy_removes_it(code):
    (diff,) = re.findall(r"```diff\n(.*?)```", SECTIONS[code], re.S)
    assert code in {finding.code for finding in checked(version(diff, "+")).findings}
    mended = checked(version(diff, "-"))
    assert code not in {finding.code for finding in mended.findings}
    assert all(model.complete for model in mended.models)
