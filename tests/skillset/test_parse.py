import json

import pytest
from lark import Lark, Tree

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.model import Effect, Ending
from skillset_ls.languages.skillset.syntax.grammar import GRAMMAR
from skillset_ls.languages.skillset.syntax.tree import PIECES, Node
from skillset_ls.petri.formula import FALSE, TRUE, And, Is, Not, Or
from tests.support.front_end import ROVER, model_of, tokens_of
from tests.support.shared import ROOT, SHARED, needs_shared

A, B = Is("r", "A"), Is("r", "B")


@pytest.mark.parametrize(
    ("guard", "formula"),
    [
        ("r != A", Not(A)),
        ("true or false", Or((TRUE, FALSE))),
        ("not r == A and r == B", And((Not(A), B))),
        ("r == A or r == B and r == A or r == B", Or((A, And((B, A)), B))),
        ("(r == A or r == B) and r == A", And((Or((A, B)), A))),
        ("r == A or r == B => r == A", Or((Not(Or((A, B))), A))),
        ("r == A => r == B => r == A", Or((Not(Or((Not(A), B))), A))),
    ],
)
def test_operators(guard, formula):
    assert model_of(f"event e {{ guard {guard} }}").events[0].guard == formula


def test_the_dialects_mean_the_same():
    dialects = [
        ("period 1.0 output x: T", "interrupting true effect r -> A postcondition r == A"),
        ("period 1 sec message x: T", "interrupting false effect r->A postcondition r==A"),
        ("period 9ms message { x: T }", "postcondition { p: r == A } effect { r -> A }"),
    ]
    for progress, interrupt in dialects:
        skill = f"progress {{ {progress} }} interrupt {{ {interrupt} }}"
        endings = model_of(f"skill k {{ {skill} }}").skills[0].endings
        assert endings == (Ending("interrupt", "", (Effect("r", "A"),), (A,)),)


def test_sections_repeat_in_any_order():
    model = model_of(
        """skill k { start r -> B success b {} precondition p: true start { q -> X } success { a {} } }
        resource q { state { X } initial X transition { X -> X X -> X } }"""
    )
    assert model.skills[0].start == (Effect("r", "B"), Effect("q", "X"))
    assert [ending.name for ending in model.skills[0].endings] == ["b", "a"]
    assert model.resources[1].moves == {("X", "X")}


@pytest.mark.parametrize("word", sorted(GRAMMAR.keywords))
def test_a_keyword_can_be_any_name(word):
    text = """type W skillset W {
        data { a: W period 1 W: W }
        resource W { state { W } initial W transition { W -> W } }
        event { W { guard W == W and not W != W effect W -> W } }
        skill k {
            input W: W  output { a: W W: W }
            precondition { a: W == W W: W == W }  start W -> W
            invariant W { guard W == W effect { W -> W } }
            progress { period 1 message W: W }
            success { a {} W { postcondition W == W } }  failure W { postcondition W: W == W }
        }
    }"""
    document = read_document(text.replace("W", word))
    assert document.findings == ()
    assert repr(document.skillsets[0].model) == repr(read_document(text).skillsets[0].model).replace(
        "W", word
    )


@pytest.mark.parametrize(
    "text",
    [
        "\ufeff" + ROVER,
        ROVER.replace("\n", "\r\n"),
        ROVER.replace("\n", "\r"),
        ROVER.replace("\n", " // é 🤖 \f \u2028 }\n\f"),
        ROVER.replace("{", "/* { // */{/**/"),
    ],
    ids=["mark", "crlf", "cr", "line comments", "block comments"],
)
def test_layout_changes_nothing(text):
    document = read_document(text)
    assert document.findings == ()
    assert document.skillsets[0].model == read_document(ROVER).skillsets[0].model


@pytest.mark.parametrize("text", [ROVER, ROVER.replace("start ", "start ? /* a */ ; "), ROVER[:1500] + "//"])
def test_the_tree_keeps_every_character(text):
    kept = [" "] * len(text)
    for start, piece in read_document(text).tree:
        for token in (*piece.node.tokens(), *piece.comments, *piece.skipped):
            kept[start + token.start : start + token.end] = token.text
    assert "".join(kept) == text.replace("\n", " ")


def test_the_tree_tells_blocks_from_single_items():
    document = read_document(ROVER)
    skills = {p.node.name.text: p.node for p in document.tree.pieces if p.node.kind == "skill"}
    assert (skills["drive"].keyword.text, skills["unfold"].keyword) == ("skill", None)
    assert [skills[name].nodes("start")[0].is_block for name in ("drive", "unfold")] == [False, True]
    assert document.tree.piece_at(ROVER.index("folded:"))[1].node is skills["unfold"]


def test_a_half_typed_clause_keeps_its_shape():
    tokens = tokens_of(read_document("skillset s { skill k { start r -> } }"))
    assert [(t.kind, t.text) for t in tokens[7:11]] == [("NAME", "r"), ("->", "->"), ("NAME", ""), ("}", "}")]


def test_lark_itself_builds_the_same_tree():
    def shape(node):
        if isinstance(node, Tree):
            return str(node.data), [shape(child) for child in node.children]
        if isinstance(node, Node):
            return node.kind, [shape(child) for child in node.children]
        return getattr(node, "text", node)

    text = ROVER.replace("message:", "note:")
    lark = Lark(
        (ROOT / "skillset_ls/languages/skillset/syntax/skillset.lark").read_text(),
        parser="lalr",
        start="file",
        keep_all_tokens=True,
    )
    ours = [shape(piece.node) for piece in read_document(text).tree.pieces if piece.node.kind in PIECES]
    assert ours == [shape(node) for node in lark.parse(text).children]


@needs_shared
def test_the_corpus_gets_its_expected_errors_and_no_others():
    folder = SHARED / "corpus" / "skillset"
    expected = json.loads((folder / "expected.json").read_text())
    paths = sorted(folder.glob("*/*.rl"))
    assert paths
    for path in paths:
        code = expected.get(path.relative_to(folder).as_posix(), {}).get("code")
        wanted = {code} & {"unknown-name", "duplicate-name", "conflicting-effects"}
        assert {f.code for f in read_document(path.read_text(encoding="utf-8")).findings} == wanted, path
