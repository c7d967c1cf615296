"""A task's net: its body, and the life of each task that it spawns."""

from collections.abc import Collection, Hashable, Sequence
from functools import cached_property
from typing import NamedTuple

from skillset_ls.language.folded_view import FoldedView, PlaceLegend, StepLegend, Stuck
from skillset_ls.language.insight import Facts
from skillset_ls.language.view import Choice, Firing, Row, TransitionGroup
from skillset_ls.languages.tdl.document import ResolvedTask
from skillset_ls.languages.tdl.model import Site
from skillset_ls.languages.tdl.net.flag_rules import BODY, END, NO, OWN, YES, owner_of
from skillset_ls.languages.tdl.net.translate import Environment, TaskNet
from skillset_ls.petri.folded import State, Step
from skillset_ls.petri.formula import And, Is, conjuncts, holds, variables_of
from skillset_ls.petri.net import PetriNet
from skillset_ls.petri.unfold import unfold
from skillset_ls.petri.value_ranges import Futures

_MOST_STEPS_AT_FIRST = 24
_MOST_WAITING_AT_FIRST = 6
_PHASES = {
    "done": "complete",
    "expanded": "expanded",
    "handled": "handled",
    "executing": "executing",
    "started": "running",
}
"""A subtask is shown in the first of these phases whose flag is set."""
_AT_REST = ("not started", "not spawned", "skipped", "waiting", "complete")
_POSITIONS = {
    **dict.fromkeys(("then", "else"), "before if"),
    **dict.fromkeys(("case", "default", "none"), "before switch"),
    **dict.fromkeys(("round", "leave"), "at the loop's test"),
    **dict.fromkeys(("spawns", "passes"), "in a function call"),
    "repeat": "in an endless loop",
}


class LiveSteps(NamedTuple):
    """The topic of a fact: the ids of the steps of a task's net that can fire."""

    task: str


class TaskView(FoldedView):
    def __init__(self, task: ResolvedTask, environment: Environment, facts: Facts) -> None:
        self._task, self._facts = task, facts
        self._built = TaskNet(task.model, environment)
        super().__init__(self._built.folded)
        self._children = {child.name: child for child in self._built.plan.children.values()}

    @property
    def groups(self) -> Sequence[TransitionGroup]:
        owners = dict.fromkeys(owner_of(step.id) for step in self.net.steps)
        return [
            TransitionGroup(owner, self._title(owner), "task" if owner == OWN else "spawn")
            for owner in owners
        ]

    def groups_for_cursor(self, offset: int | None) -> Collection[str]:
        """All of a small task. Of a large one, the spawn that the cursor is on or last passed."""
        ids = [group.id for group in self.groups]
        if len(self.net.steps) <= _MOST_STEPS_AT_FIRST:
            return ids
        spawns = {
            id: self._task.span(self._children[id].node.site).start for id in ids if id in self._children
        }
        passed = [id for id, start in spawns.items() if offset is not None and start <= offset]
        return [max(passed, key=spawns.__getitem__)] if passed else [OWN, *list(spawns)[:1]]

    def groups_for_trace(self, steps: Sequence[str]) -> Collection[str]:
        """All of a small task. Of a large one, the groups that wait when the trace ends."""
        if len(self.net.steps) <= _MOST_STEPS_AT_FIRST:
            return self.groups_for_cursor(None)
        *_, (_, _, state) = self._played(steps)
        waiting = [OWN] if state[BODY] in self._built.stops else []
        waiting += [name for name in self._children if _progress(name, state) == "waiting"]
        return waiting[:_MOST_WAITING_AT_FIRST] or super().groups_for_trace(steps)

    def exported_net(self) -> PetriNet | None:
        return unfold(self.net) if self._task.model.key in self._facts else None

    def choice(self, id: str) -> Choice:
        choice, site = super().choice(id), self._built.labels[id].site
        return choice if site is None else choice._replace(span=self._task.statement_span(site))

    def step_legend(self, step: Step) -> StepLegend:
        owner, _, word = step.id.partition(".")
        label = self._built.labels[step.id]
        return StepLegend(owner, word.replace(".", " "), label.description, self._task.span(label.site))

    def place_legend(self, variable: str, value: str) -> PlaceLegend:
        if variable == BODY:
            label, site = self._positions.get(value, (value, None))
            return PlaceLegend(f"body of {self._title(OWN)}", label, self._task.span(site))
        owner, _, word = variable.partition(".")
        child = self._children.get(owner)
        label = {YES: word, NO: f"not {word}"}.get(value, value)
        return PlaceLegend(
            self._title(owner), label, self._task.span(child.node.site if child else None), owner
        )

    def rows(self, state: State) -> Sequence[Row]:
        body = {"start": "not started", END: "body ended"}.get(state[BODY], "in its body")
        own = "complete" if state.get(f"{OWN}.done") == YES else body
        values = {OWN: own} | {name: _progress(name, state) for name in self._children}
        return [
            Row(self._title(name), value, "task", active=value not in _AT_REST, idle=value in _AT_REST)
            for name, value in values.items()
        ]

    def stuck(self, state: State) -> Stuck:
        """The subtasks that wait for ever, and the body if it does, with the flags that they wait for."""
        future = Futures(self.net.steps).of(state)
        waiting = {
            name: f"{name}.{flag}"
            for name in self._children
            if _progress(name, state) == "waiting"
            for flag in [next((f for f in reversed(_PHASES) if f"{name}.{f}" in state), None)]
            if flag and len(future[f"{name}.{flag}"]) == 1
        }
        if state[BODY] in self._built.stops and len(future[BODY]) == 1:
            waiting[OWN] = BODY
        steps = [
            step
            for step in self.net.steps
            for variable in set(waiting.values()).intersection(dict(step.effects))
            if variable != BODY or Is(BODY, state[BODY]) in conjuncts(step.guard)
        ]
        unmet = (part for step in steps for part in conjuncts(step.guard) if not holds(part, state))
        flags = dict.fromkeys(name for part in unmet for name in variables_of(part))
        rows = {("task", self._title(name)): "for ever" for name in waiting}
        return Stuck(rows, flags, [step.id for step in steps])

    def firing(self, step: Step) -> Firing | Hashable:
        topic = LiveSteps(self._task.model.key)
        live = self._facts.get(topic)
        return Firing(1, (step.id in live,)) if isinstance(live, frozenset) else topic

    @cached_property
    def _positions(self) -> dict[str, tuple[str, Site | None]]:
        """Each place inside the body, named after the step that leaves it."""
        positions: dict[str, tuple[str, Site | None]] = {}
        for step in self.net.steps:
            owner, word, *_ = step.id.split(".")
            if word == "start" or BODY not in dict(step.effects):
                continue
            label = f"before spawn {owner}" if word == "spawn" else _POSITIONS.get(word, f"before {word}")
            match step.guard:
                case And((Is(variable, place), *_)) if variable == BODY:
                    positions.setdefault(place, (label, self._built.labels[step.id].site))
        return positions

    def _title(self, owner: str) -> str:
        return self._task.model.name if owner == OWN else owner


def _progress(child: str, state: State) -> str:
    phase = next((text for word, text in _PHASES.items() if state.get(f"{child}.{word}") == YES), "waiting")
    return {"pending": "not spawned", "skipped": "skipped"}.get(
        state.get(f"{child}.status", "pending"), phase
    )
