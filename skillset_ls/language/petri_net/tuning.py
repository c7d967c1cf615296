"""The two searches of `tune`, as answers on the command line and as quick fixes."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import gcd

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.language.petri_net.least_period import least_period, moving_deadlines
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.language.petri_net.phrases import Phrases
from skillset_ls.language.petri_net.priority_search import search_priorities
from skillset_ls.language.petri_net.tasks import Tasks
from skillset_ls.language.petri_net.trials import Trials
from skillset_ls.language.tuning import CannotTune, Tuned
from skillset_ls.petri.net import Transition
from skillset_ls.petri.token_counts import places_in
from skillset_ls.syntax.spelling import closest
from skillset_ls.text.english import did_you_mean, listed
from skillset_ls.text.spans import Edit, Span

_MOST_PERIODS_FOR_A_FIX = 40
_MOST_ORDERS_FOR_A_FIX = 24
"""Enough for every strict order of four tasks."""


def transition_called(nets: Sequence[LocatedNet], name: str) -> tuple[LocatedNet, Transition]:
    everything = [(each, t, each.nodes[t.name]) for each in nets for t in each.net.transitions]
    found = [(each, t) for each, t, site in everything if name in (t.name, site.id, site.label)]
    if len(found) > 1:
        raise CannotTune(f"'{name}' is the name of {len(found)} transitions. Give the id of one.")
    if not found:
        guess = closest(name, (site.label for _, _, site in everything))
        raise CannotTune(f"The net has no transition '{name}'." + did_you_mean(guess))
    return found[0]


def tuned_period(trials: Trials, periodic: Transition, step: int) -> Tuned:
    words, net = Phrases(trials.located), trials.located.net
    least, tried_up_to, undecided = least_period(trials, periodic, step)
    name, steps = words.quoted(periodic.name), f", in steps of {step:,} {net.unit}," * (step > 1)
    if least:
        lines = [f"The least period of {name}{steps} with no error or warning is {least:,} {net.unit}."]
        moving = (net.deadlines[index] for index in moving_deadlines(net, periodic))
        lines += (f"The deadline {words.quoted(a)} -> {words.quoted(b)} moves with it." for a, b, _ in moving)
    else:
        extent = f" up to {tried_up_to:,} {net.unit}" if tried_up_to else ""
        lines = [f"No period of {name}{extent}{steps} is free of errors and warnings."]
    if undecided:
        lines.append(f"The check could not decide {undecided:,} {net.unit}, which may do too.")
    return Tuned({"least": least}, tuple(lines), not undecided)


def tuned_priorities(trials: Trials) -> Tuned:
    words, net = Phrases(trials.located), trials.located.net
    if not (net.deadlines or net.properties):
        raise CannotTune("The net has no '@deadline' or '@check' for the priorities to meet.")
    goal = listed(["deadline"] * bool(net.deadlines) + ["property"] * bool(net.properties))
    priorities, is_conclusive = search_priorities(trials)
    if priorities is None:
        verb = "meets" if is_conclusive else "was shown to meet"
        line = f"No assignment of priorities to the '@code' lines {verb} every {goal} without a new problem."
        return Tuned({"priorities": None}, (line,), is_conclusive)
    chosen = list(zip(net.code, priorities, strict=True))
    is_new = any(group.priority != level for group, level in chosen)
    lines = [f"{'These' if is_new else 'The present'} priorities meet every {goal}:"]
    for group, level in chosen:
        was = f"  (was {group.priority})" * (group.priority != level)
        lines.append(f"  @code {' '.join(map(words.plain, group.transitions))} priority {level}{was}")
    return Tuned(
        {"priorities": {name: level for group, level in chosen for name in group.transitions}}, tuple(lines)
    )


def tuning_fixes(trials: Trials, finding: Finding, known: dict[Span, Fix | None]) -> Iterator[Fix]:
    """For a deadline or a property of a timed net. `known` keeps the fix of each net and transition."""
    located = trials.located
    searches = {located.site.span: partial(_priority_fix, trials)} if located.net.code[1:] else {}
    for periodic in _activators(located, finding):
        searches[located.nodes[periodic.name].span] = partial(_period_fix, trials, periodic)
    for subject, search in searches.items():
        if subject not in known:
            known[subject] = search()
        if fix := known[subject]:
            yield fix


def _priority_fix(trials: Trials) -> Fix | None:
    located, net = trials.located, trials.located.net
    if not (priorities := search_priorities(trials, _MOST_ORDERS_FOR_A_FIX).priorities):
        return None
    changed = [task for task, level in enumerate(priorities) if level != net.code[task].priority]
    names = Tasks(net).names(Phrases(located).plain)
    told = listed((f"'{names[task]}' to {priorities[task]}" for task in changed), noun="tasks")
    edits = tuple(Edit(located.code[task].number, str(priorities[task])) for task in changed)
    return Fix(f"Change the priority of {told}", edits)


def _period_fix(trials: Trials, periodic: Transition) -> Fix | None:
    """A longer period is the usual cure, so the trials go to those first."""
    located, net, present = trials.located, trials.located.net, periodic.interval.low
    times = [time or 0 for t in net.transitions for time in t.interval[:2]]
    step = gcd(*times, *(deadline.within for deadline in net.deadlines))
    search = partial(least_period, trials, periodic, step, _MOST_PERIODS_FOR_A_FIX)
    if not (period := search(above=present).least or search(below=present).least):
        return None
    moving = [located.deadlines[index].number for index in moving_deadlines(net, periodic)]
    edits = tuple(Edit(span, str(period)) for span in (*located.bounds[periodic.name], *moving))
    name, also = Phrases(located).quoted(periodic.name), ", and its deadline," * bool(moving)
    return Fix(f"Change the period of {name}{also} to {period:,} {net.unit}", edits)


def _activators(located: LocatedNet, finding: Finding) -> list[Transition]:
    """The fixed delays that start the finding's deadline, or fill a place of its property."""
    net = located.net
    starts = {
        d.start for d, site in zip(net.deadlines, located.deadlines, strict=True) if site.span == finding.span
    }
    places = {arc.place for t in net.transitions if t.name in starts for arc in t.inputs}
    for (_, formula), span in zip(net.properties, located.properties, strict=True):
        places.update(places_in(formula) if formula and span == finding.span else ())
    code = net.code_priorities
    delays = (t for t in net.transitions if t.interval.is_fixed and t.interval.low and t.name not in code)
    return [t for t in delays if t.name in starts or not places.isdisjoint(dict(t.outputs))]
