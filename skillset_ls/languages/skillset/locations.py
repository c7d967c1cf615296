"""Finds the parts of a model in the syntax tree, when asked."""

from collections.abc import Collection, Mapping

from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.resolve.declaration import Declaration, effects_of, postconditions_of
from skillset_ls.languages.skillset.syntax.tree import Node
from skillset_ls.text.spans import Span

Declared = Mapping[str, Mapping[str, tuple[int, Declaration]]]
"""The first declaration of each kind and name, with its offset."""


class Locations:
    """Each span is what a squiggle should underline: for a declaration or a state, its name."""

    def __init__(self, name: Span, declared: Declared) -> None:
        self._name = name
        self._declared = declared
        # Indexed on first use, so that asking for every part of a huge declaration stays linear.
        self._states: dict[str, dict[str, Span]] = {}

    def names(self, kind: str) -> Collection[str]:
        """Of the declarations of a kind, whether or not they are in the model."""
        return self._declared[kind].keys()

    def skillset(self) -> Span:
        return self._name

    def resource(self, name: str) -> Span:
        return self._name_of("resource", name)

    def state(self, resource: str, state: str) -> Span:
        start, node = self._declaration("resource", resource)
        if resource not in self._states:
            self._states[resource] = {name.text: name.span for name in node.nodes("states")[0].names}
        return self._states[resource][state].shifted(start)

    def skill(self, name: str) -> Span:
        return self._name_of("skill", name)

    def clause(self, clause: Clause) -> Span:
        """The name, or the keyword `start` or `interrupt`. For want of one: `start`, or the skill's name."""
        start, nodes = self.nodes(clause)
        if not nodes:
            start_clause = Clause("start", clause.skill)
            return self.skill(clause.skill) if clause == start_clause else self.clause(start_clause)
        return (nodes[0].name if clause.name else nodes[0].children[0]).span.shifted(start)

    def guard(self, clause: Clause) -> Span:
        start, nodes = self.nodes(clause)
        holders = nodes if clause.kind == "precondition" else nodes[0].nodes("guard")
        return holders[0].nodes()[0].span.shifted(start) if holders else self.clause(clause)

    def effect(self, clause: Clause, resource: str) -> Span:
        start, nodes = self.nodes(clause)
        effects = effects_of(nodes if clause.kind == "start" else nodes[0].nodes("effects"))
        return next(effect for effect in effects if effect.name.text == resource).span.shifted(start)

    def postcondition(self, clause: Clause, index: int) -> Span:
        start, nodes = self.nodes(clause)
        return postconditions_of(nodes[0])[index].span.shifted(start)

    def nodes(self, clause: Clause) -> tuple[int, list[Node]]:
        """The offset of the clause's piece, and its nodes: none if it is absent, several for some starts."""
        if clause.kind == "event":
            start, node = self._declaration("event", clause.name)
            return start, [node]
        start, skill = self._declared["skill"][clause.skill]
        if not skill.clauses:
            skill.clauses.update(_clauses_of(skill.piece.node))
        return start, skill.clauses.get((clause.kind, clause.name), [])

    def _name_of(self, kind: str, name: str) -> Span:
        start, node = self._declaration(kind, name)
        return node.name.span.shifted(start)

    def _declaration(self, kind: str, name: str) -> tuple[int, Node]:
        start, declaration = self._declared[kind][name]
        return start, declaration.piece.node


def _clauses_of(skill: Node) -> dict[tuple[str, str], list[Node]]:
    clauses: dict[tuple[str, str], list[Node]] = {}
    for section in skill.nodes():
        keyword = section.children[0].kind
        if section.kind in ("start", "interrupt"):
            clauses.setdefault((keyword, ""), []).append(section)
        elif section.kind in ("preconditions", "invariants", "endings"):
            clauses.update({(keyword, node.name.text): [node] for node in section.nodes()})
    return clauses
