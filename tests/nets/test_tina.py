import random
import re

import pytest

from skillset_ls.petri.net import Arc, Interval, Place, Priority
from tests.support.nets import analysed, net_of, told


def test_arcs_of_every_kind_from_either_side():
    net = net_of("pl p (2K) fill*3 -> t?2 u?-1\ntr t : {a b} ]1,4[ q*2 -> r net {my net}")
    by_name = {t.name: t for t in net.transitions}
    assert (net.name, net.places) == ("my net", (Place("p", 2000), Place("q"), Place("r")))
    assert by_name["fill"].outputs == (Arc("p", 3),)
    assert by_name["u"].inhibitors == (Arc("p", 1),)
    t = by_name["t"]
    assert (t.inputs, t.tests, t.interval) == ((Arc("q", 2),), (Arc("p", 2),), Interval(1, 4, True, True))


def test_repeated_declarations_overlay():
    net = net_of("pl p (1) pl p (2)\ntr t [0,5] p q?1 r?-4 ->\ntr t ]2,w[ p*2 q?3 r?-2 ->")
    (t,) = net.transitions
    assert (net.places[0].tokens, t.interval) == (3, Interval(2, 5, True, False))
    assert (t.inputs, t.tests, t.inhibitors) == ((Arc("p", 3),), (Arc("q", 3),), (Arc("r", 2),))


def test_priorities_are_closed():
    net = net_of("pr a > b\npr c < b")
    assert net.priorities == (Priority(("a",), ("b", "c")), Priority(("b",), ("c",)))


def test_names():
    net = net_of("pl net (1) # a remark\ntr go {go} -> {a\\{\\}\\\\#}")
    assert [place.name for place in net.places] == ["net", "go_alt2", "a{}\\#"]
    assert net.transitions[0].name == "go"


def test_comments_give_pages_and_final_markings():
    net = net_of("tr t a -> b\n# @page arm {left hand}\npl b\n# @page\npl a\n# @final b*2")
    assert [place.page for place in net.places] == [(), ("arm", "left hand")]
    assert net.final_markings == ((Place("b", 2),),)


@pytest.mark.parametrize(
    ("text", "code", "at", "words"),
    [
        ("tr t a b\ntr u c -> d", "syntax-error", "b", "has no '->'"),
        ("tr t a -> b\ntx u c -> d", "syntax-error", "->", "Unexpected"),
        ("place p\ntr t", "syntax-error", "place", "starts with"),
        ("tr t [3,2]", "syntax-error", "[3,2]", "is empty"),
        ("tr t [2,2[", "syntax-error", "[2,2[", "is empty"),
        ("tr t [0,1] tr t [2,3]", "syntax-error", "[2,3]", "earlier"),
        ("tr t [0,w]", "syntax-error", "[0,w]", "Infinity"),
        ("tr t [0.5,1]", "syntax-error", ".", "whole"),
        ("tr t [1K,w[", "syntax-error", "1K", "whole"),
        ("pl p (many)", "syntax-error", "many", "whole"),
        ("pl {p (1)", "syntax-error", "{", "not closed"),
        ("tr t -> p?1", "syntax-error", "p?1", "from a place"),
        ("pr a > b\npr b > a", "syntax-error", "pr b > a", "circle"),
        ("", "syntax-error", "", "no net"),
        ("pl p\n# @final q", "unknown-name", "q", "no place"),
        ("tr t -> p!1", "syntax-error", "p!1", "A stopwatch arc must lead from a place"),
        ("pl p (2E)", "unsupported", "2E", "10^18"),
        pytest.param(f"pl p ({'9' * 9000})", "unsupported", "9" * 9000, "10^18", id="digits"),
    ],
)
def test_bad_input_gets_one_error_and_no_net(text, code, at, words):
    analysis = analysed(text)
    assert told(analysis.findings, text) == [(code, at)]
    assert words in analysis.findings[0].message
    assert analysis.nets() == []


def test_any_text_gives_a_net_or_an_error():
    words = re.findall(r"[^ ]+", "net tr pl pr lb nt a b {c} 1 2K w -> * ? ?- ! : ( ) [ ] , < > { \n")
    words += "#@page", "#@final", "#@allow"
    choose = random.Random(0)
    for _ in range(1500):
        analysis = analysed("tr " + " ".join(choose.choices(words, k=choose.randrange(9))))
        assert bool(analysis.nets()) != any(finding.severity == "error" for finding in analysis.findings)
