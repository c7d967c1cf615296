"""The findings that come with a trace: deadlocks, growth without end, and lost liveness."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from skillset_ls.diagnostics.findings import Finding, Related, TraceStep
from skillset_ls.diagnostics.rules import Rule
from skillset_ls.language.petri_net.phrases import Phrases, tokens
from skillset_ls.language.petri_net.rules import (
    LIVELOCK,
    NOT_LIVE,
    OVERFLOWING_PLACE,
    TIME_STOPS,
    UNBOUNDED_PLACE,
    UNDECIDED_LIVENESS,
)
from skillset_ls.petri.firing import Firings
from skillset_ls.petri.net import Transition
from skillset_ls.text.english import listed
from skillset_ls.text.spans import Span

MOST_RELATED = 6


def net_finding(
    words: Phrases,
    rule: Rule,
    message: str,
    span: Span,
    related: Sequence[Related] = (),
    trace: tuple[TraceStep, ...] = (),
    about: str = "",
) -> Finding:
    subject = f"{words.net.name}/{about}" if about else words.net.name
    return Finding(rule, message, span, tuple(related), trace, subject=subject)


def unmet_needs(words: Phrases, marking: Mapping[str, int]) -> Iterator[Related]:
    """What is lacking for each transition that has some of what it needs."""
    for transition in words.net.transitions:
        if transition.needs and not any(marking[place] for place, _ in transition.needs):
            continue
        if missing := lacks(words, transition, marking):
            yield words.note(transition.name, f"needs {listed(missing)}")


def lacks(words: Phrases, transition: Transition, marking: Mapping[str, int]) -> list[str]:
    too_few = [words.at_least(place, n) for place, n in transition.needs if marking[place] < n]
    return too_few + [words.fewer_than(place, n) for place, n in transition.inhibitors if marking[place] >= n]


def unbounded(words: Phrases, prefix: Firings, loop: Firings, places: Sequence[str]) -> Finding:
    trace, _ = words.trace([*prefix, *loop])
    first, last = len(prefix) + 1, len(trace)
    steps = f"step {last}" if first == last else f"steps {first} {'and' if len(loop) == 2 else 'to'} {last}"
    names = listed((words.quoted(name) for name in loop), "and then", noun="firings")
    message = (
        f"{words.with_page(places[0])} is unbounded: {names} ({steps} of the trace) can repeat for ever, "
        "and each round leaves more tokens in it."
    )
    related = [words.note(place, "grows too", shares_fault=True) for place in places[1:]]
    return net_finding(
        words, UNBOUNDED_PLACE, message, words.sites[places[0]].span, related, trace, places[0]
    )


def overflow(words: Phrases, place: str, count: int, run: Firings) -> Finding:
    message = (
        f"{words.with_page(place)} can fill up to {tokens(count)}, where the check stopped following it. "
        "It may be unbounded."
    )
    trace, _ = words.trace(run)
    return net_finding(words, OVERFLOWING_PLACE, message, words.sites[place].span, (), trace, place)


def loss(words: Phrases, lost: Sequence[str], run: Firings) -> Finding:
    trace, _ = words.trace(run)
    at = trace[-1].step if trace else lost[0]
    cause = f"once {words.with_page(at)} has fired as in the trace, " if trace else ""
    names = "it" if cause and tuple(lost) == (at,) else words.listed(lost, "transitions")
    message = f"The net is not live: {cause}{names} can never fire again."
    related = [words.note(name, "is lost") for name in lost[:MOST_RELATED] if name != at]
    return net_finding(words, NOT_LIVE, message, words.sites[at].span, related, trace)


def livelock(words: Phrases, run: Firings) -> Finding:
    trace, _ = words.trace(run)
    message = (
        f"The net can run for ever: once {words.with_page(trace[-1].step)} has fired as in the trace, "
        f"it can no longer {'reach an end' if words.net.ends else 'stop in a final marking'}."
    )
    return net_finding(words, LIVELOCK, message, trace[-1].span, (), trace)


def time_stop(words: Phrases, prefix: Firings, loop: Firings) -> Finding:
    trace, _ = words.trace([*prefix, *loop])
    names = list(dict.fromkeys(loop))
    message = (
        f"Time stops: {listed(map(words.quoted, names), 'and then', noun='transitions')} can fire again and "
        "again with no delay, and nothing leads out of that loop. Give it a delay, or a way out."
    )
    related = [words.note(name, "is in the loop") for name in names[1 : MOST_RELATED + 1]]
    finding = net_finding(words, TIME_STOPS, message, words.sites[names[0]].span, related, trace)
    return replace(finding, loop_start=len(prefix))


def undecided_liveness(words: Phrases) -> Finding:
    message = (
        "The net may or may not be live. Every state class has a path to every transition, but a class "
        "merges states with different clocks, and the path may be open to only some of them."
    )
    return net_finding(words, UNDECIDED_LIVENESS, message, words.located.site.span)
