"""Gives each property of a file to its skillset, and checks its names."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import SYNTAX_ERROR
from skillset_ls.language.directives import PROPERTY_MARKER
from skillset_ls.language.properties.dialect import text_of
from skillset_ls.languages.skillset.properties.comments import (
    Check,
    checks_in,
    continuation_word,
)
from skillset_ls.languages.skillset.properties.meaning import meaning_of
from skillset_ls.languages.skillset.resolve.problems import Problem, Unknowns
from skillset_ls.languages.skillset.resolve.skillsets import ResolvedSkillset
from skillset_ls.languages.skillset.syntax.tree import Token, Tree
from skillset_ls.languages.skillset.translate import running
from skillset_ls.petri.formula import Not
from skillset_ls.petri.temporal import Claim, EveryRun, Now
from skillset_ls.syntax.tree import ParseError
from skillset_ls.text.spans import Span

_CONTINUED = "A property in a '//' comment ends with its line. Join the lines, or put them in one '/* */'."
_NO_SKILLSET = "This file has no skillset that the property could be about."


@dataclass(frozen=True, slots=True)
class Property:
    text: str
    formula: Claim | None
    """None if it has an error."""
    check: Check
    start: int
    """The offset of its comment, from which the offsets in `check` count."""

    @property
    def span(self) -> Span:
        return self.check.span.shifted(self.start)


def read_properties(
    tree: Tree, skillsets: Sequence[ResolvedSkillset]
) -> tuple[tuple[tuple[Property, ...], ...], list[Finding]]:
    """The `@check` and `@fair` comments of each skillset, and the errors in them."""
    properties: list[list[Property]] = [[] for _ in skillsets]
    findings: list[Finding] = []
    scopes = [_Scope(skillset, tree) for skillset in skillsets]
    for owner, start, comment in _comments(tree) if "@" in tree.text else ():
        for check in checks_in(comment):
            meaning, text = meaning_of(check), text_of(check.tokens)
            if comment.startswith("//") and (word := continuation_word(tree.text, start + len(comment))):
                meaning = ParseError(_CONTINUED, word.shifted(-start))
            if not skillsets:
                problem = Problem(SYNTAX_ERROR, _NO_SKILLSET, check.marker, text)
                findings.append(problem.finding(start, PROPERTY_MARKER))
                continue
            owner = min(owner, len(skillsets) - 1)
            if isinstance(meaning, ParseError):
                problems = [
                    Problem(
                        SYNTAX_ERROR, meaning.message, meaning.span, meaning.message, (), meaning.suggestion
                    )
                ]
            else:
                problems = list(scopes[owner].unknown_names(check))
            formula = None if problems or isinstance(meaning, ParseError) else meaning
            properties[owner].append(Property(text, formula, check, start))
            subject = f"{PROPERTY_MARKER} {skillsets[owner].model.name}"
            findings += (replace(problem.finding(start, subject), spares_model=True) for problem in problems)
    return tuple(map(tuple, properties)), findings


def claims_among(comments: Sequence[Property], skillset: ResolvedSkillset) -> tuple[Property, ...]:
    """The `@check`s, with the fairness that they assume. An error in that costs them their verdicts."""
    assumed = [each.formula for each in comments if each.check.is_fairness]
    fairness = tuple(each.condition for each in assumed if isinstance(each, Now))

    def completed(prop: Property) -> Property:
        if not isinstance(claim := prop.formula, EveryRun):
            return prop
        ending = tuple(Not(running(skill.name)) for skill in skillset.model.skills if claim.is_leads_to)
        return replace(prop, formula=None if None in assumed else replace(claim, fairness=fairness + ending))

    return tuple(completed(each) for each in comments if not each.check.is_fairness)


def names_that_fit(skillset: ResolvedSkillset, prop: Property, span: Span) -> Collection[str]:
    """The declared names that could stand in place of the name at `span`."""
    span = span.shifted(-prop.start)
    for resource, _, state in prop.check.comparisons():
        if resource.span == span:
            return skillset.locations.names("resource")
        if state and state.span == span:
            return next((r.states for r in skillset.model.resources if r.name == resource.text), ())
    return skillset.locations.names("skill")


def _comments(tree: Tree) -> Iterator[tuple[int, int, str]]:
    """Each comment, after the index of its skillset (or else of the next one) and its offset."""
    heads = 0
    for start, piece in tree:
        heads += piece.node.kind == "skillset_head"
        owner = heads if piece.node.kind == "types" else max(heads - 1, 0)
        yield from ((owner, start + comment.start, comment.text) for comment in piece.comments)


class _Scope:
    def __init__(self, skillset: ResolvedSkillset, tree: Tree) -> None:
        self._skillset = skillset
        self._tree = tree
        self._unknowns = Unknowns()

    def unknown_names(self, check: Check) -> Iterator[Problem]:
        for resource, _, state in check.comparisons():
            states = self._states.get(resource.text)
            if problem := self._undeclared("resource", resource):
                yield problem
            elif state and states is not None and state.text not in states:
                yield self._unknowns.state(resource.text, state, states)
        yield from filter(None, (self._undeclared("skill", skill) for skill in check.skills()))

    def _undeclared(self, kind: str, name: Token) -> Problem | None:
        declared = self._skillset.locations.names(kind)
        is_unknown = name.text not in declared and self._knows_all_names
        return self._unknowns.member(kind, name, declared) if is_unknown else None

    @cached_property
    def _knows_all_names(self) -> bool:
        """A syntax error may hide a declaration. The skillset is not checked then."""
        return self._skillset.is_error_free or not any(piece.errors for piece in self._tree.pieces)

    @cached_property
    def _states(self) -> dict[str, Collection[str]]:
        return {resource.name: dict.fromkeys(resource.states) for resource in self._skillset.model.resources}
