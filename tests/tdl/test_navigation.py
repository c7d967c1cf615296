"""An editor's questions about TDL. `|` marks the cursor."""

import pytest

from skillset_ls.language.navigation import Kind, RenameRefused
from skillset_ls.languages.tdl.document import read_document
from skillset_ls.languages.tdl.navigation import TdlNavigation
from skillset_ls.text.spans import Edit, Span, apply_edits

TEXT = """Exception Jam(int n);
Command grip() { POSTPONE; }
Resume grip() { FAIL Jam(1); }
Exception Handler free() handles Jam { log(Jam.n); }
Goal fetch()
{
  first: spawn grip() with handler free();
  if (x) {
    spawn fetch() with serial first, disable for 1 after grip completed;
  }
}
Goal other() { first: spawn fetch(); }
void wake() { TDL_RESUME_grip(node); }
int main() { fetch(); }
"""


def at(excerpt, text=TEXT):
    return text.index(excerpt.replace("|", "")) + excerpt.index("|")


def navigation(text=TEXT, path=None):
    return TdlNavigation(read_document(text, path))


def renamed(excerpt, name):
    return apply_edits(TEXT, [Edit(place, name) for place in navigation().rename(at(excerpt), name)])


@pytest.mark.parametrize(
    ("use", "definition"),
    [
        ("spawn gr|ip", "Command |grip"),
        ("Resume |grip", "Command |grip"),
        ("RESUME_grip|", "Command |grip"),
        ("serial first|", "|first: spawn grip"),
        ("after |grip", "|spawn grip"),
        ("handles |Jam", "Exception |Jam"),
        ("{ |fetch", "Goal |fetch"),
    ],
)
def test_definitions(use, definition):
    assert [location.start for location in navigation().definitions(at(use))] == [at(definition)]


def test_renaming():
    assert renamed("spawn |grip", "hold") == TEXT.replace("grip", "hold")
    assert renamed("FAIL |Jam", "Stuck") == TEXT.replace("Jam", "Stuck")
    assert renamed("serial |first", "one") == TEXT.replace("first", "one", 2)


@pytest.mark.parametrize(
    ("place", "name", "reason"),
    [
        ("spawn |grip", "other", "already a task"),
        ("spawn |grip", "wake", "already a function"),
        ("spawn |grip", "first", "already has a label"),
        ("serial |first", "grip", "already has a task"),
        ("serial |first", "Wait", "keyword"),
        ("serial |first", "1st", "not a valid name"),
        ("if| (x)", "y", "no name here"),
    ],
)
def test_a_rename_that_would_change_the_meaning(place, name, reason):
    with pytest.raises(RenameRefused, match=reason):
        renamed(place, name)


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("Goal g() { spawn |ghost(); }", "not found"),
        ("Goal g(Node n) { TDL_BIND(n); |n wait; }", "C\\+\\+ variable"),
        ("Goal |g() { }\nGoal h() { spawn g() wiht wait; }", "syntax error"),
        ("#define GO() g()\nGoal |g() { }", "macro"),
    ],
)
def test_a_rename_that_could_miss_a_use(text, reason):
    with pytest.raises(RenameRefused, match=reason):
        navigation(text.replace("|", "")).rename(text.index("|"), "fresh")


def test_references_reach_the_files_that_use_this_one(tmp_path):
    texts = {
        "arm": "Goal lift() { }",
        "user": '#using "arm.tdl"\nGoal a() { spawn lift(); }',
        "second": '#using "arm.tdl"\nextern Goal lift();\nint main() { lift(); }',
        "stranger": "Goal lift() { }\nGoal b() { spawn lift(); }",
    }
    for name, text in texts.items():
        (tmp_path / f"{name}.tdl").write_text(text)
    for name in ("arm", "user"):
        asked, offset = navigation(texts[name], tmp_path / f"{name}.tdl"), texts[name].index("lift")
        places = [(span.path.stem if span.path else name, span) for span in asked.rename(offset, "hoist")]
        assert sorted(stem for stem, _ in places) == ["arm", "second", "second", "user"]
        assert {span.of(texts[stem]) for stem, span in places} == {"lift"}
        assert {call.other.name for call in asked.incoming_calls(offset)} == {"a", "main"}
        assert len(asked.highlights(offset)) == 1
    assert [location.path for location in asked.definitions(3)] == [tmp_path / "arm.tdl"]


