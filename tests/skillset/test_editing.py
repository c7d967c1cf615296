"""The exact text of edits in each style."""

import re
from textwrap import dedent

import pytest

from skillset_ls.languages.skillset.dialect import Dialect, dialect_of
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.editing.edits import edits_for
from skillset_ls.languages.skillset.editing.formulas import formula_text
from skillset_ls.languages.skillset.fixes.additions import (
    AddEffect,
    AddEvent,
    AddInterrupt,
    AddPrecondition,
    AddTransition,
)
from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.petri.formula import And, Is, Not, Or
from skillset_ls.text.spans import apply_edits
from tests.support.shared import EXAMPLES

A, B = Effect("a", "X"), Effect("b", "X")
IS_A, IS_B = Is("a", "X"), Is("b", "X")
OK = Clause("success", "go", "ok")
RESOURCES = "".join(f"resource {name} {{ state {{ X Y }} initial X transition all }}\n" for name in "ab")


def with_tabs_and_crlf(text):
    return re.sub(r"(?m)^ +", lambda m: m[0].replace("    ", "\t"), text).replace("\n", "\r\n")


def assert_diff(diff, *additions, head="skillset s {\n" + RESOURCES):
    """Lines that start with `-` go, and those with `+` come. The same must hold with tabs and CRLF."""
    lines = dedent(diff).strip("\n").split("\n")
    before, after = (
        head + "".join(f"{line[2:]}\n" for line in lines if line[:1] != sign) + "}\n" for sign in "+-"
    )
    for restyle in (str, with_tabs_and_crlf):
        document = read_document(restyle(before))
        assert not document.findings
        edits = edits_for(document, document.skillsets[0], additions)
        assert apply_edits(document.text, edits) == restyle(after)


def test_a_second_effect_makes_a_block_and_the_comment_stays_with_its_effect():
    diff = """
    | skill go {
    |   success ok {
    -     effect a -> X // done
    +     effect {
    +       a -> X // done
    +       b -> X
    +     }
    |   }
    | }
    """
    assert_diff(diff, AddEffect(OK, B))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("{ effect a -> X } // c", "{ effect { a -> X b -> X } } // c"),
        ("{effect a->X}", "{effect {a->X b->X}}"),
        ("{ effect { a -> X } }", "{ effect { a -> X b -> X } }"),
        ("{ effect { } }", "{ effect { b -> X } }"),
        ("{ }", "{ effect b -> X }"),
        ("{ /* c */ }", "{ effect b -> X /* c */ }"),
        ("{postcondition true}", "{effect b -> X postcondition true}"),
        ("{ postcondition p: true }", "{ postcondition p: true effect b -> X }"),
    ],
)
def test_one_line_stays_one_line(before, after):
    assert_diff(
        f"- skill go {{ success ok {before}\n+ skill go {{ success ok {after}\n| }}", AddEffect(OK, B)
    )


def test_a_first_effect_goes_after_the_guard_and_its_comments():
    diff = """
    | skill go {
    |     invariant i {
    |         guard a == X // one
    |                      // two
    +         effect {
    +             a -> X
    +             b -> X
    +         }
    |     }
    | }
    """
    clause = Clause("invariant", "go", "i")
    assert_diff(diff, AddEffect(clause, A), AddEffect(clause, B))


def test_empty_braces_follow_their_neighbours():
    diff = """
    | skill go {
    -     success ok {}
    +     success ok {
    +         effect b -> X
    +     }
    |     failure ko {
    |         effect b -> X
    |     }
    | }
    """
    assert_diff(diff, AddEffect(OK, B))


def test_nothing_comes_between_a_clause_and_its_comment():
    diff = """
    | skill go {
    |     invariant i { guard a == X // @allow blocked-skill
    +         effect b -> X
    |     }
    -     success ok { } // c
    +     success ok { effect b -> X } // c
    | }
    """
    assert_diff(diff, AddEffect(OK, B), AddEffect(Clause("invariant", "go", "i"), B))


def test_an_interrupt_copies_its_like_and_leaves_comments_with_their_clauses():
    diff = """
    | skill go {
    -     start a -> Y
    +     start {
    +         a -> Y
    +         b -> X
    +     }
    +     interrupt { interrupting false effect a -> X }
    |     // @allow dead-transition
    |     success ok { }
    | }
    | skill other { interrupt { interrupting false } }
    """
    assert_diff(diff, AddInterrupt("go", (A,)), AddEffect(Clause("start", "go"), B))


