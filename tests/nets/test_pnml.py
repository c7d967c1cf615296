import pytest

from skillset_ls.petri.net import Arc, Interval, Place, Priority
from skillset_ls.text.decoding import decode
from tests.support.nets import analysed, arc, checked, label, net_of, page, place, pnml, told, transition

P, T = place("p", 1), transition("t")


def pipe(tag, text):
    return label(tag, text, "value")


def woped(content):
    return f'<toolspecific tool="WoPeD">{content}</toolspecific>'


def test_pages_and_references_are_flattened():
    inner = page("hand", '<referencePlace id="r2" ref="r1"/>', T, arc("r2", "t", label("inscription", 2)))
    net = net_of(pnml(page("top", P, page("arm", '<referencePlace id="r1" ref="p"/>', inner))))
    assert net.places == (Place("p", 1),)
    assert [(t.inputs, t.page) for t in net.transitions] == [((Arc("p", 2),), ("arm", "hand"))]


def test_a_name_that_is_not_unique_gives_way_to_the_id():
    names = {"t1": "merge", "t2": "merge", "t3": "t1", "t4": "split"}
    net = net_of(pnml(*(transition(id, label("name", name)) for id, name in names.items())))
    assert [t.name for t in net.transitions] == ["t1_alt2", "t2", "t1", "split"]


def test_tinas_intervals_and_arcs():
    delay = '<delay><interval closure="open"><cn>2</cn><ci>infty</ci></interval></delay>'
    arcs = arc("p", "t", '<type value="test"/>'), arc("p", "t", label("arctype", "inhibitor"))
    (t,) = net_of(pnml(P, transition("t", delay), *arcs)).transitions
    assert (t.inputs, t.tests, t.inhibitors) == ((), (Arc("p"),), (Arc("p"),))
    assert t.interval == Interval(2, None, True)


@pytest.mark.parametrize(("tokens", "deadlock"), [(1, False), (2, True), (0, False)])
def test_only_the_declared_final_marking_is_no_deadlock(tokens, deadlock):
    final = (
        f'<finalmarkings><marking><place idref="q"><text>{tokens}</text></place></marking></finalmarkings>'
    )
    report = checked(pnml(P, place("q"), T, arc("p", "t"), arc("t", "q"), final))
    assert report.models[0].fields["deadlock"] is deadlock


def test_pipes_immediate_transitions_go_first():
    timed, immediate = pipe("timed", "true"), pipe("timed", "false")
    kinds = {"slow": timed + pipe("priority", 9), "now": immediate, "first": immediate + pipe("priority", 2)}
    net = net_of(pnml(*(transition(*item) for item in kinds.items())))
    assert net.priorities == (Priority(("now",), ("slow",)), Priority(("first",), ("slow", "now")))


def test_pipes_capacity_bounds_a_place():
    store = f'<place id="p">{pipe("initialMarking", "Default,1,Red,0")}{pipe("capacity", 6)}</place>'
    report = checked(pnml(store, T, arc("t", "p", pipe("inscription", "Default,2"))))
    assert report.models[0].fields["states"] == "3"


def subprocess(*extra):
    body = [place("in", 1), place("mid"), place("out"), transition("a"), transition("b")]
    body += arc("in", "a"), arc("a", "mid"), arc("mid", "b"), arc("b", "out")
    call = transition("sub", label("name", "pack") + woped("<subprocess>true</subprocess>"))
    outer = place("in", 1), place("out"), call, arc("in", "sub"), arc("sub", "out")
    return pnml(*outer, *extra, page("sub", "<net>", *body, "</net>"))


def test_a_subprocess_replaces_its_transition_and_makes_a_workflow():
    net = net_of(subprocess())
    assert net.places == (Place("in", 1), Place("out"), Place("mid", 0, ("pack",)))
    assert [(t.name, t.page) for t in net.transitions] == [("a", ("pack",)), ("b", ("pack",))]
    assert net.final_markings == ((Place("out", 1),),)


COLOURS = pipe("initialMarking", "Default,1,Red,1")
REFUSED = {
    "Coloured": pnml(P, kind="http://www.pnml.org/version-2009/grammar/symmetricnet"),
    "Coloured (": pnml(place("p", 0, "<hlinitialMarking><text>a</text></hlinitialMarking>")),
    "Coloured (s": pnml(place("p", 0, COLOURS)),
    "Reset arcs": pnml(P, T, arc("p", "t", label("arctype", "reset"))),
    "'transport'": pnml(P, T, '<arc source="p" target="t" type="transport"/>'),
    "Guards on data": pnml('<transition id="t" guard="x &gt; 1"/>'),
    "Capacities": pnml(place("p", 0, label("capacity", 2))),
    "Numbered priorities": pnml(transition("t", label("priority", 2))),
    "Rates": pnml(transition("t", pipe("rate", "0.0"))),
    "depend on the marking": pnml(P, T, arc("p", "t", pipe("inscription", "Default,#(p)"))),
    "<deadline>": pnml(transition("t", label("deadline", 3))),
    "'tokens' attributes": pnml('<place id="p" tokens="2"/>'),
    "Subprocesses": subprocess(place("other"), arc("other", "sub")),
    "10^18": pnml(place("p", "1" * 5000)),
    "nested": pnml("<page>" * 50_000),
    "entities": '<!DOCTYPE pnml [<!ENTITY a "1">]>' + pnml(place("p", "&a;")),
    "XML entities": '<!DOCTYPE pnml SYSTEM "other.dtd">' + pnml(place("p&a;")),
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_cannot_be_read_exactly_is_refused_by_name(name):
    report = checked(REFUSED[name])
    assert [finding.code for finding in report.findings] == ["unsupported"]
    assert name in report.findings[0].message
    assert not any(model.complete or any(model.fields.values()) for model in report.models)


@pytest.mark.parametrize(
    ("parts", "code", "at"),
    [
        (["<!-- é 🤖 -->", P, arc("p", "nowhere")], "unknown-name", "nowhere"),
        ([T, '<referencePlace id="r" ref="gone"/>', arc("r", "t")], "unknown-name", "gone"),
        (['<referencePlace id="r" ref="s"/><referencePlace id="s" ref="r"/>'], "syntax-error", "r"),
        ([T, '<referencePlace id="r" ref="t"/>'], "syntax-error", "t"),
        ([P, transition("p")], "duplicate-name", "p"),
        ([P, '<arc source="p" target="p"/>'], "syntax-error", '<arc source="p" target="p"/>'),
        ([place("p", -1)], "syntax-error", label("initialMarking", -1)),
        ([transition("t", pipe("timed", "yes"))], "syntax-error", pipe("timed", "yes")),
        (["<page>"], "syntax-error", "n"),
    ],
)
def test_errors_stand_at_their_cause(parts, code, at):
    analysis = analysed(text := pnml(*parts))
    assert (told(analysis.findings, text), analysis.nets()) == ([(code, at)], [])


def test_an_error_in_one_net_leaves_the_other_checked():
    text = f'<pnml><net id="a">{arc("x", "y")}</net><net id="b">{T}</net></pnml>'
    assert [(model.name, model.complete) for model in checked(text).models] == [("a", False), ("b", True)]


@pytest.mark.parametrize("saved_as", ["koi8-r", "utf-8", "utf-16"])
def test_the_declared_encoding_is_used_unless_the_bytes_show_another(saved_as):
    text = '<?xml version="1.0" encoding="KOI8-R"?>' + pnml(place("робот"))
    assert net_of(decode(text.encode(saved_as)).text).places == (Place("робот"),)
