"""The findings of a check page by page."""

from collections.abc import Sequence
from dataclasses import replace

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import DEADLOCK
from skillset_ls.engine.verdicts import PageFault
from skillset_ls.language.petri_net.faults import MOST_RELATED, net_finding, unmet_needs
from skillset_ls.language.petri_net.phrases import Phrases, page_title
from skillset_ls.language.petri_net.rules import LIVELOCK, NOT_LIVE, STUCK_PAGE
from skillset_ls.text.english import listed, quoted


def with_page_faults(
    words: Phrases, findings: Sequence[Finding], faults: Sequence[PageFault]
) -> list[Finding]:
    """The deadlocks that a page causes become one, in that page. A loss of liveness only repeats a fault."""
    if not faults:
        return list(findings)
    kept = [each for each in findings if each.rule not in (NOT_LIVE, LIVELOCK)]
    stops = [each for each in kept if each.rule == DEADLOCK and each.trace]
    runs = [[step.step for step in stop.trace] for stop in stops]
    ends = [words.trace(fired)[1] for fired in runs]
    for fault in faults:
        stuck = _stuck(words, fault)
        caused = [
            stop
            for stop, fired, end in zip(stops, runs, ends, strict=True)
            if fault.stops
            and stop in kept
            and (all(end[p] for p in fault.places) if fault.places else set(fault.trace[-1:]) <= set(fired))
        ]
        if caused:
            kept = [each for each in kept if each not in caused]
            message = f"The net can deadlock. {stuck.message}"
            stuck = replace(caused[0], message=message, span=stuck.span, related=stuck.related)
        kept.append(stuck)
    return kept


def _stuck(words: Phrases, fault: PageFault) -> Finding:
    trace, marking = words.trace(fault.trace)
    held = {place: marking[place] for place in fault.places}
    # The trace may go on in other pages, but the step to mend lies in this one.
    inside = (s for s in reversed(trace) if any(words.pages[s.step][: len(c)] == c for c in fault.culprits))
    step = next(inside, None)
    title = page_title(fault.page)
    after = f"after {words.quoted(step.step)} fires, " if step else ""
    fate = "get stuck" if fault.stops else "run for ever"
    message = f"Page '{title}' can {fate}: {after}it never puts a token in {words.quoted(fault.output)}."
    if inner := [page_title(page) for page in fault.culprits if page != fault.page]:
        message += f" The cause lies in {listed(quoted(inner), noun='pages')}."
    if fault.stops:
        message += f" Tokens stay in {words.holdings(held)}." if held else " It has lost all its tokens."
    span = step.span if step else words.located.pages[fault.culprits[0]].span
    spans = {words.sites[t.name].span for t in words.net.transitions if any(p in held for p, _ in t.inputs)}
    related = [wait for wait in unmet_needs(words, marking) if wait.span in spans][:MOST_RELATED]
    return net_finding(words, STUCK_PAGE, message, span, related, trace, title)
