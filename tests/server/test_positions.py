"""Positions and edits, against plain reference implementations."""

import random

import pytest
from lsprotocol import types

from skillset_ls.diagnostics.findings import Finding, Fix, Related
from skillset_ls.diagnostics.rules import RULES
from skillset_ls.server.edits import finding_after, minimal_edit
from skillset_ls.server.positions import Text
from skillset_ls.text.spans import Edit, Span, apply_edits
from tests.support.lsp import plain_position


def random_text(rng, most):
    return "".join(rng.choices("aa \r\n\f\u2028é🤖", k=rng.randint(0, most)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-32"])
def test_positions_stay_right_through_any_edits(encoding):
    rng = random.Random(1)
    text = Text("", encoding)
    for _ in range(1000):
        span = Span(*sorted(rng.randint(0, len(text.value)) for _ in "ab"))
        edit = Edit(span, random_text(rng, 12))
        expected = apply_edits(text.value, [edit])
        text = text.edited(minimal_edit(text.value, edit))
        assert text.value == expected
        for offset in range(len(expected) + 1):
            if not (expected[:offset].endswith("\r") and expected[offset:].startswith("\n")):
                position = plain_position(expected, offset, encoding)
                assert (text.position(offset), text.offset(position)) == (position, offset)


def test_positions_out_of_range_are_clamped():
    text = Text("a🤖\r\nb", "utf-16")
    assert [text.offset(types.Position(*at)) for at in [(0, 2), (0, 99), (1, 99), (7, 0)]] == [1, 2, 5, 5]


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (Edit(Span(0, 2), ""), Span(8, 13)),
        (Edit(Span(10, 10), "\n"), Span(11, 16)),
        (Edit(Span(15, 15), " x"), Span(10, 15)),
        (Edit(Span(10, 10), "x"), None),
        (Edit(Span(15, 15), "_"), None),
        (Edit(Span(12, 12), " "), None),
        (Edit(Span(14, 20), ""), None),
        (Edit(Span(0, 30), "all new"), None),
    ],
)
def test_a_finding_moves_unless_it_is_touched(edit, expected):
    after = finding_after(Finding(RULES["deadlock"], "", Span(10, 15)), edit)
    assert (after and after.span) == expected


def test_a_moved_finding_loses_its_fixes_and_its_notes_stay_inside_the_text():
    notes, fixes = (Related("", Span(20, 30)),), (Fix("", ()),)
    after = finding_after(
        Finding(RULES["deadlock"], "", Span(0, 5), notes, fixes=fixes), Edit(Span(10, 40), "")
    )
    assert (after.related[0].span, after.fixes) == (Span(10, 10), ())