def test_symbols():
    outline = [(s.detail, s.name, *(child.name for child in s.children)) for s in navigation().symbols()]
    assert outline == [
        ("Exception", "Jam"),
        ("Command", "grip"),
        ("Resume", "grip"),
        ("Handler", "free"),
        ("Goal", "fetch", "first"),
        ("Goal", "other", "first"),
        ("C++ function", "main"),
    ]


def test_call_hierarchy():
    asked, fetch = navigation(), at("Goal |fetch")
    assert [symbol.name_span.start for symbol in asked.prepare_call_hierarchy(at("spawn |fetch"))] == [fetch]
    assert [call.other.name for call in asked.incoming_calls(fetch)] == ["fetch", "other", "main"]
    assert [call.other.name for call in asked.outgoing_calls(fetch)] == ["grip", "free", "fetch"]
    assert [call.other.name for call in asked.outgoing_calls(at("|main"))] == ["fetch"]


def test_folds():
    text = "// a\n// b\n" + TEXT
    lines = {tuple(text.count("\n", 0, end) for end in fold.span[:2]) for fold in navigation(text).folds()}
    assert {(first, last) for first, last in lines if first != last} == {(0, 1), (6, 11), (9, 10)}


def test_colours():
    text = "Goal g(int serial) { x: spawn g() with disable_for 1; if (x) goal(); } // @allow deadlock"
    semantic_tokens = [
        (c.span.of(text), c.kind) for c in navigation(text).semantic_tokens(Span(0, len(text)))
    ]
    assert semantic_tokens == [
        ("Goal", Kind.KEYWORD),
        ("g", Kind.TASK),
        ("x", Kind.CLAUSE),
        ("spawn", Kind.KEYWORD),
        ("g", Kind.TASK),
        ("with", Kind.KEYWORD),
        ("disable_for", Kind.KEYWORD),
        ("@allow deadlock", Kind.DIRECTIVE),
    ]


BODY = "Goal top() {\n  one: spawn grip();\n  "


@pytest.mark.parametrize(
    ("typed", "offered", "withheld"),
    [
        ("|", "Goal,extern", "spawn"),
        ("Mon|", "Monitor", "spawn"),
        ("Monitor m() with |", "period,serial", "wait"),
        ("Goal g() |", "with,expand first", "period"),
        ("Handler h() handles |", "Jam", "grip"),
        ("Resume |", "grip", "Jam"),
        (BODY + "|", "spawn,FAIL,one", "Goal"),
        (BODY + "if (x) sp|\n}", "spawn", "Goal"),
        (BODY + "spawn |\n}", "grip,fetch", "free,one"),
        (BODY + "spawn gr|", "grip", "serial"),
        (BODY + "spawn fetch() |\n}", "with", "serial"),
        (BODY + "spawn fetch() with |\n}", "serial,terminate at", "handles,grip"),
        (BODY + "SPAWN fetch() WITH wait, se|;\n}", "SERIAL", "serial"),
        (BODY + "spawn fetch() with serial |\n}", "one,grip,previous", "first,self"),
        (BODY + "spawn fetch() with sequential |\n}", "execution", "one"),
        (BODY + "spawn fetch() with disable_until |\n}", "one", "completed"),
        (BODY + "spawn fetch() with disable until one |\n}", "completed,handling", "one"),
        (BODY + "spawn fetch() with exception handler |\n}", "free", "grip"),
        (BODY + "with (|) { }\n}", "serial,parallel", "wait"),
        (BODY + "one |\n}", "wait,terminate at", "spawn"),
        (BODY + "FAIL |\n}", "Jam", "grip"),
        (BODY + "// @allow dead|\n}", "deadlock", "syntax-error"),
        ("int f() { spawn |", "grip", "one"),
    ],
)
def test_completions(typed, offered, withheld):
    text = TEXT + typed
    items = {item.text for item in navigation(text.replace("|", "")).completions(text.index("|")).items}
    assert items >= set(offered.split(",")) and not items & set(withheld.split(","))


@pytest.mark.parametrize(
    "typed", ["spawn grip(|);", "x = |", 'log("spawn |");', "// spawn |", "f(a, |);", "int |"]
)
def test_plain_cpp_gets_no_completions(typed):
    text = f"{TEXT}{BODY}{typed}\n}}"
    assert not navigation(text.replace("|", "")).completions(text.index("|")).items
