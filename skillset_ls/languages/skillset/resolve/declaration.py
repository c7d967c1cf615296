"""What one declaration says by itself. It depends on no other, so it lasts as long as its piece."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from skillset_ls.diagnostics.findings import Related
from skillset_ls.diagnostics.rules import DUPLICATE_NAME, SYNTAX_ERROR
from skillset_ls.languages.skillset.model import (
    Effect,
    Ending,
    EndingKind,
    Event,
    Invariant,
    Precondition,
    Resource,
    Skill,
)
from skillset_ls.languages.skillset.resolve.formulas import TooDeep, formula_of
from skillset_ls.languages.skillset.resolve.problems import Problem, Unknowns, duplicate
from skillset_ls.languages.skillset.rules import CONFLICTING_EFFECTS
from skillset_ls.languages.skillset.syntax.tree import TOO_DEEP, Node, Piece, Token
from skillset_ls.petri.formula import TRUE, Formula
from skillset_ls.text.english import quote
from skillset_ls.text.spans import Span


@dataclass(frozen=True, slots=True)
class Declaration:
    piece: Piece
    kind: str
    name: Token
    model: Resource | Event | Skill | None
    """The declaration as written: the names in it may not resolve."""
    has_syntax_error: bool
    problems: tuple[Problem, ...]
    uses: tuple[tuple[Token, Token], ...]
    """Each resource that it names, with the state."""
    types: tuple[Token, ...]
    needs: frozenset[tuple[str, str]]
    """The text of `uses`."""
    provides: frozenset[tuple[str, str]]
    """A resource's name with each of its states."""
    clauses: dict[tuple[str, str], list[Node]] = field(default_factory=dict, compare=False)
    """A skill's clauses, by kind and name. `Locations` fills it in on first use."""


def read_declaration(piece: Piece) -> Declaration:
    node = piece.node
    reader = _Reader()
    model: Resource | Event | Skill | None = None
    if node.kind == "resource":
        model = reader.resource(node)
    elif node.kind == "event":
        model = reader.event(node)
    elif node.kind == "skill":
        model = reader.skill(node)
    else:
        reader.types.append(node.names[1])
    repairs = [error.extent for error in piece.errors if _touches(error.extent, node.span)]
    if repairs:
        reader.forget_guesses(node, repairs)
    states = model.states if isinstance(model, Resource) else ()
    return Declaration(
        piece,
        node.kind,
        node.name,
        model,
        bool(repairs),
        tuple(reader.problems),
        tuple(reader.uses),
        tuple(reader.types),
        frozenset([(resource.text, state.text) for resource, state in reader.uses]),
        frozenset([(node.name.text, state) for state in states]),
    )


def postconditions_of(ending: Node) -> list[Node]:
    parts = [part for section in ending.nodes("postconditions") for part in section.nodes()]
    return [part.nodes()[0] if part.kind == "condition" else part for part in parts]


def effects_of(sections: Iterable[Node]) -> list[Node]:
    return [effect for section in sections for effect in section.nodes()]


def _touches(a: Span, b: Span) -> bool:
    return a.start <= b.end and b.start <= a.end


