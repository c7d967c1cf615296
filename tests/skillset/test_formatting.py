"""The look of formatted text."""

from textwrap import dedent, indent

import pytest

from skillset_ls.languages.skillset import formatting
from skillset_ls.languages.skillset.document import read_document
from tests.support.shared import EXAMPLES


def formatted(text):
    return formatting.formatted(read_document(text))


def in_skill(body):
    return f"skillset s {{\n    skill go {{\n{indent(dedent(body).strip(), ' ' * 8)}\n    }}\n}}\n"


A, B, C, D = (f"{letter * 20} == Ready" for letter in "abcd")

CASES = {
    "spacing": (
        "precondition  ok :not(a==B or c!=D)=>true\nstart{a->B}\nprogress{period 1sec}",
        "precondition ok: not (a == B or c != D) => true\nstart { a -> B }\nprogress { period 1 sec }",
    ),
    "a line for each clause": (
        "start a\n-> B success\nok\n{ effect a -> C\n}",
        "start a -> B\nsuccess ok {\n    effect a -> C\n}",
    ),
    "empty blocks": ("success a {}\nfailure b {\n\n}", "success a { }\nfailure b { }"),
    "blank lines": (
        "start {\n\na -> B\n\n\n\nc -> D\n\n}",
        "start {\n    a -> B\n\n    c -> D\n}",
    ),
    "keywords as names": (
        "success{skillset{effect skill->start}}",
        "success { skillset { effect skill -> start } }",
    ),
    "a long block opens from the outside": (
        f"invariant fine {{ guard {A} and {B} effect {{ a -> B }} }}",
        f"invariant fine {{\n    guard {A} and {B}\n    effect {{ a -> B }}\n}}",
    ),
    "a long formula breaks at its loosest operator": (
        f"precondition p: {A} and {B} or {C} and {D}",
        f"precondition p: {A} and {B}\n    or {C} and {D}",
    ),
    "and then inside": (
        f"precondition p: {A} and ({B} or {C} or {D})",
        f"precondition p: {A}\n    and ({B}\n        or {C}\n        or {D})",
    ),
    "a short formula is joined": ("precondition p: a == B\nand c == D", "precondition p: a == B and c == D"),
    "a comment breaks a formula": (
        "precondition p: a == B and // why\nc == D and e == F",
        "precondition p: a == B and // why\n    c == D\n    and e == F",
    ),
    "a long comment breaks nothing": (f"start {{ a -> B }} // {A * 4}", f"start {{ a -> B }} // {A * 4}"),
    "comments": (
        "start {// one\n  // two\n\na -> B/*three*/c -> D   // four\n// five\n}",
        "start { // one\n    // two\n\n    a -> B\n    /*three*/ c -> D // four\n    // five\n}",
    ),
    "aligned colons": (
        "input {\nx   : T\nlong: T\nlonger : T\n\nz : T\n}",
        "input {\n    x     : T\n    long  : T\n    longer: T\n\n    z: T\n}",
    ),
    "alignment outlasts wrapping": (
        f"precondition {{\np   : {A} and {B} and {C}\nlong: true\n}}",
        f"precondition {{\n    p   : {A}\n        and {B}\n        and {C}\n    long: true\n}}",
    ),
    "aligned types": ("input {\nx:    T\nlong: T\n}", "input {\n    x:    T\n    long: T\n}"),
    "aligned arrows": ("start {\na   -> B\ncde -> F\n}", "start {\n    a   -> B\n    cde -> F\n}"),
    "aligned comments": (
        "input {\nx:T      // one\n         // more\nlong:T   // two\n}",
        "input {\n    x: T    // one\n            // more\n    long: T // two\n}",
    ),
    "a brace does not take a directive from its effect": (
        "start {\na -> B } // @allow deadlock\nsuccess ok {\neffect a -> B } // note",
        "start {\n    a -> B } // @allow deadlock\nsuccess ok {\n    effect a -> B\n} // note",
    ),
    "a directive stays with the clause before it": (
        "start a -> B /* @allow deadlock */ input x: T",
        "start a -> B /* @allow deadlock */\ninput x: T",
    ),
}


@pytest.mark.parametrize(("before", "after"), CASES.values(), ids=CASES)
def test_look(before, after):
    assert formatted(in_skill(before)) == in_skill(after)
    assert formatted(in_skill(after)) == in_skill(after)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("", ""),
        ("\n \n", ""),
        ("\n  // nothing yet", "// nothing yet\n"),
        ("type A type{B C}", "type A\ntype { B C }\n"),
        ("skillset s < A ,B >{data d:A}\n\n", "skillset s<A, B> {\n    data d: A\n}\n"),
        ("\ufeff type\x0cA\r\n\r\n\ttype B", "\ufefftype A\r\n\r\ntype B\r\n"),
        ("type A\r\ntype B\ntype C\r", "type A\r\ntype B\ntype C\r"),
    ],
)
def test_whole_files(before, after):
    assert formatted(before) == after


@pytest.mark.parametrize(
    "text", ["skillset s {", "skillset s { skill }", "type A /* open", "%%{ machine m; }%%"]
)
def test_a_syntax_error_is_refused(text):
    assert formatted(text) is None


def test_a_very_deep_formula_does_not_overflow_the_stack():
    text = in_skill(f"precondition p: {'(a == B or ' * 1500}true{')' * 1500}")
    result = formatted(text)
    assert result is None or (
        "".join(result.split()) == "".join(text.split()) and len(result) < 2 * len(text)
    )


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.rl")), ids=lambda path: path.name)
def test_the_examples_are_formatted(path):
    text = path.read_text(encoding="utf-8")
    assert formatted(text) == text


@pytest.mark.parametrize(
    ("old", "new"),
    [("a -> B", "a -> C"), ("// note", ""), ("a -> B", "a ->"), ("B // @allow", "B\n// @allow")],
)
def test_the_guard_refuses_a_text_that_says_something_else(monkeypatch, old, new):
    text = in_skill("// note\nstart a -> B // @allow deadlock\nsuccess ok { }")
    monkeypatch.setattr(formatting, "printed", lambda *_: text.replace("ok {", "ok  {"))
    assert formatted(text) is not None
    monkeypatch.setattr(formatting, "printed", lambda *_: text.replace(old, new))
    assert formatted(text) is None
