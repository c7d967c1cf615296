"""`property-violated`: a property of the user's does not hold."""

from skillset_ls.diagnostics.findings import Finding, TraceStep
from skillset_ls.diagnostics.rules import PROPERTY_VIOLATED
from skillset_ls.engine.symbolic.ctl import Evidence
from skillset_ls.language.directives import PROPERTY_MARKER
from skillset_ls.languages.skillset.exploration import Exploration
from skillset_ls.languages.skillset.locations import Locations
from skillset_ls.languages.skillset.narration import trace_of
from skillset_ls.languages.skillset.properties.reading import Property
from skillset_ls.languages.skillset.translate import RUNNING, skill_variable
from skillset_ls.petri.folded import State
from skillset_ls.petri.stepping import enabled
from skillset_ls.petri.temporal import Modal
from skillset_ls.text.english import counted, listed

_LONGEST_QUOTE = 80
_IMPOSSIBLE = {
    "EF": "{0} can never become true",
    "AG": "{0} stays true whatever happens",
    "EX": "no step leads to a state with {0}",
    "AX": "every step leads to a state with {0}",
    "EG": "{0} cannot stay true for ever",
    "AF": "{0} is bound to become true",
    "E U": "no run keeps {0} true until {1} is",
    "A U": "every run keeps {0} true until {1} is",
}
_ENDLESS = {"EG": "{0} stays true", "AF": "{0} never becomes true", "A U": "{1} never becomes true"}


def violation(prop: Property, exploration: Exploration, locations: Locations) -> Finding:
    assert prop.formula is not None
    evidence = exploration.ctl.counterexample(prop.formula)
    trace, loop_start = trace_of(evidence.path, exploration, locations), evidence.loop_start
    if loop_start is not None and exploration.is_runtime:
        loop_start = sum(not step.forced for step in evidence.path.steps[:loop_start])
    if evidence.endless:
        account = _endless(evidence.endless, trace, loop_start)
    elif evidence.impossible and not trace:
        claim = _worded(_IMPOSSIBLE, evidence.impossible)
        account = f"from the initial state, {claim}. This is about every run, so no trace can show it."
    elif evidence.impossible:
        account = f"{_when(trace)}, {_worded(_IMPOSSIBLE, evidence.impossible)}."
    else:
        values = _values(prop, evidence.path.end) or "it is false"
        account = f"{_when(trace)}, {values}.{_pending_stop(evidence, exploration)}"
    return _finding(prop, exploration, f": {account}", trace, loop_start)


def unexplained_violation(prop: Property, exploration: Exploration) -> Finding:
    return _finding(prop, exploration, ". The check ended before it found a trace.")


def _finding(
    prop: Property,
    exploration: Exploration,
    rest: str,
    trace: tuple[TraceStep, ...] = (),
    loop_start: int | None = None,
) -> Finding:
    message = f"The property {_quoted(prop.text)} does not hold{rest}"
    subject = f"{PROPERTY_MARKER} {exploration.model.name}: {prop.text}"
    return Finding(PROPERTY_VIOLATED, message, prop.span, trace=trace, subject=subject, loop_start=loop_start)


def _endless(operator: Modal, trace: tuple[TraceStep, ...], loop_start: int | None) -> str:
    claim = _worded(_ENDLESS, operator)
    if loop_start is None:
        return f"{_when(trace)}, nothing more can happen, and {claim}."
    loop = listed((step.description for step in trace[loop_start:]), "and then", most=3, noun="steps")
    return f"{claim} if this repeats for ever: {loop}."


def _when(trace: tuple[TraceStep, ...]) -> str:
    if not trace:
        return "in the initial state"
    return f"after {trace[-1].description}" + (
        f" ({counted(len(trace), 'step')} in all)" if trace[1:] else ""
    )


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


def _worded(phrases: dict[str, str], operator: Modal) -> str:
    return phrases[operator.written.operator].format(*map(_quoted, operator.written.operands))


def _quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= _LONGEST_QUOTE else f"'{text[:_LONGEST_QUOTE]}...'"
