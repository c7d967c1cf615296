"""The layers of the net, and their conservativeness as Table III of Figat and Zieliński states it."""

from dataclasses import replace
from itertools import product

import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.compositional.check import check_pages
from skillset_ls.engine.explicit.search import Search
from skillset_ls.language.insight import CheckResults
from skillset_ls.languages.rssl import analysis
from skillset_ls.petri.firing import TokenGame
from skillset_ls.petri.invariants.places import conservativeness, place_invariants
from skillset_ls.petri.net import Arc, PetriNet, Place, Transition
from tests.support.command import run
from tests.support.robot_systems import ENDLESS, MAY_END, MODES, Design, analysed, report_of
from tests.support.shared import EXAMPLES

FUNCTIONS = "".join(
    f"PARTIAL_TRANSITION_FUNCTION v0 = f{n}() CODE END_CODE END_PARTIAL_TRANSITION_FUNCTION "
    for n in range(4)
)
SWITCHING = [("done()", [("left()", 1), ("right()", 2)]), ("done()", [("true", 0)]), ("done()", [])]
FAN = [(0, "B", 1, "B"), (0, "NB", 2, "B"), (0, "BT", 1, "NB")]
TEXT = (
    Design([SWITCHING, MAY_END, MAY_END], FAN)
    .text.replace("b0 TERMINAL", f"b0 TRANSITION_FUNCTION f {FUNCTIONS} END_TRANSITION_FUNCTION TERMINAL", 1)
    .replace("END_AGENT", "END_AGENT AGENT b END_AGENT")
)


def net_of(text):
    return analysed(text).nets()[0]


def layer(net, path, entry):
    """A page on its own, with a token in its input place, and each inner page as one transition."""
    transitions = [t for t in net.transitions if t.page == path]
    for inner in dict.fromkeys(
        t.page[: len(path) + 1] for t in net.transitions if t.page[:-1][: len(path)] == path
    ):
        own = [t for t in net.transitions if t.page[: len(inner)] == inner]
        if inner != path:
            # A page's first transition takes from its input place, and its last one fills its output place.
            transitions.append(Transition(".".join(inner), own[0].inputs[:1], own[-1].outputs[:1]))
    return closed(transitions, {entry})


def closed(transitions, marked):
    places = dict.fromkeys(arc.place for transition in transitions for arc in transition.arcs)
    return PetriNet("layer", tuple(Place(name, int(name in marked)) for name in places), tuple(transitions))


def conserved(net):
    return conservativeness(net, place_invariants(net, Budget(600)))


@pytest.mark.parametrize(
    ("page", "entry", "output", "parts"),
    [
        ("", "start", "end", 2),
        ("a", "a_in", "a_out", 3),
        ("a s0 p0 compute", "a.s0.p0_in", "a.s0.p0.computed", 4),
        ("a s0 p0 send", "a.s0.p0.computed", "a.s0.p0.sent", 3),
        ("a s1 p0 receive", "a.s1.p0.due", "a.s1.p0.received", 2),
    ],
)
def test_a_parallel_layer_weighs_its_ports_by_its_number_of_parts(page, entry, output, parts):
    kind, witness, _ = conserved(net := layer(net_of(TEXT), tuple(page.split()), entry))
    assert (kind, witness.tokens, len(net.places)) == ("weighted", parts, 2 + 2 * parts)
    assert witness.weights == {p.name: parts if p.name in (entry, output) else 1 for p in net.places}


@pytest.mark.parametrize(
    ("page", "entry", "places"),
    [
        ("a s0", "a.s0_in", 8),
        ("a s0 p0", "a.s0.p0_in", 6),
        ("a s0 p0 compute f1", "a.s0.p0.compute.f1_in", 2),
        ("a s2 p0 receive", "a.s2.p0.due", 2),
    ],
)
def test_a_subsystem_a_behaviour_a_function_and_a_sequence_do_one_thing_at_a_time(page, entry, places):
    kind, witness, _ = conserved(net := layer(net_of(TEXT), tuple(page.split()), entry))
    assert (kind, witness.tokens, len(net.places)) == ("strict", 1, places)


def channel(sends, receives):
    """The two ends, each closed by a transition from its output to its input place."""
    net = net_of(Design([ENDLESS, ENDLESS], [(0, sends, 1, receives)]).text)
    ports = {"a.s0.p0.computed": "a.s0.p0.sent", "a.s1.p0.due": "a.s1.p0.received"}
    again = [Transition(f"{entry} again", (Arc(output),), (Arc(entry),)) for entry, output in ports.items()]
    return closed([*(t for t in net.transitions if t.page[-1:] == ("v0",)), *again], ports)


@pytest.mark.parametrize(("sends", "receives"), list(product(MODES, MODES)))
def test_a_channel_is_safe_and_partially_conservative_with_two_things_at_a_time(sends, receives):
    kind, witness, outside = conserved(net := channel(sends, receives))
    assert (kind, witness.tokens, set(witness.weights.values())) == ("partial", 2, {1})
    assert set(outside) == {"a.s0.v0_data", "a.s0.v0_receipt"}
    assert max(map(max, markings(net))) == 1


def test_the_nine_communication_models_differ():
    assert len({channel(*modes).transitions for modes in product(MODES, MODES)}) == 9


def markings(net):
    game = TokenGame.of(net)
    search = Search([game.initial], game.successors, Budget(600))
    return [search.states[number] for number in search.explore()]


def test_the_check_goes_page_by_page_and_counts_the_states_of_the_flat_net(monkeypatch):
    monkeypatch.setattr(analysis, "COUNTING_SECONDS", 600)
    text = Design([MAY_END, MAY_END, MAY_END], [(0, "B", 1, "NB")]).text
    verdicts = check_pages(replace(net := net_of(text), ends=()), Budget(600))
    assert ("a", "s2") in [check.page for check in verdicts.page_checks]
    assert report_of(text).models[0].fields["states"] == str(len(markings(net))) == str(verdicts.states)


def test_the_exported_net_has_the_same_states_and_invariants_are_found(tmp_path):
    example, exported = EXAMPLES / "rssl/fruit_picker.rssl", tmp_path / "picker.pnml"
    assert run("export", str(example), "--to", "pnml", "-o", str(exported), cwd=tmp_path).returncode == 0
    states = len(markings(net_of(example.read_text("utf-8"))))
    assert (
        f"orchard: {states} states; can deadlock"
        in run("check", "--no-fixes", str(exported), cwd=tmp_path).stdout
    )
    assert "Conservativeness: partial" in run("invariants", str(example), cwd=tmp_path).stdout


def test_the_stepper_tells_each_step_as_the_finding_does():
    subject = analysed((EXAMPLES / "rssl/fruit_picker.rssl").read_text("utf-8"))
    (trace,) = (finding.trace for finding in subject.final_report(Budget(600)).findings if finding.trace)
    frames = subject.insight.view(0, CheckResults((), {})).frames([step.step for step in trace])
    assert [frame.fired.description for frame in frames[1:]] == [step.description for step in trace]
