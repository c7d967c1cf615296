"""Tina's `.ndr`, and the coordinates that each format gives."""

import pytest

from skillset_ls.languages.nets.sniffing import is_tina
from skillset_ls.petri.net import Interval
from tests.support.nets import analysed, arc, checked, net_of, place, pnml, told, transition

DRAWING = """\
# A gripper.
p 10.0 20.0 open 2K n
p 110.0 20.0 {held part} 0 n {a label} ne
t 60.0 20.0 grip 0 w n
t 60.0 80.0 drop c 0 w n {let go} s
n 0.0 0.0 n0 1 {two
lines}
e open grip 2 n
e grip {held part} 1 n
e {held part} grip ?-3 n
e open drop ?1 n
e {held part} 0.75 30.0 drop 0.0 10.0 1 n
e drop grip 1 n
h gripper large {#fff}
"""
SAME = "net gripper pl open (2K) tr grip open*2 {held part}?-3 -> {held part} tr drop {held part} open?1 ->"


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_drawing_is_the_net_of_its_text_form(line_end):
    assert net_of(DRAWING.replace("\n", line_end)) == net_of(f"{SAME} pr drop > grip")


@pytest.mark.parametrize(
    ("bounds", "interval"),
    [("-1 3", Interval(0, 3, True)), ("2 -5", Interval(2, 4, False, True)), ("4 w", Interval(4))],
)
def test_a_negative_bound_is_open(bounds, interval):
    assert net_of(f"t 0 0 t {bounds} n").transitions[0].interval == interval


@pytest.mark.parametrize(
    ("line", "code", "under"),
    [
        ("p 1 2 b", "syntax-error", "p 1 2 b"),
        ("x 1 2", "syntax-error", "x"),
        ("p 1 up b 0 n", "syntax-error", "1 up"),
        ("p 1 2 t 0 n", "duplicate-name", "t"),
        ("t 1 2 u 3 1 n", "syntax-error", "3 1"),
        ("e a b 1 n", "unknown-name", "b"),
        ("e a a 1 n", "syntax-error", "e a a 1 n"),
        ("e t a ?1 n", "syntax-error", "e t a ?1 n"),
        ("e a t x n", "syntax-error", "x"),
    ],
)
def test_a_damaged_drawing_is_not_checked(line, code, under):
    text = f"p 0 0 a 1 n\nt 0 0 t 0 w n\n{line}\n"
    analysis = analysed(text)
    assert (told(analysis.findings, text), analysis.nets()) == ([(code, under)], [])


def test_a_drawing_takes_directives():
    text = "p 0 0 a 2 n\nt 0 0 t 0 w n\ne a t 1 n\nh x\n"
    assert [finding.code for finding in checked(text).findings] == ["deadlock"]
    assert not checked(text + "# @final").findings
    assert not checked(text.replace("h x", "# @allow deadlock\nh x")).findings


def test_a_drawing_keeps_its_layout():
    (located,) = analysed(DRAWING).located
    assert located.positions["held part"] == (110, 20)
    assert [(round(x), round(y)) for x, y in located.bends["held part", "drop"]] == [(110, 50), (70, 80)]


def at(x, y, more=""):
    return f'<graphics><position x="{x}" y="{y}"/>{more}</graphics>'


def path(x="x", y="y"):
    return "".join(f'<arcpath {x}="{n}" {y}="{n + 1}"/>' for n in (0, 7, 9))


@pytest.mark.parametrize(
    ("node", "bend", "more"),
    [
        (place("p", 1, at(35, 45)), at(7, 8), ""),
        (place("p", 1, at(20, 30)), path(), ""),
        ('<place id="p" positionX="20" positionY="30"/>', path("xCoord", "yCoord"), ""),
        (
            place("p", 1, at(15, 25, '<dimension x="40" y="40"/>')),
            at(7, 8),
            '<toolspecific tool="WoPeD"><a/></toolspecific>',
        ),
    ],
    ids=["standard", "PIPE", "TAPAAL", "WoPeD"],
)
def test_pnml_keeps_centres_and_bends(node, bend, more):
    (located,) = analysed(pnml(node, transition("t", at("nan", 1)), arc("p", "t", bend), more)).located
    assert (located.positions, located.bends) == ({"p": (35, 45)}, {("p", "t"): ((7, 8),)})


def test_a_name_may_be_longer_than_the_start_that_is_looked_at():
    assert is_tina("# Composed.\nnet {" + "cell ; " * 10_000)
