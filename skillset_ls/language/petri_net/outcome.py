"""Turns an engine's verdicts on one net into its report's fields and findings."""

from collections.abc import Callable

from skillset_ls.diagnostics.findings import Finding
from skillset_ls.diagnostics.report import FieldValue, ModelReport
from skillset_ls.diagnostics.rules import INCOMPLETE
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.language.petri_net import faults
from skillset_ls.language.petri_net.dead_ends import dead_ends, fewest_dead_ends
from skillset_ls.language.petri_net.dead_transitions import dead_transitions
from skillset_ls.language.petri_net.located import LocatedNet
from skillset_ls.language.petri_net.page_faults import with_page_faults
from skillset_ls.language.petri_net.phrases import Phrases, page_title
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
    if located.net.properties:
        fields["properties"] = None
    if located.kind and located.is_valid:
        fields |= {"kind": located.kind, "ends_in": [located.nodes[p].label for p in located.implied_ends]}
    unknown = _unknown(fields)
    # A finished class graph has said all it can, and no higher limit would decide its liveness.
    finished = fields.get("classes") is not None and verdicts.limit is None and unknown == ["live"]
    return ModelReport(located.net.name, located.site.span, finished or not unknown, fields)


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
    findings = with_page_faults(words, findings, verdicts.page_faults or ())
    findings = fewest_dead_ends(words, findings, verdicts, is_allowed)
    if not model.complete:
        findings.append(_incomplete(model, verdicts))
    elif verdicts.live is None:
        findings.append(faults.undecided_liveness(words))
    return findings


def _unknown(fields: dict[str, FieldValue]) -> list[str]:
    """An unbounded net has no counts to know, and its pages are not judged."""
    endless = _ONLY_IF_BOUNDED if fields["bounded"] is False else ()
    return [name for name, value in fields.items() if value is None and name not in endless]


def _incomplete(model: ModelReport, verdicts: NetVerdicts) -> Finding:
    if verdicts.bounded is not False:
        return WORDING.incomplete(model, verdicts.limit or "a limit")
    cause = f"'{model.name}' is unbounded, so its states are endless and cannot all be checked."
    message = f"{cause} {WORDING.still_unknown(_unknown(dict(model.fields)))}"
    return Finding(INCOMPLETE, message, model.span, subject=model.name)
