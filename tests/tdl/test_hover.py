"""What a hover says about waits that differ from round to round."""

import pytest

from skillset_ls.language.insight import CheckResults
from tests.support.tasks import PARTS, analysed


@pytest.mark.parametrize(
    ("constraint", "first", "second"),
    [
        ("serial a[i-1]", "In a round that has no 'a[i-1]'", "waits for 'act' of an earlier round"),
        ("terminate at a[i+1] active", "for 'act' of a later round to start", "is never terminated"),
    ],
)
def test_rounds_are_told_apart(constraint, first, second):
    text = f"Goal top() {{ for (i = 0; i < 2; i++) a: spawn act() with {constraint}; }}{PARTS}"
    card = analysed(text).insight.hover(text.index(constraint), CheckResults((), {}))
    [[one], [other]] = card.blocks[1].items
    assert first in one and second in other
