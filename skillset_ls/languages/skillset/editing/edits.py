"""Turns the additions of a fix into text edits, in the style of the file."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property

from skillset_ls.languages.skillset.dialect import Dialect, dialect_of
from skillset_ls.languages.skillset.document import Document, ResolvedSkillset
from skillset_ls.languages.skillset.editing.formulas import formula_text
from skillset_ls.languages.skillset.editing.fragments import Block, Fragment, prefixed
from skillset_ls.languages.skillset.editing.moving import moving_before
from skillset_ls.languages.skillset.editing.nodes import BLOCK, declaration_at, shifted, skillset_nodes
from skillset_ls.languages.skillset.editing.sections import Sections
from skillset_ls.languages.skillset.editing.trivia import Trivia
from skillset_ls.languages.skillset.fixes.additions import (
    AddEffect,
    AddEvent,
    AddInterrupt,
    Addition,
    AddPrecondition,
    AddTransition,
    MoveSkill,
)
from skillset_ls.languages.skillset.model import Clause, Effect
from skillset_ls.languages.skillset.resolve.declaration import effects_of
from skillset_ls.languages.skillset.syntax.tree import Node
from skillset_ls.petri.formula import Formula
from skillset_ls.text.spans import Edit, Span

_BEFORE_EVENTS = ("parameter", "data", "resource")
_BEFORE_PRECONDITIONS = ("parameter", "input", "output")
_BEFORE_START = (*_BEFORE_PRECONDITIONS, "precondition")
_BEFORE_INTERRUPT = (*_BEFORE_START, "start", "invariant", "progress")


def edits_for(
    document: Document, skillset: ResolvedSkillset, additions: Sequence[Addition]
) -> tuple[Edit, ...]:
    """Each item goes after those of its kind, and an interrupt before the other endings.

    The edits are in text order. What is given twice is written once, and a transition that the resource
    already allows is not written.
    """
    preconditions: dict[str, list[AddPrecondition]] = defaultdict(list)
    effects: dict[Clause, list[Effect]] = defaultdict(list)
    transitions: dict[str, list[AddTransition]] = defaultdict(list)
    events: list[AddEvent] = []
    resources = {resource.name: resource for resource in skillset.model.resources}
    for addition in dict.fromkeys(additions):
        match addition:
            case AddEffect():
                effects[addition.clause].append(addition.effect)
            case AddInterrupt():
                effects[Clause("interrupt", addition.skill)] += addition.effects
            case AddPrecondition():
                preconditions[addition.skill].append(addition)
            case AddTransition():
                if not resources[addition.resource].allows(addition.source, addition.target):
                    transitions[addition.resource].append(addition)
            case AddEvent():
                events.append(addition)
            case MoveSkill(skill, before):
                assert len(additions) == 1, "other edits could lie in the text that moves"
                names = skillset.locations.skill(skill), skillset.locations.skill(before)
                return moving_before(document.tree, *names)
    writer = _Writer(document, skillset)
    # New sections at one place come out in the order of these calls: precondition, start, interrupt.
    for skill, own in preconditions.items():
        writer.preconditions(skill, own)
    for clause in sorted(effects, key=lambda clause: clause.kind != "start"):
        writer.effects(clause, list(dict.fromkeys(effects[clause])))
    for resource, moves in transitions.items():
        writer.transitions(resource, moves)
    if events:
        writer.events(events)
    return writer.edits()


class _Writer:
    def __init__(self, document: Document, skillset: ResolvedSkillset) -> None:
        self._document = document
        self._locations = skillset.locations
        self._trivia = Trivia(document.tree)
        self._sections: dict[int, Sections] = {}

    def edits(self) -> tuple[Edit, ...]:
        edits = [edit for sections in self._sections.values() for edit in sections.edits()]
        merged: list[Edit] = []
        for span, text in sorted(edits, key=lambda edit: edit.span):
            # Edits that touch become one, so that no client can apply them in the wrong order.
            if merged and merged[-1].span.end == span.start:
                last = merged.pop()
                span, text = Span(last.span.start, span.end), last.new_text + text
            merged.append(Edit(span, text))
        return tuple(merged)

    def preconditions(self, name: str, additions: Iterable[AddPrecondition]) -> None:
        skill, sections = self._declaration(self._locations.skill(name).start)
        siblings = [node for section in skill.nodes("preconditions") for node in section.nodes()]
        style = sections.style
        items = [
            sections.pair(new.name, style.colon, self._formula(new.guard), siblings) for new in additions
        ]
        if not sections.extend(skill, "precondition", items):
            block = Block("precondition", items, style.is_one_line("preconditions"))
            singles = [prefixed("precondition", item) for item in items]
            for section in [block] if style.uses_block("preconditions") else singles:
                sections.add_section(skill, section, _BEFORE_PRECONDITIONS)

    def effects(self, clause: Clause, effects: Sequence[Effect]) -> None:
        start, nodes = self._locations.nodes(clause)
        declaration, sections = self._declaration(start)
        if clause.kind == "start":
            self._extend_effects(sections, declaration, "start", effects, _BEFORE_START)
        elif not nodes:
            sections.add_section(declaration, self._interrupt(sections, effects), _BEFORE_INTERRUPT)
        elif effects:
            node = shifted(nodes[0], start)
            after = ["guard", "interrupting"]
            if node.nodes("postconditions") and not self._dialect.effects_come_first:
                after.append("postcondition")
            self._extend_effects(sections, node, "effect", effects, after)

    def transitions(self, name: str, additions: Iterable[AddTransition]) -> None:
        resource, sections = self._declaration(self._locations.resource(name).start)
        siblings = resource.nodes("transitions")[0].nodes()
        items = [sections.pair(new.source, sections.style.arrow, new.target, siblings) for new in additions]
        sections.extend(resource, "transition", items)

    def events(self, additions: Iterable[AddEvent]) -> None:
        name = self._locations.skillset()
        skillset = next(node for node in skillset_nodes(self._document.tree) if node.span.covers(name))
        members = [member for node in skillset.nodes() for member in node.nodes() or [node]]
        peers = [member for member in members if member.kind == "event"] or members or [skillset]
        sections = self._sections[skillset.start] = Sections(self._trivia, peers[-1].start)
        is_one_line = sections.style.is_one_line("event", "invariant", "ending", "resource")
        items = []
        for event in additions:
            guard = [] if event.guard is None else [f"guard {self._formula(event.guard)}"]
            items.append(Block(event.name, [*guard, *self._effects(sections, event.effects)], is_one_line))
        if not sections.extend(skillset, "event", items):
            uses_block = any(block.nodes("resource") for block in skillset.nodes(BLOCK))
            singles = [prefixed("event", item) for item in items]
            for section in [Block("event", items, False)] if uses_block else singles:
                sections.add_section(skillset, section, _BEFORE_EVENTS)

    def _extend_effects(
        self, sections: Sections, parent: Node, keyword: str, effects: Sequence[Effect], after: Sequence[str]
    ) -> None:
        siblings = effects_of(parent.nodes("start" if keyword == "start" else "effects"))
        items = [sections.pair(name, sections.style.arrow, state, siblings) for name, state in effects]
        if not sections.extend(parent, keyword, items):
            sections.add_section(parent, sections.effects(keyword, items), after)

    def _interrupt(self, sections: Sections, effects: Sequence[Effect]) -> Block:
        style = sections.style
        flag = [f"interrupting {style.interrupting}"] if self._dialect.has_interrupting else []
        is_one_line = style.is_one_line("interrupt", "ending", "invariant", "event")
        return Block("interrupt", [*flag, *self._effects(sections, effects)], is_one_line)

    def _effects(self, sections: Sections, effects: Sequence[Effect]) -> list[Fragment]:
        items = [resource + sections.style.arrow + state for resource, state in effects]
        return [sections.effects("effect", items)] if items else []

    def _formula(self, formula: Formula) -> str:
        return formula_text(formula, likes_implication="=>" in self._document.text)

    def _declaration(self, offset: int) -> tuple[Node, Sections]:
        node = declaration_at(self._document.tree, offset)
        if node.start not in self._sections:
            self._sections[node.start] = Sections(self._trivia, node.start)
        return node, self._sections[node.start]

    @cached_property
    def _dialect(self) -> Dialect:
        return dialect_of(self._document)
