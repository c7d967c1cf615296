"""Asks a skillset's state space for what the hovers show. This runs in the worker."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.engine.symbolic.encoding import memory_guard
from skillset_ls.language.insight import Facts, Topic
from skillset_ls.language.view import Firing
from skillset_ls.languages.skillset.document import ResolvedSkillset
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.insight.topics import MOST_STEPS, FactKey, ShortestStart
from skillset_ls.languages.skillset.insight.variants import Variants
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.options import Semantics

PREFETCH_SECONDS = 3.0
"""The time spent on each skillset's facts in advance. The rest is found when a hover misses it."""


def facts_of(
    index: int,
    skillset: ResolvedSkillset,
    explored: Exploration | None,
    budget: Budget,
    topics: Sequence[Topic],
    semantics: Semantics,
) -> Iterator[Facts]:
    asked = [topic for topic in topics if isinstance(topic, FactKey) and topic.model == index]
    if topics and not asked:
        return
    exploration = explored or Exploration(skillset.model, budget, semantics)
    with memory_guard(budget):
        exploration.charge_to(budget)
        entered = exploration.entered
        yield {FactKey(index, "resource", name): entered[name] for name in exploration.resources}
        if asked:
            steps, skills = ([t.name for t in asked if t.kind == kind] for kind in ("step", "skill"))
            yield _firings(index, exploration, steps)
            yield from (_shortest_start(index, exploration, skillset, skill) for skill in skills)
            return
        exploration.charge_to(Budget(min(PREFETCH_SECONDS, budget.seconds), budget.megabytes))
        with suppress(LimitReached):
            yield _firings(index, exploration, [step.id for step in exploration.skinet.steps])
            for skill in exploration.reachable_skills:
                exploration.budget.spend()
                yield _shortest_start(index, exploration, skillset, skill)


def _firings(index: int, exploration: Exploration, ids: Sequence[str]) -> Facts:
    space, variants = exploration.space, Variants(exploration.skinet)
    encoding = space.encoding
    listed = {}
    for id in ids:
        encoding.spend()
        listed[id] = variants.first(variants.steps[id])
    live: set[tuple[str, int]] = set()
    for forced, states in ((True, space.reachable), (False, space.settled)):
        sources = {
            (id, number): (encoding.assignment(variant.state.items()), variant.state)
            for id in ids
            if variants.steps[id].forced == forced
            for number, variant in enumerate(listed[id])
        }
        live |= encoding.meeting(states, sources)
    return {
        FactKey(index, "step", id): Firing(
            exploration.variant_count(variants.steps[id]),
            tuple((id, number) in live for number in range(len(listed[id]))),
        )
        for id in ids
    }


def _shortest_start(index: int, exploration: Exploration, skillset: ResolvedSkillset, skill: str) -> Facts:
    start = Clause("start", skill)
    path = exploration.path_through(start, exploration.space.enabled(start.id))
    trace = trace_of(path, exploration, skillset.locations)
    return {
        FactKey(index, "skill", skill): ShortestStart(
            len(trace), tuple(step.summary for step in trace[:MOST_STEPS])
        )
    }
