"""Tells why a property does not hold, in any language."""

from skillset_ls.diagnostics.findings import TraceStep
from skillset_ls.petri.temporal import EveryRun, Modal
from skillset_ls.text.english import counted, listed, shortened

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
_ENDLESS = {
    "EG": "{0} stays true",
    "AF": "{0} never becomes true",
    "A U": "{1} never becomes true",
    "leads to": "{1} never follows {0}",
    "ltl": "it is false",
}


def violation_message(text: str, rest: str) -> str:
    return f"The property {_quoted(text)} does not hold{rest}"


def no_fair_run_message(text: str, further_check: str = "") -> str:
    """`further_check` continues the advice with what else the language takes to be fair."""
    return (
        f"The property {_quoted(text)} holds only because no run is fair, so it shows nothing. Check that "
        f"each '@fair' condition can be true again and again{further_check}."
    )


def account(
    trace: tuple[TraceStep, ...],
    endless: Modal | EveryRun | None,
    loop_start: int | None,
    impossible: Modal | None,
    values: str,
) -> str:
    """`values` tells the state at the trace's end, as far as the property names it."""
    if endless:
        return _endless(endless, trace, loop_start)
    if impossible and not trace:
        claim = _worded(_IMPOSSIBLE, impossible)
        return f"from the initial state, {claim}. This is about every run, so no trace can show it."
    if impossible:
        return f"{_when(trace)}, {_worded(_IMPOSSIBLE, impossible)}."
    return f"{_when(trace)}, {values or 'it is false'}."


def _endless(operator: Modal | EveryRun, trace: tuple[TraceStep, ...], loop_start: int | None) -> str:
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


def _worded(phrases: dict[str, str], operator: Modal | EveryRun) -> str:
    return phrases[operator.written.operator].format(*map(_quoted, operator.written.operands))


def _quoted(text: str) -> str:
    return f"'{shortened(text, _LONGEST_QUOTE)}'"
