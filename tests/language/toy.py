"""A whole language: each line is a move, `from -> to`, of a machine that starts in its first state."""

import re

from skillset_ls.diagnostics.findings import Finding, Fix
from skillset_ls.diagnostics.options import Option
from skillset_ls.diagnostics.report import ModelReport, Report
from skillset_ls.diagnostics.rules import SYNTAX_ERROR, Rule, Severity
from skillset_ls.diagnostics.wording import Wording
from skillset_ls.language.analysis import Analysis
from skillset_ls.language.declaration import Language
from skillset_ls.language.suppressions import Suppressions
from skillset_ls.text.spans import Edit, Span

DEAD_END = Rule("dead-end", Severity.WARNING, "The machine can enter a state that it cannot leave.")
START = Option("start", ("first", "last"), "the move whose state a toy machine starts in")
LINE = re.compile(
    r"^ *(?:(?P<source>\w+) *-> *(?P<target>\w+)|(?P<junk>[^#\s]+).*?)? *(?P<comment>#.*)?$", re.M
)


class ToyWording(Wording):
    verified = "it never stops"

    def faults(self, fields):
        return ["can stop"] if fields["deadlock"] else []


class ToyAnalysis(Analysis):
    def read(self, previous):
        self.lines = list(LINE.finditer(self.text))
        self.moves = [line for line in self.lines if line["source"]]
        self.junk = [Span(*line.span("junk")) for line in self.lines if line["junk"]]
        return [Finding(SYNTAX_ERROR, "Expected 'from -> to'.", span) for span in self.junk]

    def read_suppressions(self):
        comments = (Span(*line.span("comment")) for line in self.lines if line["comment"])
        return Suppressions(self.text, comments, "#")

    def unchecked(self):
        return Report((), (ModelReport("machine", Span(0, 0), False, {"states": None, "deadlock": None}),))

    def explore(self, budget):
        if self.junk or not self.moves:
            return
        reached, findings = [self.moves[-1 if self.options.value_of(START) == "last" else 0]["source"]], []
        for state in reached:
            for move in self.moves:
                if move["source"] == state and (target := move["target"]) not in reached:
                    reached.append(target)
                    if all(other["source"] != target for other in self.moves):
                        span = Span(*move.span("target"))
                        findings.append(
                            Finding(DEAD_END, f"No move leaves '{target}'.", span, subject=target)
                        )
        fields = {"states": str(len(reached)), "deadlock": bool(findings)}
        yield Report(tuple(findings), (ModelReport("machine", Span(0, 0), True, fields),))

    def proposals(self, finding, budget):
        """The first leads nowhere, so it is never offered."""
        for target in ("limbo", self.moves[0]["source"]) if finding.rule == DEAD_END else ():
            move = f"{finding.subject} -> {target}"
            yield Fix(f"Add '{move}'", (Edit.insertion(len(self.text), f"{move}\n"),), preferred=True)


LANGUAGES = [Language("toy", (".toy",), f"{__name__}:ToyAnalysis", [DEAD_END], ToyWording(), [START])]
