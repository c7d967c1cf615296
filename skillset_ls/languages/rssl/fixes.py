"""Frees a stuck subsystem with a timeout or a non-blocking mode."""

from collections.abc import Callable, Iterator, Sequence

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.graphs import reachable
from skillset_ls.languages.rssl.checks import Outcome
from skillset_ls.languages.rssl.model import System
from skillset_ls.text.english import listed
from skillset_ls.text.spans import Edit, Span

_REMEDIES = {"Give {} a timeout": "BLOCKING /* @timeout 100 */", "Make {} non-blocking": "NON-BLOCKING"}
_MOST_TRIES = 5
_Check = Callable[[Sequence[Edit]], Outcome]


def all_but_group(system: System, port: Span) -> list[Edit]:
    """Blanks out all that no blocking channels join to this port. What is left keeps its positions."""
    owners = [each.subsystem for each in system.ports if each.span == port]
    members = set(reachable(owners, lambda who: (p.partner for p in who.ports if p.blocks or p.peer.blocks)))
    kept = [each for each in system.ports if {each.subsystem, each.partner} <= members]
    blocks, channels = {each.block for each in kept}, {each.channel for each in kept}
    spans = {each.channel if each.block in blocks else each.block for each in system.ports} - channels
    spans |= {each.extent for each in system.subsystems if each not in members}
    return [Edit(span, " " * (span.end - span.start)) for span in spans]


def relaxations(finding: Finding, before: Outcome, checked: _Check) -> Iterator[Fix]:
    """Where one change only uncovers another endless wait, that one is changed too."""
    # Where findings were left out, one that is new cannot be told from one that moves up.
    for ports in ([port] for port in before.waits.get(finding.subject, ())[:2] if before.has_every_cause):
        for title, mode in _REMEDIES.items():
            for _ in range(_MOST_TRIES):
                edits = tuple(Edit(port.mode_span, mode) for port in ports)
                after = checked(edits)
                if not after.report.models[0].complete:
                    break
                originals = dict(zip(after.ports, before.ports, strict=True))
                others = before.waits.keys() - {finding.subject}
                new = [waits[0] for subject, waits in after.waits.items() if subject not in others]
                if not new:
                    ends = listed(f"the {'output' if port.sends else 'input'} '{port}'" for port in ports)
                    yield Fix(title.format(ends), edits)
                    break
                ports += dict.fromkeys(originals[port] for port in new)
