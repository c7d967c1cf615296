"""Any additions, in any layout, give exactly the model with those additions."""

import re
from dataclasses import replace
from itertools import pairwise
from random import Random

import pytest

from skillset_ls.languages.skillset.dialect import dialect_of
from skillset_ls.languages.skillset.document import read_document
from skillset_ls.languages.skillset.editing.edits import edits_for
from skillset_ls.languages.skillset.editing.formulas import formula_text
from skillset_ls.languages.skillset.editing.nodes import keyword_of, skillset_nodes
from skillset_ls.languages.skillset.fixes.additions import (
    AddEffect,
    AddEvent,
    AddInterrupt,
    AddPrecondition,
    AddTransition,
)
from skillset_ls.languages.skillset.model import Clause, Effect, Ending, Event, Precondition
from skillset_ls.petri.formula import FALSE, TRUE, And, Is, Not, Or
from skillset_ls.text.spans import apply_edits
from tests.support.layouts import scrambled
from tests.support.random_skillsets import random_skillset
from tests.support.shared import EXAMPLES, SHARED, needs_shared

ORDER = "parameter data resource event skill input output precondition start invariant progress interrupt"
ORDER = [*ORDER.split(), "success", "failure"]


def random_formula(random, atoms, depth=3):
    shape = random.random()
    if not depth or shape < 0.3:
        return random.choice([*atoms, *atoms, TRUE, FALSE])
    if shape < 0.55:
        return Not(random_formula(random, atoms, depth - 1))
    operands = tuple(random_formula(random, atoms, depth - 1) for _ in range(random.choice([2, 2, 3])))
    return random.choice([And, Or])(operands)


def random_additions(random, model):
    """With the model that they should give."""
    additions = []
    atoms = [Is(resource.name, state) for resource in model.resources for state in resource.states]

    def some():
        return range(random.choice([0, 0, 1, 2]))

    def effects(present=()):
        free = [r for r in model.resources if r.name not in dict(present)]
        chosen = random.sample(free, min(len(free), len(some())))
        return tuple(Effect(r.name, random.choice(r.states)) for r in chosen)

    def grown(clause, present):
        new = effects(present)
        additions.extend(AddEffect(clause, effect) for effect in new)
        return present + new

    def part(kind, skill, old):
        return replace(old, effects=grown(Clause(kind, skill, old.name), old.effects))

    def resource(old):
        if old.moves is None:
            return old
        moves = {tuple(random.sample(old.states, 2)) for _ in some() if len(old.states) > 1}
        additions.extend(AddTransition(old.name, *move) for move in sorted(moves))
        return replace(old, moves=old.moves | moves)

    def skill(old):
        endings = [part(ending.kind, old.name, ending) for ending in old.endings]
        if all(ending.kind != "interrupt" for ending in endings) and random.random() < 0.6:
            endings.insert(0, Ending("interrupt", "", effects(), ()))
            additions.append(AddInterrupt(old.name, endings[0].effects))
        new = [Precondition(f"added_{n}", random_formula(random, atoms)) for n in some()]
        additions.extend(AddPrecondition(old.name, each.name, each.guard) for each in new)
        return replace(
            old,
            preconditions=(*old.preconditions, *new),
            start=grown(Clause("start", old.name), old.start),
            invariants=tuple(part("invariant", old.name, each) for each in old.invariants),
            endings=tuple(endings),
        )

    new = [
        Event(f"added_{n}", random.choice([None, random_formula(random, atoms)]), effects()) for n in some()
    ]
    additions.extend(AddEvent(event.name, event.guard, event.effects) for event in new)
    return additions, replace(
        model,
        resources=tuple(map(resource, model.resources)),
        events=(*(part("event", "", event) for event in model.events), *new),
        skills=tuple(map(skill, model.skills)),
    )


def comments(document):
    return [comment.text for piece in document.tree.pieces for comment in piece.comments]


