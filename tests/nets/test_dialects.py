"""One small net in the styles of several tools. The texts are imitations, not the tools' own output."""

import pytest

from skillset_ls.petri.net import Arc, Place
from tests.support.nets import analysed, arc, checked, label, net_of, page, place, pnml, transition

AT = '<graphics><position x="1" y="2"/><dimension x="3" y="4"/></graphics>'
OFFSET = '<graphics><offset x="0" y="0"/></graphics>'
PATH = '<arcpath id="000" x="1" y="1" curvePoint="false"/>'


def text(tag, value, holder="text"):
    return f"<{tag}><{holder}>{value}</{holder}>{OFFSET}</{tag}>"


def tool(name, content="", attributes=""):
    return f'<toolspecific tool="{name}" version="1" {attributes}>{content}</toolspecific>'


def nodes(full="", empty="", step="", taking="", giving="", holder="text", count="{}"):
    """`p` holds 2 tokens, and `t` takes both and puts one in `q`."""
    return "".join(
        [
            place("p", 0, AT + text("initialMarking", count.format(2), holder) + full),
            place("q", 0, AT + empty),
            transition("t", AT + text("name", "t", holder) + step),
            arc("p", "t", text("inscription", count.format(2), holder) + taking),
            arc("t", "q", giving),
        ]
    )


def pipe(count, head, no_tokens):
    step = {"orientation": 0, "rate": "1.0", "timed": "false", "infiniteServer": "false", "priority": 1}
    ends = label("tagged", "false", "value") + PATH + '<type value="normal"/>'
    room = label("capacity", 0, "value")
    empty = text("initialMarking", no_tokens, "value") + room
    about = "".join(label(*item, "value") for item in step.items())
    note = '<labels x="1" y="1" width="9" height="9" border="true"><text>Note</text></labels>'
    body = nodes(room, empty, about, ends, "<inscription/>" + ends, "value", count)
    return pnml(head, note, body, kind="P/T net")


def tapaal(invariant="&lt; inf", ages="[0,inf)", urgent="false", kind="timed", head=""):
    return f"""<pnml xmlns="http://www.informatik.hu-berlin.de/top/pnml/ptNetb">{head}
    <net active="true" id="TAPN1" type="P/T net"><labels border="true" height="9">Note</labels>
    <place id="P0" name="p" initialMarking="2" invariant="{invariant}" positionX="1"/>
    <place id="P1" name="q" initialMarking="0" invariant="&lt; inf"/>
    <transition angle="0" id="T0" name="t" infiniteServer="false" player="0" priority="0" urgent="{urgent}"/>
    <arc id="a" inscription="{ages}" source="P0" target="T0" type="{kind}" weight="2">{PATH}</arc>
    <arc id="b" inscription="1" source="T0" target="P1" type="normal" weight="1"/>
    </net><query name="q" active="true"/><k-bound bound="3"/><feature isTimed="false"/></pnml>"""


UNITS = (
    '<size places="2"/><structure root="u"><unit id="u"><places>p q</places><subunits/></unit></structure>'
)
NO_FINAL = '<finalmarkings><marking><place idref="q"><text>0</text></place></marking></finalmarkings>'
NORMAL, CHANNEL = label("arctype", "normal"), label("type", "channel")
STYLES = {
    "contest": pnml(page("g", label("name", "Page"), nodes(), tool("nupn", UNITS)), label("name", "n")),
    "ePNK": pnml(page("g", text("label", "Note"), nodes(empty=f"<initialMarking>{OFFSET}</initialMarking>"))),
    "prefixes": pnml(nodes())
    .replace("<", "<x:")
    .replace("<x:/", "</x:")
    .replace(">", ' xmlns:x="urn:x">', 1),
    "Tina": pnml(page("g", nodes(step=text("label", "go"), taking='<type value="normal"/>'))),
    "TAPAAL": tapaal(),
    "PIPE 2": pipe("{}", '<definition defType="real" expression="1.0" id="r" name="r"/>', "0"),
    "PIPE 3": pipe("Default,{}", '<tokenclass id="Default" enabled="true" red="0"/>', "Default,0"),
    "PIPE 4": pipe("Default,{},Red,0", '<token id="Default"/><token id="Red"/>', "0"),
    "PIPE 5": pipe("Default,{}", '<token id="Default" red="0"/>', "").replace(' id="n"', ""),
    "WoPeD": pnml(nodes(step=tool("WoPeD", "<time>0</time>")), tool("WoPeD", "<bounds/><resources/>")),
    "ProM": pnml(
        page("g", nodes(step=tool("ProM", "", 'activity="$invisible$"'), taking=NORMAL + label("name", 2))),
        NO_FINAL,
        "<variables/>",
    ),
    "PM4Py": pnml("<name><text/></name>", page("g", nodes()), "<finalmarkings><marking/></finalmarkings>"),
    "Snoopy": pnml(page("g", nodes(empty=text("initialMarking", 0), count="\n  {}\n"))),
    "Yasper": pnml(
        nodes(CHANNEL, text("description", "Done"), label("type", "AND") + tool("Yasper", "<cost/>"))
    ),
    "GreatSPN": pnml(page("g", nodes(step=tool("GreatSPN"), giving='<inscription value="1"/>'))),
    "attributes": pnml(
        '<place id="p" initialMarking="2"/><place id="q"/><transition id="t"/>',
        '<arc source="p" target="t" inscription="2"/><arc source="t" target="q"/>',
    ),
}


