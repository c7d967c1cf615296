"""A skillset's net, a skill or an event at a time."""

from collections.abc import Collection, Hashable, Sequence
from functools import cached_property

from skillset_ls.language.folded_view import FoldedView, PlaceLegend, StepLegend, Stuck
from skillset_ls.language.insight import Facts
from skillset_ls.language.view import Choice, Firing, Row, TransitionGroup
from skillset_ls.languages.skillset.actions import actions_of
from skillset_ls.languages.skillset.document import Document
from skillset_ls.languages.skillset.insight.topics import FactKey
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.options import Semantics
from skillset_ls.languages.skillset.phrases import happening
from skillset_ls.languages.skillset.runtime import RuntimeNet, possible_chains
from skillset_ls.languages.skillset.translate import RUNNING, skill_variable, translate
from skillset_ls.petri.folded import State, Step
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.unfold import unfold
from skillset_ls.petri.value_ranges import Futures
from skillset_ls.text.spans import Span

_MOST_STATES_DRAWN_WHOLE = 6
_LABELS = {
    "precondition": "not {}",
    "invariant": "{} fails",
    "success": "success {}",
    "failure": "failure {}",
}


class SkillsetView(FoldedView):
    def __init__(self, document: Document, index: int, facts: Facts, semantics: Semantics) -> None:
        skillset = document.skillsets[index]
        super().__init__(translate(skillset.model))
        self._document, self._index, self._facts = document, index, facts
        self._model, self._locations = skillset.model, skillset.locations
        self._clauses = {rule.clause.id: rule.clause for rule in actions_of(skillset.model)}
        self._skills = {skill_variable(skill.name): skill.name for skill in skillset.model.skills}
        self._is_runtime = semantics == "runtime"

    def choices(self, state: State) -> dict[str, State]:
        if not self._is_runtime:
            return super().choices(state)
        return self._runtime.whole_steps(state)

    @cached_property
    def _runtime(self) -> RuntimeNet:
        return RuntimeNet(self._model, possible_chains(self._model), self.net)

    def choice(self, id: str) -> Choice:
        if id in self._clauses:
            choice = super().choice(id)
            return choice._replace(span=self._extent(self._clauses[id]))
        implicit = Clause("interrupt", id.partition(".")[0])
        return Choice(id, happening(implicit), _group(implicit).id, self._locations.clause(implicit))

    @property
    def groups(self) -> Sequence[TransitionGroup]:
        groups = {(group := _group(clause)).id: group for clause in self._clauses.values()}
        return sorted(groups.values(), key=lambda group: ("skill", "event", "refusals").index(group.kind))

    def groups_for_cursor(self, offset: int | None) -> Collection[str]:
        """The skill or event at the cursor. On a resource, the events that move it, or else one skill."""
        node = self._document.tree.piece_at(offset)[1].node if offset is not None else None
        if node and node.kind in ("skill", "event"):
            return [f"{node.kind} {node.name.text}"]
        if node and node.kind == "resource":
            writers = (step for step in self.net.steps if node.name.text in dict(step.effects))
            if groups := list(dict.fromkeys(_group(self._clauses[step.id]).id for step in writers)):
                return [id for id in groups if id.startswith("event ")] or groups[:1]
        return [group.id for group in self.groups[:1]]

    def is_drawn_whole(self, variable: str) -> bool:
        return any(
            resource.name == variable and len(resource.states) <= _MOST_STATES_DRAWN_WHOLE
            for resource in self._model.resources
        )

    def exported_net(self) -> PetriNet:
        return unfold(self.net)

    def step_legend(self, step: Step) -> StepLegend:
        clause = self._clauses[step.id]
        label = _LABELS.get(clause.kind, "{}").format(clause.name or clause.kind)
        return StepLegend(_group(clause).id, label, happening(clause), self._locations.clause(clause))

    def place_legend(self, variable: str, value: str) -> PlaceLegend:
        if skill := self._skills.get(variable):
            return PlaceLegend(variable, value, self._locations.skill(skill), f"skill {skill}")
        return PlaceLegend(variable, value, self._locations.state(variable, value))

    def rows(self, state: State) -> Sequence[Row]:
        resources = [Row(r.name, state[r.name], "resource") for r in self._model.resources]
        return resources + [
            Row(name, state[v], "skill", active=state[v] == RUNNING, idle=state[v] != RUNNING)
            for v, name in self._skills.items()
        ]

    def stuck(self, state: State) -> Stuck:
        """The skills that can never start or end again, and the resources that keep them so for good."""
        net = self._runtime.net if self._is_runtime else self.net
        futures = Futures(net.steps)
        at_first, now = futures.of(net.initial), futures.of({**net.initial, **state})
        frozen = {name: at_first[name] for name in state if len(now[name]) == 1 < len(at_first[name])}
        skills = {v: name for v, name in self._skills.items() if v in frozen}
        resources = [
            name
            for name, values in frozen.items()
            if name not in skills
            for freed in [futures.widened(now, {name: values})]
            if any(len(freed[skill]) > 1 for skill in skills)
        ] or [name for name in frozen if skills and name not in skills]
        rows = {("resource", name): "for good" for name in resources}
        running = [v for v in skills if state[v] == RUNNING]
        rows |= {("skill", n): "never ends" if v in running else "never starts" for v, n in skills.items()}
        return Stuck(rows, [*resources, *running])

    def firing(self, step: Step) -> Firing | Hashable:
        topic = FactKey(self._index, "step", step.id)
        firing = self._facts.get(topic)
        return firing if isinstance(firing, Firing) else topic

    def _extent(self, clause: Clause) -> Span:
        """The whole clause. One that is not written has only its skill's name."""
        word = self._locations.clause(clause)
        base, piece = self._document.tree.piece_at(word.start)
        node, at = piece.node, word.start - base
        while inner := next((child for child in node.nodes() if child.start <= at < child.end), None):
            node = inner
        return word if node.kind == "skill" else Span(base + node.start, base + node.end)


def _group(clause: Clause) -> TransitionGroup:
    if clause.kind == "event":
        return TransitionGroup(f"event {clause.name}", clause.name, "event", stage=0)
    # These move no token, and would bury the rest under their read arcs.
    if clause.kind == "precondition":
        return TransitionGroup(f"refusals {clause.skill}", f"{clause.skill} refused", "refusals", stage=2)
    return TransitionGroup(f"skill {clause.skill}", clause.skill, "skill")