def strict_objections(document):
    """What an upstream parser would refuse, of the things that an edit could get wrong."""
    dialect = dialect_of(document)
    outcome = ["effect", "postcondition"][:: 1 if dialect.effects_come_first else -1]
    order = [*ORDER, "guard", "interrupting", *outcome]
    objections = set()
    pending = [*skillset_nodes(document.tree), *(piece.node for piece in document.tree.pieces)]
    while pending:
        node = pending.pop()
        pending += node.nodes()
        if node.kind in ("skillset", "skill", "event", "invariant", "ending", "interrupt"):
            sections = [child for child in node.nodes() if keyword_of(child) in order]
            for a, b in pairwise(sections):
                if order.index(keyword_of(a)) > order.index(keyword_of(b)):
                    objections.add(f"order in {node.kind}")
                if keyword_of(a) == keyword_of(b) and (a.is_block or b.is_block):
                    objections.add(f"block and more of {keyword_of(a)}")
        if node.kind == "interrupt" and bool(node.nodes("interrupting")) != dialect.has_interrupting:
            objections.add("interrupting")
    return objections


def assert_edits_hold(text, seed):
    random = Random(seed)
    document = read_document(text)
    assert not document.findings
    for index, skillset in enumerate(document.skillsets):
        additions, model = random_additions(random, skillset.model)
        edits = edits_for(document, skillset, additions)
        edited = read_document(apply_edits(text, edits))
        assert not edited.findings, edited.text
        # A new interrupt block says `interrupting true` or `false`, as the file's others do.
        gaining = {each.skill for each in additions if isinstance(each, AddInterrupt)}
        pairs = zip(model.skills, edited.skillsets[index].model.skills, strict=True)
        skills = (replace(s, winds_down=new.winds_down) if s.name in gaining else s for s, new in pairs)
        model = replace(model, skills=tuple(skills))
        expected = [model if n == index else each.model for n, each in enumerate(document.skillsets)]
        assert [each.model for each in edited.skillsets] == expected, edited.text
        assert comments(edited) == comments(document)
        assert set(re.findall(r"\r\n|\r|\n", edited.text)) <= set(re.findall(r"\r\n|\r|\n", text))
        assert all(not text[edit.span.start : edit.span.end].strip(" \t") for edit in edits)
        assert all(a.span.end < b.span.start for a, b in pairwise(edits))
        assert dialect_of(edited) is dialect_of(document)
        assert strict_objections(edited) <= strict_objections(document), edited.text


def assert_edits_hold_in_any_layout(text, seed):
    assert_edits_hold(text, seed)
    assert_edits_hold(text.replace("\r\n", "\n").replace("\n", "\r\n").replace("    ", "\t"), seed + 1)
    assert_edits_hold(scrambled(text, seed), seed + 2)


@pytest.mark.parametrize("seed", range(40))
def test_random_skillsets(seed):
    assert_edits_hold_in_any_layout(random_skillset(seed), seed)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.rl")), ids=lambda path: path.name)
def test_examples(path):
    for seed in range(2):
        assert_edits_hold_in_any_layout(path.read_text(), seed)


@needs_shared
def test_corpus():
    texts = [path.read_text() for path in sorted((SHARED / "corpus" / "skillset").rglob("*.rl"))]
    sound = [text for text in texts if "\n" in text and not read_document(text).findings]
    assert len(sound) > 30
    for seed, text in enumerate(sound):
        assert_edits_hold_in_any_layout(text, seed)


def read_formula(text):
    resource = "resource a { state { X Y } initial X transition all }"
    document = read_document(f"skillset s {{ {resource} event e {{ guard {text} }} }}")
    assert not document.findings
    return document.skillsets[0].model.events[0].guard


@pytest.mark.parametrize("likes_implication", [False, True])
def test_a_formula_is_read_back_and_needs_each_of_its_parentheses(likes_implication):
    random = Random(0)
    for _ in range(100):
        formula = random_formula(random, [Is("a", "X"), Is("a", "Y")], depth=4)
        text = formula_text(formula, likes_implication=likes_implication)
        assert read_formula(text) == formula
        opened = []
        for index, character in enumerate(text):
            if character == "(":
                opened.append(index)
            elif character == ")":
                start = opened.pop()
                assert read_formula(text[:start] + text[start + 1 : index] + text[index + 1 :]) != formula