@pytest.mark.parametrize("style", STYLES)
def test_each_style_gives_the_same_net(style):
    net = net_of(STYLES[style])
    assert (net.places, net.priorities, net.final_markings) == ((Place("p", 2), Place("q")), (), ())
    assert [(t.name, t.inputs, t.outputs) for t in net.transitions] == [("t", (Arc("p", 2),), (Arc("q"),))]


@pytest.mark.parametrize(
    "source", [tapaal(kind="tapnInhibitor"), pnml(nodes(taking='<type value="inhibitor"/>' + NORMAL))]
)
def test_inhibitor_arcs(source):
    (t,) = net_of(source).transitions
    assert (t.inputs, t.inhibitors) == ((), (Arc("p", 2),))


def test_a_biflow_takes_and_gives_back():
    (t,) = net_of(pnml(nodes(giving=label("type", "biflow")))).transitions
    assert (t.inputs, t.outputs) == ((Arc("p", 2), Arc("q")), (Arc("q"),))


REFUSED = {
    "age of tokens": tapaal(ages="[1,3]"),
    "timed-arc": tapaal(invariant="&lt;= 4"),
    "Limits on the age": pnml(nodes(giving=label("inscription", "(0,inf)", "value"))),
    "'urgent'": tapaal(urgent="true"),
    "'transport'": tapaal(ages="[0,inf):1", kind="transport"),
    "several nets share": tapaal(head='<shared-place name="p" initialMarking="2"/>'),
    "'XOR'": pnml(nodes(step=label("type", "XOR"))),
    "'store'": pnml(nodes(empty=label("type", "store"))),
    "<inhibitor>": pnml(nodes(taking="<inhibitor/>")),
    "'inhibitor and test'": pnml(nodes(taking='<type value="test"/>' + label("arctype", "inhibitor"))),
}


@pytest.mark.parametrize("name", REFUSED)
def test_other_behaviour_is_refused_by_name(name):
    report = checked(REFUSED[name])
    assert [(finding.code, name in finding.message) for finding in report.findings] == [("unsupported", True)]
    assert not any(model.complete for model in report.models)


@pytest.mark.parametrize(
    "source",
    [
        tapaal(ages="3"),
        pnml(nodes()).replace('source="p"', 'source="p" weight="3"'),
        pnml(nodes()).replace('id="p"', 'id="p" initialMarking="3"'),
    ],
)
def test_two_counts_that_differ_are_an_error(source):
    (finding,) = analysed(source).findings
    assert "two different" in finding.message


def test_an_inhibitor_arc_leads_from_the_transition_only_for_yasper():
    parts = place("p"), transition("t"), arc("t", "p", label("type", "inhibitor"))
    (t,) = net_of(pnml(*parts, kind="http://www.yasper.org/specs/epnml-1.1")).transitions
    assert (t.inhibitors, t.outputs) == ((Arc("p"),), ())
    assert [finding.code for finding in analysed(pnml(*parts)).findings] == ["syntax-error"]


def test_a_module_may_only_wrap_a_net():
    def wrapped(more):
        return pnml(place("p")).replace("<net", "<module><net").replace("</net>", f"</net>{more}</module>")

    final = '<finalmarkings><marking><place idref="p"><text>2</text></place></marking></finalmarkings>'
    assert net_of(wrapped(final)).final_markings == ((Place("p", 2),),)
    refused = analysed(wrapped('<interface><importPlace id="i"/></interface>'))
    assert [finding.code for finding in refused.findings] == ["unsupported"]


def test_proms_immediate_transitions_go_first():
    def step(name, kind, priority):
        values = f'<property key="distributionType">{kind}</property>'
        values += f'<property key="priority">{priority}</property>'
        return transition(name, tool("StochasticPetriNet", values))

    steps = step("slow", "EXPONENTIAL", 7), step("low", "IMMEDIATE", 0), step("high", "IMMEDIATE", 2)
    assert set(net_of(pnml(*steps)).priorities) == {(("high",), ("slow", "low")), (("low",), ("slow",))}
    refused = analysed(pnml(*steps, step("other", "NORMAL", 1)))
    assert [finding.code for finding in refused.findings] == ["unsupported"]
