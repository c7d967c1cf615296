"""The hovers of a skillset, its resources, its skills and their clauses."""

from collections.abc import Iterator, Sequence

from skillset_ls.diagnostics.wording import state_count
from skillset_ls.language.insight import Block, CheckResults, Hover, InlineCode, Line, arc_line, truncated
from skillset_ls.language.view import Firing
from skillset_ls.languages.skillset.actions import actions_of
from skillset_ls.languages.skillset.document import ResolvedSkillset
from skillset_ls.languages.skillset.insight.clause_words import describe
from skillset_ls.languages.skillset.insight.targets import Declaration, HoverTarget
from skillset_ls.languages.skillset.insight.topics import FactKey, ShortestStart
from skillset_ls.languages.skillset.insight.variants import Variants, part_for
from skillset_ls.languages.skillset.model import Clause
from skillset_ls.languages.skillset.translate import translate
from skillset_ls.languages.skillset.wording import WORDING
from skillset_ls.text.english import counted

_MOST_STATES = 20
_MOST_WRITERS = 12
_HAS_ERROR = Block(["It has an error, or uses a resource that has one, so it is left out of the model."])


def hover_of(target: HoverTarget, skillset: ResolvedSkillset, results: CheckResults) -> Hover | None:
    about = target.about
    writer = _HoverWriter(target, skillset, results)
    if isinstance(about, Clause):
        blocks = [Block(_title(about)), *writer.clause(about)]
    else:
        body = {"skillset": writer.skillset, "resource": writer.resource, "skill": writer.skill}[about.kind]
        blocks = [Block(_title(about)), *body(about.name)]
    return Hover(target.span, blocks, target.model, writer.missing) if len(blocks) > 1 else None


