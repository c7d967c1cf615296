"""Turns an engine's verdicts on one net into its report's fields and findings."""

from collections.abc import Callable
from fractions import Fraction

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import (
    DeadlineReport,
    Fields,
    FieldValue,
    ModelReport,
    PropertyVerdict,
    deadline_reports,
    property_verdicts,
)
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.engine.verdicts import DeadlineVerdict, NetVerdicts, PropertyOutcome
from skillset_ls.language.petri_net import faults
from skillset_ls.language.petri_net.dead_ends import dead_ends, fewest_dead_ends
from skillset_ls.language.petri_net.dead_transitions import dead_transitions
from skillset_ls.language.petri_net.deadline_misses import deadline_miss
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.language.petri_net.page_faults import with_page_faults
from skillset_ls.language.petri_net.phrases import Phrases, page_title
from skillset_ls.language.petri_net.violations import vacuity, violation
from skillset_ls.language.petri_net.wording import WORDING

_ONLY_IF_BOUNDED = ("states", "classes", "edges", "stuck_pages")


def model_of(located: LocatedNet, verdicts: NetVerdicts) -> ModelReport:
    dead, page_faults = verdicts.dead_transitions, verdicts.page_faults
    fields: dict[str, FieldValue] = {
        "states": None if verdicts.states is None else str(verdicts.states),
        "bounded": verdicts.bounded,
        "one_safe": verdicts.one_safe,
        "deadlock": verdicts.deadlock,
        "quasi_live": None if dead is None else not dead,
        "live": verdicts.live,
    }
    if located.net.is_timed:
        fields |= {"classes": verdicts.classes, "edges": verdicts.edges}
    elif located.net.has_pages:
        fields["stuck_pages"] = None if page_faults is None else [page_title(f.page) for f in page_faults]
    if located.net.deadlines:
        fields["deadlines"] = [
            _deadline(located, index, verdicts) for index in range(len(located.net.deadlines))
        ]
    if located.net.properties:
        fields["properties"] = [
            PropertyVerdict(formula=text, holds=verdicts.properties.get(index, PropertyOutcome()).holds)
            for index, (text, _) in enumerate(located.net.properties)
        ]
    if located.kind and located.is_valid:
        fields |= {"kind": located.kind, "ends_in": [located.nodes[p].label for p in located.implied_ends]}
    unknown = _unknown(located, fields)
    # A finished class graph has said all it can, and no higher limit would decide its liveness.
    beyond_it = {"live", "states"} if located.net.needs_scheduler else {"live"}
    finished = fields.get("classes") is not None and verdicts.limit is None and beyond_it.issuperset(unknown)
    return ModelReport(located.net.name, located.site.span, finished or not unknown, fields)


def _deadline(located: LocatedNet, index: int, verdicts: NetVerdicts) -> DeadlineReport:
    start, end, within = located.net.deadlines[index]
    verdict = verdicts.deadlines.get(index, DeadlineVerdict())
    report: DeadlineReport = {"from": start, "to": end, "within": within, "met": verdict.met, "worst": None}
    if verdict.is_tight:
        report["worst"] = _number(verdict.shown)
    elif verdict.met and verdict.worst is not None and not any(d.miss for d in verdicts.deadlines.values()):
        report["worst"], report["worst_at_least"] = _number(verdict.worst), _number(verdict.shown)
    return report


def _number(time: int | Fraction) -> float:
    return int(time) if time == int(time) else float(time)


def findings_of(
    located: LocatedNet, verdicts: NetVerdicts, model: ModelReport, is_allowed: Callable[[Finding], bool]
) -> list[Finding]:
    words = Phrases(located)
    findings = list(dead_transitions(words, verdicts.dead_transitions or (), verdicts.clashes))
    findings += dead_ends(words, verdicts)
    if pump := verdicts.pump:
        findings.append(faults.unbounded(words, pump.prefix, pump.loop, pump.places))
    if overflow := verdicts.overflow:
        findings.append(faults.overflow(words, overflow.place, overflow.tokens, overflow.trace))
    if loss := verdicts.loss:
        findings.append(faults.loss(words, loss.transitions, loss.trace))
    if livelock := verdicts.livelock:
        findings.append(faults.livelock(words, livelock))
    if stop := verdicts.time_stop:
        findings.append(faults.time_stop(words, *stop))
    findings += (deadline_miss(words, i, each) for i, each in verdicts.deadlines.items() if each.miss)
    findings += (violation(words, i, each) for i, each in verdicts.properties.items() if each.holds is False)
    findings += (vacuity(words, i) for i, each in verdicts.properties.items() if each.is_vacuous)
    findings = with_page_faults(words, findings, verdicts.page_faults or ())
    findings = fewest_dead_ends(words, findings, verdicts, is_allowed)
    if not model.complete:
        findings.append(_incomplete(located, model, verdicts))
    elif verdicts.live is None:
        findings.append(faults.undecided_liveness(words))
    return findings


def _unknown(located: LocatedNet, fields: Fields) -> list[str]:
    """An unbounded net has no counts to know, and its pages are not judged."""
    endless = _ONLY_IF_BOUNDED if fields["bounded"] is False else ()
    unknown = [name for name, value in fields.items() if value is None and name not in endless]
    if any(each["met"] is None for each in deadline_reports(fields)):
        unknown.append("deadlines")
    asked = zip(located.net.properties, property_verdicts(fields), strict=True)
    return unknown + ["properties"] * any(each.formula and holds is None for each, holds in asked)


def _incomplete(located: LocatedNet, model: ModelReport, verdicts: NetVerdicts) -> Finding:
    cause = f"The check of '{model.name}' was ended by {verdicts.limit or 'a limit'}."
    if verdicts.bounded is False:
        cause = f"'{model.name}' is unbounded, so its states are endless and cannot all be checked."
    message = f"{cause} {WORDING.still_unknown(_unknown(located, model.fields))}"
    return Finding(INCOMPLETE, message, model.span, subject=model.name)
