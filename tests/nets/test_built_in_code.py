"""A language that builds a paged net in code gets the checks of a net file, with no reader."""

import re

from skillset_ls.budget import Budget
from skillset_ls.language.petri_net.analysis import PetriNetAnalysis
from skillset_ls.language.petri_net.located import LocatedNet, Site
from skillset_ls.petri.net import Arc, PetriNet, Place, Transition
from skillset_ls.text.spans import Span


class Stages(PetriNetAnalysis):
    """Each word is a stage of a cycle, on a page of its own. A stage that ends in `!` may jam."""

    def read(self, previous):
        words = list(re.finditer(r"(\w+)(!?)", self.text))
        places, transitions, nodes, pages = [], [], {}, {}
        for word, following in zip(words, [*words[1:], words[0]], strict=True):
            name, span = word[1], Span(*word.span())
            page, start, end = (name,), (Arc(f"{name}_in"),), (Arc(f"{name}_out"),)
            places += Place(f"{name}_in", int(word is words[0]), page), Place(f"{name}_out", 0, page)
            transitions.append(Transition(f"{name}_run", start, end, page=page))
            transitions.append(Transition(f"{name}_next", end, (Arc(f"{following[1]}_in"),)))
            if word[2]:
                transitions.append(Transition(f"{name}_jam", start, (), page=page))
            pages[page] = Site(span, span, name)
            nodes |= {n.name: Site(span, span, n.name) for n in places + transitions if n.name not in nodes}
        net, whole = PetriNet("cycle", tuple(places), tuple(transitions)), Span(0, len(self.text))
        self.located = [LocatedNet(net, True, Site(whole, whole, "cycle"), nodes, pages)]
        return ()


def test_a_sound_cycle_is_live_and_can_be_exported():
    analysis = Stages("sense plan act")
    report = analysis.final_report(Budget())
    fields = report.models[0].fields
    assert (report.findings, fields["states"], fields["live"], fields["stuck_pages"]) == ((), "6", True, [])
    assert [len(net.transitions) for net in analysis.nets()] == [6]


def test_a_stuck_page_is_reported_where_the_language_says():
    analysis = Stages("sense plan! act")
    (finding,) = analysis.final_report(Budget()).findings
    assert (finding.code, finding.span.of(analysis.text)) == ("deadlock", "plan!")
    assert "Page 'plan' can get stuck" in finding.message
