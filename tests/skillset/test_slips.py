"""The habits of other languages, mended one by one and all at once."""

import random
import re

import pytest

from skillset_ls.budget import Budget
from skillset_ls.language.slips import edits_for_all
from skillset_ls.languages.skillset.analysis import SkillsetAnalysis
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.syntax.tree import NAME
from skillset_ls.text.spans import Edit, Span, apply_edits, composed
from tests.support.shared import EXAMPLES, SHARED, needs_shared

RESOURCES = "".join(f"resource {name} {{ state {{ A B }} initial A transition all }}\n" for name in "qr")


def skillset(members):
    return f"type T\nskillset s {{\n{RESOURCES}{members}\n}}\n"


def fixed(text):
    return apply_edits(text, edits_for_all(SkillsetAnalysis(text)))


def menu(text, index=0):
    """The text that each fix of an error gives, by its title, with a star on the preferred one."""
    analysis = SkillsetAnalysis(text)
    fixes = analysis.fixes(analysis.document.findings[index], Budget())
    return {fix.title + "*" * fix.preferred: apply_edits(text, fix.edits) for fix in fixes}


@pytest.mark.parametrize(
    ("members", "title"),
    [
        ("event e { guard r [=|==] A }", "Change '=' to '=='"),
        ("event e { effect r [=|->] B }", "Change '=' to '->'"),
        ("event e { effect r[:=|->]B }", "Change ':=' to '->'"),
        ("event e { effect r [=>|->] B }", "Change '=>' to '->'"),
        ("event e { effect r [==|->] B }", "Change '==' to '->'"),
        ("event e { guard r == A [->|=>] q == A }", "Change '->' to '=>'"),
        ("event e { guard r == A[&&| and ]q == A }", "Change '&&' to 'and'"),
        ("event e { guard r == A [&&|and] r == B }", "Change '&&' to 'and'"),
        ("event e { guard r == A [|||or] q == A }", "Change '||' to 'or'"),
        ("event e { guard ([!|not ](r == A)) }", "Change '!' to 'not'"),
        ("event e { guard[:|] r == A }", "Remove ':'"),
        ("data d[ =|:] T", "Change '=' to ':'"),
        ("data d: T[ ;;|]", "Remove ';'"),
        ("event e { }[;|] // note", "Remove ';'"),
        ("event e { effect { r -> A[,| ]q -> B } }", "Remove ','"),
        ("event e { effect { r -> A\n  [, |]q -> B } }", "Remove ','"),
        ("event e { effect [|{ ]r -> A[,|] q -> B[| }] }", "Put the list in braces, with no commas"),
        ("skill k { input [|{ ]a: T[,|] b: T[,|] c: T[| }] }", "Put the list in braces, with no commas"),
        ("event e { [#|//] a, b; c = d\n}", "Change '#' to '//'"),
        ("[##|//] one\n  [#|//]two # three", "Change '#' to '//' on these 2 lines"),
        ("resource z { state { On }[| initial On] transition all }", "Add 'initial On'"),
        ("// @check always r [=|==] A or r == B", "Change '=' to '=='"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"], ids=["lf", "crlf"])
def test_a_slip_has_one_sure_fix(members, title, line_end):
    """`[a|b]` is `a` before the fix, and `b` after it."""
    before, after = (
        skillset(re.sub(r"\[([^]]*)\|([^]|]*)\]", side, members)).replace("\n", line_end)
        for side in (r"\1", r"\2")
    )
    assert menu(before) == {f"{title}*": after}
    assert fixed(before) == after
    assert not read_document(after).findings


@pytest.mark.parametrize(
    ("members", "titles"),
    [
        ("event e { guard r == A, q == B }", ["Change ',' to 'and'"]),
        ("resource z { state { A B } initial A transition { A <- B } }", ["Change '<-' to '->'"]),
        ("#if 0\nevent e { }", ["Change '#' to '//'"]),
        ("resource z { state { A B } B transition all }", ["Add 'initial' before 'B'"]),
        (
            "resource z { state { A B } initial transition all }",
            ["Add 'A' (a guess: it is listed first)", "Add 'B' (a guess)"],
        ),
        (
            "resource z { state { Busy Idle } transition all }",
            ["Add 'initial Idle' (a guess: by its name)", "Add 'initial Busy' (a guess)"],
        ),
        (
            "resource z { state { Idle New } transition { New -> Idle } }",
            ["Add 'initial New' (a guess: no transition leads to it)", "Add 'initial Idle' (a guess)"],
        ),
        ("resource z { state { A B } transition { A -> B B -> A } initial A }", []),
        ("skill k { precondition { r = A } }", []),
        ("event e { guard r == !A }", []),
        ("event e { guard r == A # the brace is in the comment }", []),
        ("event e { effect { r -> A R -> B } }", []),
    ],
)
def test_a_guess_is_left_to_the_author(members, titles):
    text = skillset(members)
    offers = menu(text)
    assert list(offers) == titles
    assert not any(read_document(after).findings for after in offers.values())
    assert fixed(text) == text


def test_initial_gets_a_line_of_its_own_and_leaves_a_note_in_place():
    text = "skillset s {\r\n\tresource r {\r\n\t\tstate { On }; # lit\r\n\t}\r\n}"
    expected = "\t\tstate { On } // lit\r\n\t\tinitial On\r\n\t\ttransition all\r\n\t}"
    assert expected in fixed(text)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (
            "// Title\n\n// About s\nskillset s {@}",
            "// Title\n\ntype U\ntype V\n\n// About s\nskillset s {@}",
        ),
        ("type T // note\nskillset s {@}", "type T // note\ntype U\ntype V\nskillset s {@}"),
        ("type { T } skillset s {@}", "type { T U V } skillset s {@}"),
        ("type {\n  T\n}\nskillset s {@}", "type {\n  T\n  U\n  V\n}\nskillset s {@}"),
        ("type { } skillset s {@}", "type { U V } skillset s {@}"),
        ("skillset s<T> {@}", "skillset s<T, U, V> {@}"),
        ("skillset s {@ skill k { interrupt { } } }", "skillset s<U, V> {@ skill k { interrupt { } } }"),
    ],
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n"], ids=["lf", "crlf"])
def test_types_are_declared_as_the_file_does_it(before, after, line_end):
    uses = " data a: U data b: V data c: U "
    before, after = (text.replace("@", uses).replace("\n", line_end) for text in (before, after))
    assert menu(before) == {"Declare the types 'U' and 'V'*": after}


def test_a_type_that_resembles_another_is_not_declared_unasked():
    new = "Declare '{}' as a new type, if it is not misspelt".format
    assert list(menu("type Float skillset s { data d: Flaot }")) == [
        "Change 'Flaot' to 'Float'*",
        new("Flaot"),
    ]
    assert list(menu("type Pose2 skillset s { data d: Pose3 }")) == [
        "Change 'Pose3' to 'Pose2'",
        new("Pose3"),
    ]
    tied = "skillset s { data a: Flaot data b: Float }"
    assert fixed(tied) == tied
    outvoted = "skillset s { data a: Flaot data b: Float data c: Float }"
    assert fixed(outvoted) == "type Float\n\n" + outvoted.replace("Flaot", "Float")


def test_more_slips_than_the_parser_reads_at_once():
    text = skillset("\n".join(f"event e{n} {{ guard r = A && q = B; effect r = B; }};" for n in range(40)))
    assert len(read_document(text).findings) == 51
    assert fixed(text) == text.replace(";", "").replace("&&", "and").replace("= B }", "-> B }").replace(
        " = ", " == "
    ).replace("effect r == B", "effect r -> B")


def test_slips_are_mended_beside_an_error_that_has_no_fix():
    broken = "event f { guard guard guard }\n"
    assert fixed(skillset(broken + "event e { guard r = A; }")) == skillset(
        broken + "event e { guard r == A }"
    )


def test_a_list_of_types_is_mended_too():
    assert fixed("type { A, B };\n") == "type { A B }\n"


def test_a_ragel_file_is_left_alone():
    text = "# a scanner\n%%{ machine m; main := 'a'; }%%\n"
    assert fixed(text) == text


HABITS = {"==": ["=", "==="], "->": ["=", ":=", "=>"], "and": ["&&"], "or": ["||"], "not": ["!"]}


def with_slips(text, choices, rate):
    """Also drops the types, half of the time."""
    edits = []
    drops_types = choices.random() < 0.5
    for start, piece in read_document(text).tree:
        if piece.node.kind == "types" and drops_types:
            edits.append(Edit(piece.node.span.shifted(start), ""))
            continue
        slips = [Edit(Span(c.start, c.start + 2), "#") for c in piece.comments if c.text.startswith("//")]
        tokens = list(piece.node.tokens())
        for token, following in zip(tokens, [*tokens[1:], None], strict=False):
            if token.kind in HABITS:
                slips.append(Edit(token.span, choices.choice(HABITS[token.kind])))
            elif token.kind in (NAME, "}") and (
                not following or following.kind.isalpha() or following.kind == "}"
            ):
                slips.append(Edit.insertion(token.end, choices.choice([";", ",", "; # note\n"])))
        edits += (Edit(span.shifted(start), new) for span, new in slips if choices.random() < rate)
    return apply_edits(text, edits)


def assert_restored(path, seed, rate):
    choices, text = random.Random(seed), path.read_text(encoding="utf-8")
    mutant = with_slips(text, choices, rate).replace("\n", choices.choice(["\n", "\r\n"]))
    original, restored = read_document(text), read_document(fixed(mutant))
    assert read_document(mutant).findings
    assert not restored.findings
    assert [each.model for each in restored.skillsets] == [each.model for each in original.skillsets]


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.rl")), ids=lambda path: path.stem)
@pytest.mark.parametrize(("seed", "rate"), [(0, 0.2), (1, 1)])
def test_fix_all_restores_an_example(path, seed, rate):
    assert_restored(path, seed, rate)


@needs_shared
@pytest.mark.parametrize("name", ["spot", "turtlebot", "uav"])
def test_fix_all_restores_a_public_skillset(name):
    assert_restored(SHARED / f"corpus/skillset/robots/{name}.rl", 1, 0.5)


def test_composed_edits_do_what_both_rounds_did():
    choices = random.Random(0)

    def some_edits(text):
        ends = sorted(choices.randint(0, len(text)) for _ in range(6))
        return [Edit(Span(*ends[n : n + 2]), "XYZ"[: choices.randint(0, 3)]) for n in (0, 2, 4)]

    for _ in range(300):
        middle = apply_edits(text := "abcdefghijklmnop", first := some_edits(text))
        result = apply_edits(middle, second := some_edits(middle))
        assert apply_edits(text, composed(first, second, result)) == result