def test_the_2024_dialect_has_no_interrupting_and_its_effects_come_last():
    diff = """
    | skill go {
    |     input t: T
    +     precondition p: a == X
    +     interrupt {
    +         effect a -> X
    +     }
    |     success ok {
    |         postcondition q: a == X
    +         effect a -> X
    |     }
    | }
    """
    additions = AddInterrupt("go", (A,)), AddEffect(OK, A), AddPrecondition("go", "p", IS_A)
    assert_diff(diff, *additions, head="skillset s<T> {\n" + RESOURCES)


def test_preconditions_keep_their_shape_and_alignment():
    diff = """
    | skill go {
    |     precondition {
    |         longest: a == X
    |         short  : a == X // c
    +         p      : b == X
    |     }
    | }
    | skill other {
    |     precondition q: a == X
    +     precondition p: b != X
    | }
    """
    assert_diff(diff, AddPrecondition("go", "p", IS_B), AddPrecondition("other", "p", Not(IS_B)))


def test_transitions_and_a_first_event_block():
    diff = """
    | resource {
    |     a {
    |         state { X Long }
    |         initial X
    |         transition {
    |             Long -> X
    +             X -> Long
    |         }
    |     }
    |     b {
    -         state { X Y } initial X transition {X -> Y}
    +         state { X Y } initial X transition {X -> Y Y -> X}
    |     }
    | }
    |
    + event {
    +     e {
    +         guard b == X
    +         effect a -> X
    +     }
    + }
    +
    | // Skills
    | skill go { }
    """
    moves = AddTransition("a", "X", "Long"), AddTransition("b", "Y", "X"), AddTransition("b", "X", "Y")
    assert_diff(diff, *moves, AddEvent("e", IS_B, (A,)), head="skillset s {\n")


def test_events_keep_braces_on_their_own_lines_and_blank_lines():
    diff = """
    | event
    | {
    |     one
    |     {
    |         effect { a -> Y }
    |     }
    |
    |     two
    |     {
    |         effect { b -> Y }
    |     }
    +
    +     e
    +     {
    +         effect { a -> X }
    +     }
    | }
    """
    assert_diff(diff, AddEvent("e", None, (A,)))


def test_single_events_stay_single():
    diff = """
    | event one { effect a -> Y } // c
    + event e { effect a -> X }
    + event f { guard a == X effect { a -> X b -> X } }
    | skill go { }
    """
    assert_diff(diff, AddEvent("e", None, (A,)), AddEvent("f", IS_A, (A, B)))


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (Or((And((IS_A, IS_B)), Not(IS_A))), "a == X and b == X or a != X"),
        (And((Or((IS_A, IS_B)), IS_A)), "(a == X or b == X) and a == X"),
        (Or((Not(And((IS_A, IS_B))), IS_A)), "a == X and b == X => a == X"),
        (Or((Not(IS_A), IS_B)), "a != X or b == X"),
        (And((Or((IS_A,)), Not(Or(())))), "a == X and not false"),
    ],
)
def test_formulas(formula, text):
    assert formula_text(formula) == text


def test_an_author_who_writes_implications_gets_them():
    diff = """
    | skill go {
    +     precondition p: a == X => b == X
    |     invariant i { guard a == X => b == X }
    | }
    """
    assert_diff(diff, AddPrecondition("go", "p", Or((Not(IS_A), IS_B))))


@pytest.mark.parametrize(
    ("text", "dialect"),
    [
        ("", Dialect.ROS2),
        ("type T skillset s { skill go { interrupt { interrupting true } } }", Dialect.ROS2),
        ("type T skillset s { data d: T period 1 sec }", Dialect.RUST_2022),
        ("type T skillset s { skill go { progress { period 1.0 output d: T } } }", Dialect.ROS2),
        ("skillset s<T> { }", Dialect.RUST_2024),
        ("skillset s { skill go { interrupt { } } }", Dialect.RUST_2024),
        ("skillset s { skill go { success ok { postcondition p: true } } }", Dialect.RUST_2024),
        ("type T skillset s { data d: T period 1.0 skill go { interrupt { } } }", Dialect.ROS2),
        ((EXAMPLES / "sorting_arm.rl").read_text(), Dialect.RUST_2024),
    ],
    ids=range(9),
)
def test_dialects(text, dialect):
    assert dialect_of(read_document(text)) is dialect
