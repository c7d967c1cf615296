import random

import pytest

from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.syntax import parser
from tests.support.front_end import ROVER

SNIPPETS = [
    *"{}(),;:=x1./*\n ",
    *("", "", "/*", "*/", "//", " skill ", " resource ", " skillset t { ", " period 1", "sec", " -> ", "%%{"),
]


def summary(document):
    return document.tree, document.findings, [(s.model, s.is_error_free) for s in document.skillsets]


def edited(text, choices):
    start = choices.randrange(len(text) + 1)
    end = start + choices.choice([0, 0, 1, 1, 5, 80])
    source = choices.randrange(len(ROVER))
    new = ROVER[source : source + 200] if choices.random() < 0.1 else choices.choice(SNIPPETS)
    return text[:start] + new + text[end:]


@pytest.mark.parametrize("seed", range(12))
def test_any_edits_give_the_same_as_a_fresh_parse(seed, monkeypatch):
    if seed % 3 == 0:
        monkeypatch.setattr(parser, "MAX_ERRORS", 3)
    choices = random.Random(seed)
    history = [ROVER + ROVER.replace("type", "// type", 1)[ROVER.index("skillset") + 3 :]]
    document = read_document(history[0])
    for _ in range(25):
        undo = choices.random() < 0.3
        history.append(choices.choice(history) if undo else edited(document.text, choices))
        document = read_document(history[-1], document)
        assert summary(document) == summary(read_document(history[-1]))


def test_an_edit_reparses_only_its_surroundings(monkeypatch):
    before = read_document(ROVER)
    parsed = []
    parse_piece = parser.parse_piece
    monkeypatch.setattr(parser, "parse_piece", lambda *a: parsed.append(parse_piece(*a)) or parsed[-1])
    after = read_document(ROVER.replace("Out -> Jammed", "Folded -> Jammed"), before)
    assert [piece.node.kind for piece, _ in parsed] == ["resource", "file_end"]
    pairs = zip(before.tree.pieces[:-1], after.tree.pieces[:-1], strict=True)
    assert [new.node.name.text for old, new in pairs if old is not new] == ["arm"]


def test_unchanged_declarations_keep_their_model_objects():
    before = read_document(ROVER)
    after = read_document("// moved\n" + ROVER.replace("folded:", "is_folded:"), before)
    old, new = before.skillsets[0].model, after.skillsets[0].model
    assert [a is b for a, b in zip(old.skills, new.skills, strict=True)] == [True, False, True]
    assert all(a is b for a, b in zip(old.resources + old.events, new.resources + new.events, strict=True))


def test_a_comment_keeps_the_whole_model_and_moves_its_locations():
    before = read_document(ROVER)
    after = read_document(ROVER.replace("skill drive", "/* new */ skill drive"), before)
    assert after.skillsets[0].model is before.skillsets[0].model
    assert after.skillsets[0].locations.skill("fold").of(after.text) == "fold"


def test_an_unchanged_declaration_is_checked_against_a_changed_resource():
    after = read_document(ROVER.replace("Up Down", "Up Lost"), read_document(ROVER))
    assert {finding.message for finding in after.findings} == {
        "The resource 'link' has no state 'Down'. Expected 'Up' or 'Lost'."
    }
    assert [skill.name for skill in after.skillsets[0].model.skills] == ["unfold", "fold"]


def test_a_pasted_copy_of_a_declaration_is_in_the_model_once():
    before = read_document("skillset a { event e {} event f {} }")
    after = read_document("skillset b { event e {} event e {} event g {} }", before)
    assert [event.name for event in after.skillsets[0].model.events] == ["e", "g"]
