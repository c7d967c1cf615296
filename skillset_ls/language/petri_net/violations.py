"""`property-violated` and `no-fair-run` for a net."""

from dataclasses import replace

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.rules import NO_FAIR_RUN, PROPERTY_VIOLATED
from skillset_ls.engine.verdicts import PropertyOutcome
from skillset_ls.language.directives import PROPERTY_MARKER
from skillset_ls.language.petri_net.faults import net_finding
from skillset_ls.language.petri_net.phrases import Phrases, tokens
from skillset_ls.language.properties.accounts import account, no_fair_run_message, violation_message
from skillset_ls.petri.token_counts import places_in
from skillset_ls.text.english import listed


def violation(words: Phrases, index: int, outcome: PropertyOutcome) -> Finding:
    text, formula = words.net.properties[index]
    trace, marking = words.trace(outcome.trace)
    counts = (
        f"{words.quoted(place)} {f'holds {tokens(marking[place])}' if marking[place] else 'is empty'}"
        for place in (places_in(formula) if formula else ())
    )
    told = account(trace, outcome.endless, outcome.loop_start, outcome.impossible, listed(counts, most=6))
    span, about = words.located.properties[index], f"{PROPERTY_MARKER} {text}"
    rest = f": {told}" if outcome.is_shown else ". No whole trace was found to show it."
    finding = net_finding(words, PROPERTY_VIOLATED, violation_message(text, rest), span, (), trace, about)
    return replace(finding, loop_start=outcome.loop_start)


def vacuity(words: Phrases, index: int) -> Finding:
    text, span = words.net.properties[index].text, words.located.properties[index]
    return net_finding(
        words, NO_FAIR_RUN, no_fair_run_message(text), span, (), (), f"{PROPERTY_MARKER} {text}"
    )