class _Reader:
    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.uses: list[tuple[Token, Token]] = []
        self.types: list[Token] = []
        self._declared: dict[tuple[str, str], Token] = {}

    def forget_guesses(self, node: Node, repairs: list[Span]) -> None:
        """Keeps only the names used in clauses that no syntax error touches."""
        clauses = node.nodes() or [node]
        doubtful = [clause.span for clause in clauses if any(_touches(at, clause.span) for at in repairs)]
        self.problems = []
        self.uses = [use for use in self.uses if not any(span.covers(use[0].span) for span in doubtful)]
        self.types = [name for name in self.types if not any(span.covers(name.span) for span in doubtful)]

    def resource(self, node: Node) -> Resource:
        listed, initial, transitions = node.nodes()
        states = dict.fromkeys(self._declare("state", name) for name in listed.names)
        pairs = [transition.names for transition in transitions.nodes()]
        unknowns = Unknowns()
        for name in (initial.name, *(name for pair in pairs for name in pair)):
            if name.text not in states:
                self.problems.append(unknowns.state(node.name.text, name, states))
        moves = frozenset((a.text, b.text) for a, b in pairs) if transitions.is_block else None
        return Resource(node.name.text, tuple(states), initial.name.text, moves)

    def event(self, node: Node) -> Event:
        guards = [self._formula(guard.nodes()[0]) for guard in node.nodes("guard")]
        return Event(node.name.text, guards[0] if guards else None, self._effects(node.nodes("effects")))

    def skill(self, node: Node) -> Skill:
        if node.name.text == "event":
            message = "A skill cannot be named 'event': its steps would be taken for events. Rename it."
            self.problems.append(Problem(SYNTAX_ERROR, message, node.name.span, "name"))
        preconditions: list[Precondition] = []
        invariants: list[Invariant] = []
        endings: list[Ending] = []
        for section in node.nodes():
            keyword = section.children[0].kind
            if keyword == "precondition":
                preconditions += map(self._precondition, section.nodes())
            elif keyword == "invariant":
                invariants += map(self._invariant, section.nodes())
            elif keyword in ("success", "failure"):
                for ending in section.nodes():
                    name = self._declare(keyword, ending.name)
                    kind: EndingKind = "success" if keyword == "success" else "failure"
                    endings.append(Ending(kind, name, *self._outcome(ending)))
            elif keyword == "interrupt":
                endings.append(Ending("interrupt", "", *self._outcome(section)))
            elif keyword == "progress":
                for messages in section.nodes("messages"):
                    self._variables("progress message", messages)
            elif keyword != "start":
                self._variables(keyword, section)
        self._one_interrupt(node)
        start = self._effects(node.nodes("start"))
        flags = (flag for block in node.nodes("interrupt") for flag in block.nodes("interrupting"))
        winds_down = any(flag.children[-1].kind == "true" for flag in flags)
        name = node.name.text
        return Skill(name, tuple(preconditions), start, tuple(invariants), tuple(endings), winds_down)

    def _one_interrupt(self, skill: Node) -> None:
        keywords = [section.children[0].span for section in skill.nodes("interrupt")]
        for span in keywords[1:]:
            message = f"The skill {quote(skill.name.text)} has two 'interrupt' blocks. Merge them."
            related = (Related("The first one is here.", keywords[0]),)
            self.problems.append(Problem(DUPLICATE_NAME, message, span, "interrupt", related))

    def _precondition(self, node: Node) -> Precondition:
        return Precondition(self._declare("precondition", node.name), self._formula(node.nodes()[0]))

    def _invariant(self, node: Node) -> Invariant:
        guard, *effects = node.nodes()
        name = self._declare("invariant", node.name)
        return Invariant(name, self._formula(guard.nodes()[0]), self._effects(effects))

    def _outcome(self, node: Node) -> tuple[tuple[Effect, ...], tuple[Formula, ...]]:
        return self._effects(node.nodes("effects")), tuple(map(self._formula, postconditions_of(node)))

    def _variables(self, noun: str, section: Node) -> None:
        for variable in section.nodes():
            name, type_name = variable.names
            self._declare(noun, name)
            self.types.append(type_name)

    def _declare(self, noun: str, name: Token) -> str:
        first = self._declared.setdefault((noun, name.text), name)
        if first is not name:
            self.problems.append(duplicate(noun, name, first.span))
        return name.text

    def _formula(self, node: Node) -> Formula:
        try:
            return formula_of(node, self.uses)
        except TooDeep:
            self.problems.append(Problem(SYNTAX_ERROR, TOO_DEEP, next(node.tokens()).span, "depth"))
            return TRUE

    def _effects(self, sections: Iterable[Node]) -> tuple[Effect, ...]:
        effects: list[Effect] = []
        firsts: dict[str, Node] = {}
        for node in effects_of(sections):
            resource, state = node.names
            self.uses.append((resource, state))
            effects.append(Effect(resource.text, state.text))
            first = firsts.setdefault(resource.text, node)
            if first is not node:
                message = (
                    f"These effects move {quote(resource.text)} twice: to {quote(first.names[1].text)} "
                    f"and to {quote(state.text)}. Keep one."
                )
                related = (Related("The first move is here.", first.span),)
                self.problems.append(Problem(CONFLICTING_EFFECTS, message, node.span, resource.text, related))
        return tuple(effects)
