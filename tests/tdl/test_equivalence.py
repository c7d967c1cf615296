"""Edits that leave a program as it is keep the verdict."""

import random
import re

import pytest

from skillset_ls.budget import Budget
from skillset_ls.registry import LANGUAGES
from tests.support.lsp import example

analyse = LANGUAGES["tdl"].analyse

CYCLE = """Command step() { }
Goal top() {
  a: spawn step() with serial b;<gap>b: spawn step() with serial a;
}
"""


def test_relocated_findings_are_those_of_a_fresh_check():
    text = re.sub(r"//.*|#.*", "", example("hotel_robot.tdl"))
    old = analyse(text)
    *_, report = old.check(Budget())
    assert {"deadlock", "dropped-wait"} <= {finding.code for finding in report.findings}
    for seed in range(5):
        rng = random.Random(seed)
        gaps = [" ", "\n", "\r\n\t", " /* 🤖 */ ", " // note\n"]
        new = analyse(re.sub(r'("[^"]*")|\s+', lambda m, rng=rng, gaps=gaps: m[1] or rng.choice(gaps), text))
        moves = new.insight.relocation_from(old.insight)
        *_, fresh = new.check(Budget())
        assert tuple(finding.with_spans(moves.span) for finding in report.findings) == fresh.findings


@pytest.mark.parametrize(
    ("before", "after", "is_same"),
    [
        ("\n// a\n", "\n/* b */", True),
        ("\n// @allow deadlock: one\n", "\n\n// @allow deadlock: two\n", True),
        ("\n", "\n// @allow deadlock\n", False),
        ("\n// @allow deadlock\n", " // @allow deadlock\n", False),
        (" int x; ", " intx; ", False),
        (" f(); ", " // f();\n", False),
        ("\n#define A B\n", "\n#define AB\n", False),
    ],
)
def test_only_layout_and_plain_comments_are_no_change(before, after, is_same):
    old, new = (analyse(CYCLE.replace("<gap>", gap)) for gap in (before, after))
    assert (new.insight.relocation_from(old.insight) is not None) == is_same
