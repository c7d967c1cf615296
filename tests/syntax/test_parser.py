"""The shared parser, on two small languages that bring nothing but a grammar."""

import random
from pathlib import Path

import pytest
from lark import Lark

from skillset_ls.syntax.automaton import Grammar
from skillset_ls.syntax.lexer import TokenStream, tokenize
from skillset_ls.syntax.parser import parse
from skillset_ls.syntax.spelling import suggested_fixes
from skillset_ls.syntax.tree import Node
from skillset_ls.text.spans import SourceFile, apply_edits

BRACES = r"""
file: component*
component: "component" NAME "{" (port | task)* "}" ";"
port: flags "port" ("in" | "out") NAME ";"
flags: "multiple"?
task: "task" NAME ("clock-rate" sum)? ";"
?sum: _term | sum "+" _term
_term: NUMBER | NAME | group
group: "(" sum ")"
NAME: /[a-z_]\w*/i
NUMBER: /\d+/
%ignore /\s+/
%ignore /\/\/[^\n]*/
"""
WORDS = r"""
file: "SYSTEM" NAME agent* "END_SYSTEM"
agent: "AGENT" NAME (CODE | channel)* "END_AGENT"
channel: NAME "::" NAME "[" ("BLOCKING" | "NON-BLOCKING") "]" ";"
CODE: /CODE\b.*?END_CODE/s
NAME: /[a-z]\w*/
%ignore /\s+/
"""
SAMPLES = {
    BRACES: "component arm {\n  multiple port in goal;\n  port out pose;\n"
    "  task main clock-rate (1 + n) + 2;\n};\ncomponent leg { }; // last\n",
    WORDS: "SYSTEM s\n  AGENT a\n    CODE x = ']'; END_CODE\n    b::c[NON-BLOCKING];\n  END_AGENT\n"
    "  AGENT b END_AGENT\nEND_SYSTEM\n",
}


@pytest.fixture
def grammar_of(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))

    def make(source, **options):
        (tmp_path / "toy.lark").write_text(source)
        return Grammar(tmp_path / "toy.lark", **options)

    return make


def read(grammar, text):
    return parse(grammar, TokenStream(text, tokenize(grammar, text)[0]))


def shape(node):
    if isinstance(node, Node):
        return node.kind, [shape(child) for child in node.children]
    return node.text


def lark_shape(tree):
    return str(tree) if isinstance(tree, str) else (tree.data, [lark_shape(c) for c in tree.children])


@pytest.mark.parametrize("source", SAMPLES, ids=["braces", "words"])
def test_the_tree_is_the_one_that_lark_builds(grammar_of, source):
    tree, errors = read(grammar_of(source), SAMPLES[source])
    lark = Lark(source, parser="lalr", start="file", keep_all_tokens=True)
    assert (shape(tree), errors) == (lark_shape(lark.parse(SAMPLES[source])), [])


def test_spans_leave_out_empty_rules_and_comments(grammar_of):
    grammar, text = grammar_of(BRACES), SAMPLES[BRACES]
    ports = read(grammar, text)[0].nodes()[0].nodes("port")
    assert [text[port.start : port.end] for port in ports] == ["multiple port in goal;", "port out pose;"]
    assert [comment.text for comment in tokenize(grammar, text)[1]] == ["// last"]
    assert read(grammar, "") == (Node("file", 0, 0, ()), [])


@pytest.mark.parametrize(
    ("source", "old", "new", "message", "underlined"),
    [
        (BRACES, "goal;", "goal", "Expected ';' after 'goal'.", "goal"),
        (BRACES, "task", "tsak", "Unexpected 'tsak'. Did you mean 'task'?", "tsak"),
        (BRACES, "out pose", "pose", "Expected 'in' or 'out' before 'pose'.", "pose"),
        (BRACES, "2;\n}", "2;\n", "Expected '}' to close the block of 'arm'.", ";"),
        (BRACES, "+ 2", "+ $", "Expected a name, a number or '(', but found '$'.", "$"),
        (WORDS, "  END_AGENT\n", "", "Expected 'END_AGENT' before 'AGENT'.", "AGENT"),
        (
            WORDS,
            "END_SYSTEM",
            "END_SYSTME",
            "Unexpected 'END_SYSTME'. Did you mean 'END_SYSTEM'?",
            "END_SYSTME",
        ),
    ],
    ids=range(7),
)
def test_one_mistake_is_one_error_and_the_rest_is_read(grammar_of, source, old, new, message, underlined):
    text = SAMPLES[source].replace(old, new, 1)
    tree, errors = read(grammar_of(source), text)
    assert [(e.message, text[e.span.start : e.span.end]) for e in errors] == [(message, underlined)]
    assert len(tree.nodes()) == 2


@pytest.mark.parametrize("source", SAMPLES, ids=["braces", "words"])
def test_any_text_gives_a_tree_of_the_grammar(grammar_of, source):
    grammar, rng = grammar_of(source), random.Random(1)
    words = [token.text for token in tokenize(grammar, SAMPLES[source])[0]]
    for _ in range(150):
        changed = [rng.choice(words) if rng.random() < 0.15 else word for word in words]
        text = " ".join(changed[: rng.randrange(len(words) + 5)])
        tree, errors = read(grammar, text)
        kinds = [*(token.kind for token in tree.tokens()), "$END"]
        assert len(grammar.read_all(kinds)[0]) == len(kinds), text
        assert bool(errors) == (kinds[:-1] != [token.kind for token in tokenize(grammar, text)[0]]), text


@pytest.mark.parametrize(
    ("rest", "reason"),
    [
        ("task t clock-rate " + "(" * 5000, "nested too deeply"),
        ("task t; port in; task u;\n" * 99, "too many"),
    ],
    ids=["deep", "many"],
)
def test_what_came_before_a_limit_is_kept(grammar_of, rest, reason):
    tree, errors = read(grammar_of(BRACES), "component a { }; component b {" + rest)
    assert [node.name.text for node in tree.nodes()] == ["a", "b"]
    assert errors[-1].endless
    assert reason in errors[-1].message


def test_only_unreserved_keywords_can_be_names(grammar_of):
    grammar = grammar_of(BRACES, reserved={"component"})
    assert read(grammar, "component task { port in in; };")[1] == []
    assert read(grammar, "component component { };")[1]


def test_nodes_and_errors_lie_in_the_file_of_their_tokens(grammar_of):
    grammar, text = grammar_of(BRACES), "component arm {\n#include\n};"
    other = SourceFile(Path("/ports.gen"), "port in goal\nport out pose;")
    own = [token for token in tokenize(grammar, text)[0] if token.text not in ("#", "include")]
    tokens = [*own[:3], *tokenize(grammar, other.text, other)[0], *own[3:]]
    tree, (error,) = parse(grammar, TokenStream(text, tokens))
    assert tree.span == (0, len(text), None)
    assert [port.span for port in tree.nodes()[0].nodes()] == [(0, 12, other), (13, 27, other)]
    assert error.finding().span == (8, 12, other)


def test_a_misspelt_keyword_has_a_fix(grammar_of):
    text = SAMPLES[BRACES].replace("task", "tsak")
    (error,) = read(grammar_of(BRACES), text)[1]
    (fix,) = suggested_fixes(text, error.finding())
    assert (fix.title, fix.preferred) == ("Change 'tsak' to 'task'", True)
    assert apply_edits(text, fix.edits) == SAMPLES[BRACES]
