"""Checks the names of each skillset, and builds its model from the declarations that have no error."""

from collections import ChainMap
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.model import Event, Resource, Skill, Skillset
from skillset_ls.languages.skillset.resolve.declaration import Declaration, read_declaration
from skillset_ls.languages.skillset.resolve.outline import Outline, SkillsetOutline, outline_of
from skillset_ls.languages.skillset.resolve.problems import Problem, Unknowns, duplicate
from skillset_ls.languages.skillset.syntax.tree import DECLARATIONS, Token, Tree
from skillset_ls.text.spans import Span


@dataclass(frozen=True, slots=True)
class ResolvedSkillset:
    model: Skillset
    """Always well formed. Declarations whose behaviour is in doubt are left out, with all that use them."""
    locations: Locations
    is_error_free: bool
    """No error touches the skillset, so its model is the whole truth."""


@dataclass(frozen=True, slots=True)
class Resolution:
    skillsets: tuple[ResolvedSkillset, ...]
    findings: tuple[Finding, ...]
    declarations: Mapping[int, Declaration]
    """By the `id` of the piece, which the declaration keeps alive."""


def resolve(tree: Tree, previous: Resolution | None = None) -> Resolution:
    outline = outline_of(tree)
    known = previous.declarations if previous else {}
    old_models = {s.model.name: s.model for s in previous.skillsets} if previous else {}
    declarations: dict[int, Declaration] = {}
    findings: list[Finding] = []
    types = _declare("type", outline.types, findings)
    names = _declare("skillset", [(s.start, s.head.node.name) for s in outline.skillsets], findings)
    skillsets = []
    unknowns = Unknowns()
    for skillset in outline.skillsets:
        members = [
            (start, known.get(id(piece)) or read_declaration(piece)) for start, piece in skillset.members
        ]
        declarations.update({id(member.piece): member for _, member in members})
        scope = _Scope(outline, skillset, types, unknowns)
        model = scope.resolve(members)
        if old_models.get(model.name) == model:
            model = old_models[model.name]
        name = skillset.head.node.name.span.shifted(skillset.start)
        is_clean = skillset.is_intact and scope.is_whole and not scope.findings
        is_error_free = is_clean and names.get(model.name) == name
        skillsets.append(ResolvedSkillset(model, Locations(name, scope.declared), is_error_free))
        findings += scope.findings
    return Resolution(tuple(skillsets), tuple(findings), declarations)


def _declare(noun: str, names: Iterable[tuple[int, Token]], findings: list[Finding]) -> dict[str, Span]:
    firsts: dict[str, Span] = {}
    for start, name in names:
        if name.text in firsts:
            findings.append(duplicate(noun, name, firsts[name.text].shifted(-start)).finding(start, "file"))
        elif name.text:
            firsts[name.text] = name.span.shifted(start)
    return firsts


class _Scope:
    def __init__(
        self, outline: Outline, skillset: SkillsetOutline, types: dict[str, Span], unknowns: Unknowns
    ) -> None:
        self.findings: list[Finding] = []
        self.declared: dict[str, dict[str, tuple[int, Declaration]]] = {kind: {} for kind in DECLARATIONS}
        self.is_whole = True
        self._outline = outline
        self._name = skillset.head.node.name.text
        lists = [] if skillset.head.errors else skillset.head.node.nodes()
        own = [(skillset.start, name) for node in lists for name in node.names]
        self._types = ChainMap(_declare("type", own, self.findings), types)
        self._unknowns = unknowns
        unknowns.forget()
        self._states: set[tuple[str, str]] = set()
        """Each resource that is in the model, paired with each of its states."""
        self._doubtful: set[str] = set()
        """Resources whose states are not known for sure."""
        self._may_lack_resources = outline.is_cut_short

    def resolve(self, members: list[tuple[int, Declaration]]) -> Skillset:
        for start, member in members:
            self._declare(start, member)
        resources = []
        for name, (_, member) in self.declared["resource"].items():
            if isinstance(member.model, Resource) and not member.problems and name not in self._doubtful:
                resources.append(member.model)
                self._states |= member.provides
        models = []
        for start, member in members:
            resolves = member.needs <= self._states
            if member.problems or member.types or not resolves:
                self._report(start, member)
            if not resolves or member.problems or member.has_syntax_error:
                self.is_whole = False
            elif self.declared[member.kind][member.name.text][0] == start:
                models.append(member.model)
        events = tuple([model for model in models if isinstance(model, Event)])
        skills = tuple([model for model in models if isinstance(model, Skill)])
        return Skillset(self._name, tuple(resources), events, skills)

    def _declare(self, start: int, member: Declaration) -> None:
        name = member.name.text
        first_start, first = self.declared[member.kind].setdefault(name, (start, member))
        is_repeat = first_start != start or first is not member
        if is_repeat and not (member.has_syntax_error or first.has_syntax_error):
            noun = "data item" if member.kind == "data" else member.kind
            problem = duplicate(noun, member.name, first.name.span.shifted(first_start - start))
            self.findings.append(problem.finding(start, self._name))
        if member.kind == "resource" and (is_repeat or member.has_syntax_error):
            self._doubtful.add(name)
            self._may_lack_resources |= not name

    def _report(self, start: int, member: Declaration) -> None:
        problems = list(member.problems)
        for name in () if self._outline.may_lack_types else member.types:
            if name.text not in self._types and name.text not in self._outline.skipped_words:
                problems.append(self._unknowns.type(name, self._types))
        for resource, state in member.uses:
            if (resource.text, state.text) not in self._states and (
                problem := self._unknown(resource, state)
            ):
                problems.append(problem)
        owner = f"{self._name}.{member.kind}.{member.name.text}"
        self.findings += [problem.finding(start, owner) for problem in problems]

    def _unknown(self, resource: Token, state: Token) -> Problem | None:
        resources = self.declared["resource"]
        if resource.text in self._doubtful:
            return None
        if resource.text not in resources:
            if self._may_lack_resources or resource.text in self._outline.skipped_words:
                return None
            return self._unknowns.member("resource", resource, resources)
        declaration = resources[resource.text][1]
        if (resource.text, state.text) in declaration.provides:
            return None
        assert isinstance(declaration.model, Resource)
        return self._unknowns.state(resource.text, state, declaration.model.states)
