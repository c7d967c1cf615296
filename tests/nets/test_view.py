"""What the net view is told of a plain net."""

from fractions import Fraction

import pytest

from skillset_ls.language.insight import CheckResults
from tests.support.nets import analysed, arc, page, place, pnml, transition


def view_of(text):
    return analysed(text).insight.view(0, CheckResults((), {}))


def whole(text):
    view = view_of(text)
    return view.drawing(view.groups_for_cursor(None), [])


def choices(frame):
    return [choice.description for choice in frame.enabled]


def stuck_rows(frame):
    return {row.name: row.stuck for row in frame.rows if row.stuck}


def at(*points):
    return "<graphics>" + "".join(f'<position x="{x}" y="{y}"/>' for x, y in points) + "</graphics>"


def test_the_authors_coordinates_are_passed_on_and_bends_run_from_the_place():
    nodes = place("p", 1, at((10, 20))), transition("t", at((90, 20))), place("q")
    drawing = whole(pnml(*nodes, arc("p", "t"), arc("t", "p", at((70, 60), (30, 60)))))
    assert drawing.style == "graph"
    assert [node.at for node in (*drawing.places, *drawing.transitions)] == [(10, 20), None, (90, 20)]
    assert {a.kind: list(a.bends) for a in drawing.arcs} == {"in": [], "out": [(30, 60), (70, 60)]}


def test_a_tina_drawing_has_coordinates_too():
    drawing = whole("p 30.0 50.0 a 1 n\nt 120.0 50.0 go 2 5 n\ne a go 1 n\nh n\n")
    assert [node.at for node in (*drawing.places, *drawing.transitions)] == [(30, 50), (120, 50)]
    assert drawing.transitions[0].interval == "[2,5]"


def test_a_large_net_opens_around_the_cursor():
    text = "".join(f"tr t{i} p{i} -> p{i + 1}\n" for i in range(200)) + "pl p0 (1)"
    view = view_of(text)
    drawing = view.drawing(view.groups_for_cursor(text.index("t100")), [])
    numbers = [int(transition.label[1:]) for transition in drawing.transitions]
    assert numbers == list(range(85, 115))
    assert len(drawing.near) == 2


def test_a_large_net_opens_on_the_page_at_the_cursor():
    def nodes(name):
        places = [place(f"{name}_p{j}") for j in range(8)]
        arcs = [arc(f"{name}_p{j}", f"{name}{i}") for i in range(20) for j in range(8)]
        return [*places, *(transition(f"{name}{i}") for i in range(20)), *arcs]

    text = pnml(*(page(name, *nodes(name)) for name in ("arm", "base")))
    view = view_of(text)
    shown = view.groups_for_cursor(text.index('"base"'))
    assert [part.label for part in view.groups if part.id in shown] == ["base"]


RACE = """\
pl a (1)
pl b (1)
tr quick [1,3] a -> c
tr slow [4,6] a -> d
tr tick ]2,5] b -> e
"""


def test_a_timed_net_offers_only_what_time_allows():
    start, after = view_of(RACE).frames(["quick"])
    assert choices(start) == ["quick fires from time 1 to 3", "tick fires after time 2 to 3"]
    assert after.fired.description == "quick fires at time 1"
    clocks = {row.name: row.value for row in after.rows if row.kind == "clock"}
    assert clocks == {"time": "1", "tick ]2,5]": "enabled since 0"}
    assert len(view_of(RACE).frames(["slow"])) == 1


def test_a_later_step_can_make_an_earlier_one_wait():
    view = view_of("pl a (1)\npl b (1)\ntr arm [0,4] a -> c\ntr fire [0,1] c ->\ntr late [3,3] b ->")
    assert choices(view.frames(["arm"])[1])[1] == "late fires, if the steps so far take other times"
    times = [Fraction(frame.rows[0].value) for frame in view.frames(["arm", "late"])]
    assert times == [0, 2, 3]


def test_the_end_of_a_deadlock_names_what_is_stuck_and_what_it_lacks():
    view = view_of("pl a (1)\ntr go a -> b\ntr join b key -> a key")
    start, end = view.frames(["go"])
    assert (list(start.stuck), list(end.stuck)) == ([], ["b", "join"])
    assert stuck_rows(end) == {"b": "stuck", "join": "needs a token in 'key'"}


@pytest.mark.parametrize(("rescue", "stuck"), [("", ["b", "join"]), ("tr give on -> on key", [])])
def test_a_token_is_stuck_in_a_running_net_only_if_nothing_can_free_it(rescue, stuck):
    view = view_of(f"pl b (1)\npl on (1)\ntr spin on -> on\ntr join b key ->\n{rescue}")
    assert list(view.frames([])[0].stuck) == stuck


def test_nothing_is_stuck_at_a_declared_end():
    end = view_of("pl a (1)\ntr go a -> b\n# @final b").frames(["go"])[-1]
    assert (end.is_end, list(end.stuck)) == (True, [])


def test_stopwatch_arcs_are_drawn():
    drawing = whole("pl a (1)\ntr work [2,3] a cpu!1 irq!-1 -> b")
    assert [(a.place, a.kind) for a in drawing.arcs][2:] == [
        ("cpu", "stopwatch"),
        ("irq", "stopwatch-inhibit"),
    ]