class _HoverWriter:
    def __init__(self, target: HoverTarget, skillset: ResolvedSkillset, results: CheckResults) -> None:
        self.missing: list[FactKey] = []
        self._target = target
        self._model, self._locations = skillset.model, skillset.locations
        self._facts = results.facts
        report = results.report(target.model)
        self._fields = report.fields if report else {}
        self._is_complete = bool(report and report.complete)

    def skillset(self, _: str) -> Iterator[Block]:
        model, fields = self._model, self._fields
        sizes = {"resource": model.resources, "event": model.events, "skill": model.skills}
        yield Block([", ".join(counted(len(members), noun) for noun, members in sizes.items()) + "."])
        places, transitions, states = (fields.get(name) for name in ("places", "transitions", "states"))
        if isinstance(places, int) and isinstance(transitions, int) and isinstance(states, str):
            net = f"{counted(places, 'place')} and {counted(transitions, 'transition')}"
            yield Block([f"Its net has {net}, and reaches {state_count(int(states))}."])
        yield from self._verdict("", WORDING.faults(fields), WORDING.vacuous(fields) or WORDING.verified)

    def _verdict(
        self, lead: str, faults: list[str], verified: str, skill: str | None = None
    ) -> Iterator[Block]:
        if self._is_complete and (reservation := WORDING.reservation(self._fields, skill)):
            faults = [*faults, reservation.phrase(has_passed=not faults)]
        if faults or self._is_complete:
            basis = f" ({basis})" if (basis := WORDING.basis(self._fields)) else ""
            yield Block([f"Verdict{basis}: {lead}{(' and ' if skill else '; ').join(faults) or verified}."])

    def skill(self, name: str) -> Iterator[Block]:
        skill = next((skill for skill in self._model.skills if skill.name == name), None)
        if skill is None or self._is_repeat(name):
            yield _HAS_ERROR
            return
        yield from self._verdict(
            "it ", WORDING.member_faults(self._fields, name), WORDING.member_verified, name
        )
        start = Clause("start", name)
        if self._can_fire(start) and isinstance(
            way := self._fact(FactKey(self._index, "skill", name)), ShortestStart
        ):
            steps = truncated([[step] for step in way.steps], way.length)
            yield Block([f"The shortest way to start it takes {counted(way.length, 'step')}:"], steps, True)
        # Before a check there is nothing else to show, and an unwritten `start` has no hover of its own.
        if self._can_fire(start) is None or not self._locations.nodes(start)[1]:
            yield from self.clause(start)

    def resource(self, name: str) -> Iterator[Block]:
        resource = next((resource for resource in self._model.resources if resource.name == name), None)
        if resource is None:
            return  # Its finding says what is wrong with it.
        entered = self._fact(FactKey(self._index, "resource", name))
        states = []
        for state in resource.states[:_MOST_STATES]:
            notes = ["initial"] if state == resource.initial else []
            if isinstance(entered, frozenset):
                notes.append("reachable" if state in entered else "never reached")
            states.append([InlineCode(state), f": {', '.join(notes)}" if notes else ""])
        yield Block([f"{counted(len(resource.states), 'state')}:"], truncated(states, len(resource.states)))
        writes = [
            (r.clause, e.state) for r in actions_of(self._model) for e in r.effects if e.resource == name
        ]
        writers = [
            [
                *_title(clause),
                " → ",
                InlineCode(state),
                " (never fires)" if self._can_fire(clause) is False else "",
            ]
            for clause, state in writes[:_MOST_WRITERS]
        ]
        yield (
            Block(["Written by:"], truncated(writers, len(writes)))
            if writes
            else Block(["Nothing writes it."])
        )

    def clause(self, clause: Clause) -> Iterator[Block]:
        action = next((a for a in actions_of(part_for(self._model, clause)) if a.clause == clause), None)
        if action is None or self._is_repeat(clause.skill, clause.name):
            yield _HAS_ERROR
            return
        yield from describe(action, self._model, self._can_fire(clause))
        yield from self._transitions(clause)

    @property
    def _index(self) -> int:
        return self._target.model

    def _transitions(self, clause: Clause) -> Iterator[Block]:
        variants = Variants(translate(part_for(self._model, clause)))
        step = variants.steps[clause.id]
        first, is_live = variants.first(step), self._can_fire(clause)
        topic = FactKey(self._index, "step", clause.id)
        firing = self._facts.get(topic)
        can_fire: Sequence[bool] = ()
        if isinstance(firing, Firing):
            count, is_exact, can_fire = firing.variant_count, True, firing.can_fire
        else:
            count, is_exact = variants.count(step)
            if is_live is False or (is_live and is_exact and count == 1):
                can_fire = [is_live] * len(first)
            if self._is_complete and not (is_exact and len(can_fire) == len(first)):
                self.missing.append(topic)
        if not first:
            none = "no transition: no combination of states allows it."
            text = none if is_exact and not count else "transitions that are too hard to list."
            yield Block([f"In the net it has {text}"])
            return
        lines = []
        for number, (_, transition) in enumerate(first):
            line = [InlineCode(transition.name), ": ", *arc_line(transition)]
            if number < len(can_fire):
                line.append(" (can fire)" if can_fire[number] else " (never fires)")
            lines.append(line)
        amount = f"{'' if is_exact else 'at least '}{counted(count, 'transition')}"
        heading = f"In the net it has {amount} (input places → output places):"
        yield Block([heading], truncated(lines, count, is_exact=is_exact))
        if is_live and can_fire and not any(can_fire):
            yield Block(["One that is not listed can fire."])

    def _can_fire(self, clause: Clause) -> bool | None:
        dead = self._fields.get("dead_steps")
        return clause.id not in dead if isinstance(dead, list) else None

    def _fact(self, topic: FactKey) -> object:
        if topic not in self._facts and self._is_complete:
            self.missing.append(topic)
        return self._facts.get(topic)

    def _is_repeat(self, skill: str, event: str = "") -> bool:
        """Whether the cursor is in a second declaration of the name. The model has the first."""
        start, _ = self._locations.nodes(Clause("start", skill) if skill else Clause("event", name=event))
        return start != self._target.piece_start


def _title(about: Declaration | Clause) -> Line:
    line = [f"{about.kind} ", InlineCode(about.name)] if about.name else [about.kind]
    return [*line, " of ", InlineCode(about.skill)] if isinstance(about, Clause) and about.skill else line
