"""`property-violated`: a property of the user's does not hold. `no-fair-run`: it holds, but of no run."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce

from skillset_ls.diagnostics.findings import Finding, TraceStep
from skillset_ls.diagnostics.rules import NO_FAIR_RUN, PROPERTY_VIOLATED
from skillset_ls.engine.symbolic.ctl import Evidence
from skillset_ls.engine.symbolic.traces import Path
from skillset_ls.language.directives import PROPERTY_MARKER
from skillset_ls.language.properties.accounts import account, no_fair_run_message, violation_message
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.properties.reading import Property
from skillset_ls.languages.skillset.translate import RUNNING, skill_variable
from skillset_ls.petri.folded import State
from skillset_ls.petri.stepping import enabled
from skillset_ls.petri.temporal import Claim, EveryRun
from skillset_ls.text.english import listed


def refutation(claim: Claim, exploration: Exploration) -> Callable[[], Evidence] | None:
    """None if the claim holds. Otherwise the search for evidence, which can take longer."""
    if not isinstance(claim, EveryRun):
        return None if exploration.ctl.holds(claim) else partial(exploration.ctl.counterexample, claim)
    from skillset_ls.engine.ltl.search import counterexamples

    runs = counterexamples(exploration.runs, claim)

    def evidence() -> Evidence:
        steps, loop_start = runs.lasso()
        return Evidence(reduce(Path.then, steps, Path((), (exploration.net.initial,))), claim, loop_start)

    return evidence if runs.exist else None


def vacuity(prop: Property, exploration: Exploration) -> Finding | None:
    """For a property that holds."""
    if not isinstance(prop.formula, EveryRun):
        return None
    from skillset_ls.engine.ltl.search import has_fair_run

    if has_fair_run(exploration.runs, prop.formula.fairness):
        return None
    message = no_fair_run_message(prop.text, ", and that running skills can end")
    return replace(_finding(prop, exploration, ""), rule=NO_FAIR_RUN, message=message)


def violation(prop: Property, evidence: Evidence, exploration: Exploration, locations: Locations) -> Finding:
    trace, loop_start = trace_of(evidence.path, exploration, locations), evidence.loop_start
    if loop_start is not None and exploration.is_runtime:
        loop_start = sum(not step.forced for step in evidence.path.steps[:loop_start])
    values = _values(prop, evidence.path.end)
    told = account(trace, evidence.endless, loop_start, evidence.impossible, values)
    if not (evidence.endless or evidence.impossible):
        told += _pending_stop(evidence, exploration)
    return _finding(prop, exploration, f": {told}", trace, loop_start)


def unexplained_violation(prop: Property, exploration: Exploration) -> Finding:
    return _finding(prop, exploration, ". The check ended before it found a trace.")


def _finding(
    prop: Property,
    exploration: Exploration,
    rest: str,
    trace: tuple[TraceStep, ...] = (),
    loop_start: int | None = None,
) -> Finding:
    message = violation_message(prop.text, rest)
    subject = f"{PROPERTY_MARKER} {exploration.model.name}: {prop.text}"
    return Finding(PROPERTY_VIOLATED, message, prop.span, trace=trace, subject=subject, loop_start=loop_start)


def _values(prop: Property, state: State) -> str:
    """The values of the resources and skills that the property names."""
    resources = (f"'{name.text}' is {state[name.text]}" for name, _, _ in prop.check.comparisons())
    skills = (
        f"{name.text} is {'running' if state[skill_variable(name.text)] == RUNNING else 'not running'}"
        for name in prop.check.skills()
    )
    return listed(dict.fromkeys([*resources, *skills]), most=6)


def _pending_stop(evidence: Evidence, exploration: Exploration) -> str:
    stop = next((step for step in enabled(exploration.net, evidence.path.end) if step.forced), None)
    if stop is None:
        return ""
    clause = exploration.clause_of(stop)
    return (
        f" Invariant '{clause.name}' is about to stop {clause.skill} there;"
        " 'always' and 'never' ignore such instants."
    )
