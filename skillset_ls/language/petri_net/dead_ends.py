"""One finding for each distinct marking in which a net stops though it is not meant to."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice

from skillset_ls.diagnostics.findings import Finding, TraceStep
from skillset_ls.diagnostics.rules import DEADLOCK
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.language.petri_net.faults import MOST_RELATED, net_finding, unmet_needs
from skillset_ls.language.petri_net.phrases import Phrases, tokens
from skillset_ls.text.english import listed
from skillset_ls.text.spans import Span

_MOST_SHOWN = 5
_LOOKS_LIKE_AN_END = re.compile(r"(?i)(goal|fail|end|success|done|finish)(ed|ure)?[\W\d]*")


def dead_ends(words: Phrases, verdicts: NetVerdicts) -> Iterator[Finding]:
    """Each lies on a node of its own, so that an `@allow` covers just one."""
    site = words.located.site.span
    if verdicts.deadlock and not verdicts.dead_ends:
        cause = f" The search for a trace was ended by {verdicts.limit}." if verdicts.limit else ""
        message = f"The net can deadlock: it can reach a marking in which nothing can fire.{cause}"
        yield net_finding(words, DEADLOCK, message, site)
    taken: set[str] = set()
    fired: set[str] = set()
    for number, run in enumerate(verdicts.dead_ends.values()):
        trace, marking = words.trace(run)
        held = [place for place, count in marking.items() if count]
        # A place that is only mentioned in a transition's line would share that one's `@allow`.
        declared = (place for place in held if words.sites[place].extent != words.sites[place].span)
        nodes = chain((name for name in reversed(run) if name not in fired), declared, reversed(run))
        node = next((name for name in nodes if name not in taken), None) if run else None
        taken.add(node or "")
        fired.update(run)
        about = " ".join(["stop in", *held]) if number else ""
        yield _dead_end(words, trace, marking, words.sites[node].span if node else site, about)


def fewest_dead_ends(
    words: Phrases, findings: Sequence[Finding], verdicts: NetVerdicts, is_allowed: Callable[[Finding], bool]
) -> list[Finding]:
    """The findings, with only the first few dead ends that are not allowed. The last tells of any more."""
    stops = [finding for finding in findings if finding.rule == DEADLOCK and not is_allowed(finding)]
    shown = stops[:_MOST_SHOWN]
    if shown and (len(stops) > len(shown) or verdicts.has_more_dead_ends):
        shown[-1] = replace(
            shown[-1], message=f"{shown[-1].message} The net has more dead ends than are shown."
        )
    elif verdicts.has_more_dead_ends:
        message = (
            "The net has more dead ends than those that are allowed. "
            "To see the others, declare the intended ones as final markings."
        )
        shown.append(net_finding(words, DEADLOCK, message, words.located.site.span, about="more dead ends"))
    return [finding for finding in findings if finding.rule != DEADLOCK] + shown


def _dead_end(
    words: Phrases, trace: tuple[TraceStep, ...], marking: Mapping[str, int], span: Span, about: str
) -> Finding:
    if trace:
        message = f"The net can deadlock: after {words.with_page(trace[-1].step)} fires, nothing else can."
    else:
        message = "The net is deadlocked from the start: nothing can fire."
    held = words.holdings(marking)
    sentences = [message, f"Tokens stay in {held}." if held else "No place holds a token."]
    waiting = list(islice(unmet_needs(words, marking), MOST_RELATED))
    sentences += _why_no_end(words, marking, looks_finished=bool(trace) and not waiting)
    return net_finding(words, DEADLOCK, " ".join(sentences), span, waiting, trace, about)


def _why_no_end(words: Phrases, marking: Mapping[str, int], looks_finished: bool) -> Sequence[str]:
    located, sentences = words.located, []
    if located.kind == "plan":
        sentences.append("The plan has neither succeeded nor failed, so it hangs.")
        plain = (place for place, count in marking.items() if count and place not in located.implied_ends)
        if any(_LOOKS_LIKE_AN_END.fullmatch(words.sites[place].label) for place in plain):
            sentences.append("Only the words 'goal' and 'fail', in lower case, make a place end a plan.")
    elif located.kind == "workflow":
        sentences.append(
            f"It is meant to end with just one token, in {words.quoted(located.implied_ends[0])}."
        )
    elif words.net.final_markings or words.net.ends:
        sentences.append("That is not a final marking.")
    if near := next((end for end in words.net.ends if any(marking[place.name] for place in end)), None):
        needs = (f"{tokens(p.tokens) if p.tokens else 'no token'} in {words.quoted(p.name)}" for p in near)
        sentences.append(f"To end, it needs exactly {listed(needs)}{' at once' * (len(near) > 1)}.")
    elif looks_finished and located.kind != "workflow" and not words.net.final_markings:
        sentences.append("If the net is meant to end there, declare that as a final marking.")
    return sentences
