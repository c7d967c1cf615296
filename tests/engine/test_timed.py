import json
from fractions import Fraction

import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine.timed import check, growth
from skillset_ls.engine.timed.check import check_timed
from skillset_ls.engine.timed.timing import earliest_times
from skillset_ls.languages.nets.document import read_document
from skillset_ls.petri.net import Interval, PetriNet, Place, Priority, Transition
from tests.support.shared import SHARED, needs_shared
from tests.support.timed_game import replay


@pytest.fixture(autouse=True)
def short_searches(monkeypatch):
    monkeypatch.setattr(check, "CLASSES_AFTER_GROWTH", 200)


def read(text):
    return read_document(text.replace(";", "\n"), "tina").nets[0].net


def checked(text, budget=None):
    return check_timed(read(text), budget or Budget())


@needs_shared
@pytest.mark.parametrize("name", ["abp", "jdeds", "wodes", "train3", "wodes232"])
def test_published_counts(name):
    expected = json.loads((SHARED / "corpus/nets/expected.json").read_text())[f"timed/{name}.net"]
    verdicts = checked((SHARED / f"corpus/nets/timed/{name}.net").read_text())
    assert {"classes": verdicts.classes, "edges": verdicts.edges} == expected
    assert verdicts.limit is None


@pytest.mark.parametrize(
    ("fast", "slow", "dead"),
    [("[1,2]", "[2,3]", ()), ("[1,2[", "[2,3]", ("slow",)), ("[1,2]", "]2,w[", ("slow",))],
)
def test_a_deadline_kills_a_slower_rival(fast, slow, dead):
    assert checked(f"pl p (1); tr fast {fast} p -> p; tr slow {slow} p -> p").dead_transitions == dead


@pytest.mark.parametrize(("arcs", "dead"), [("p?1 ->", ()), ("p -> p", ("timeout",))])
def test_a_test_arc_restarts_no_clock_but_a_loop_does(arcs, dead):
    assert checked(f"pl p (1); tr poll [1,1] {arcs}; tr timeout [3,3] p ->").dead_transitions == dead


def test_a_later_firing_makes_an_earlier_one_wait():
    text = "pl a (1); pl b (1); tr go [0,9] a -> c; tr leave [1,1] c -> a; tr hit [5,5] b -> d; tr jam c d ->"
    trace = checked(text).deadlock_trace
    assert (trace, earliest_times(read(text), trace)) == (("go", "hit", "jam"), [4, 5, 5])


def test_open_bounds_give_exact_fractions():
    text = "pl a (1); pl w (1); tr x ]0,1[ a -> b; tr y ]0,1[ b -> c; tr z c w ->; tr late [1,1] w?1 ->"
    net = read(text.replace("[1,1] w?1 ->", "[0,1[ w?1 ->"))
    trace = check_timed(net, Budget()).deadlock_trace
    assert trace == ("x", "y", "z")
    assert earliest_times(net, trace) == [Fraction(1, 3), Fraction(2, 3), Fraction(2, 3)]
    assert replay(net, trace)[1] == {}


def test_huge_bounds_stay_exact():
    big = 10**30
    net = read("pl p (1); tr a p ->; tr b p ->")
    a, b = net.transitions
    rivals = (a._replace(interval=Interval(big, big)), b._replace(interval=Interval(big + 1)))
    net = PetriNet("n", net.places, rivals)
    verdicts = check_timed(net, Budget())
    assert (verdicts.dead_transitions, verdicts.deadlock_trace) == (("b",), ("a",))
    assert earliest_times(net, ["a"]) == [big]


def test_a_final_marking_is_no_deadlock():
    net = read("pl start (1); tr work [1,2] start -> end")
    net = PetriNet("n", net.places, net.transitions)
    finishing = PetriNet("n", net.places, net.transitions, final_markings=((Place("end", 1),),))
    assert [check_timed(n, Budget()).deadlock for n in (net, finishing)] == [True, False]


def test_timing_decides_whether_a_buffer_is_bounded():
    text = "pl on (1); tr make [2,2] on -> on buffer; tr use [{0},{0}] buffer ->"
    quick, slow = checked(text.format(1)), checked(text.format(3))
    assert (quick.bounded, quick.one_safe, quick.live) == (True, True, True)
    assert (slow.bounded, slow.pump.places, slow.states, slow.deadlock) == (False, ("buffer",), None, None)


@pytest.mark.parametrize("brake", ["tr flush [0,0] buffer*50 ->", "tr make buffer?-50 ->"])
def test_growth_that_ends_later_is_no_pump(brake):
    verdicts = checked(f"pl on (1); tr make [1,1] on -> on buffer; {brake}")
    assert (verdicts.bounded, verdicts.states) == (True, 51)


def test_growth_without_a_pump_is_an_overflow(monkeypatch):
    monkeypatch.setattr(growth, "SPARE_TOKENS", 20)
    # Each round moves every token across and doubles it, so no fixed loop repeats.
    net = read(
        "pl a (1); pl left (1); tr double [1,1] left?1 a -> b*2; tr turn [0,0] left a?-1 -> right;"
        "tr back [1,1] right?1 b -> a; tr again [0,0] right b?-1 -> left"
    )
    verdicts = check_timed(net, Budget())
    assert (verdicts.bounded, verdicts.pump, verdicts.limit) == (
        None,
        None,
        "the cap of 24 tokens in a place",
    )
    assert replay(net, verdicts.overflow.trace)[0]["b"] == verdicts.overflow.tokens == 26


def test_a_loss_has_its_trace():
    verdicts = checked("pl a (1); tr once [2,3] a -> b; tr spin [1,1] b -> b")
    assert (verdicts.live, verdicts.loss) == (False, (("once",), ("once",)))


def test_a_path_that_only_some_states_can_follow_proves_no_liveness():
    # Two periodic tasks keep the phase that they start with, and only phase 0 lets them meet.
    verdicts = checked(
        "pl a (1); pl off (1); tr on [0,1] off -> b; tr ta [2,2] a -> x; tr ra [0,0] x -> a;"
        "tr tb [2,2] b -> y; tr rb [0,0] y -> b; tr meet [0,0] x y -> a off"
    )
    assert (verdicts.dead_transitions, verdicts.limit) == ((), None)
    assert verdicts.live is not True


@pytest.mark.parametrize(
    ("budget", "limit"),
    [({"seconds": 0.3}, "the time limit of 0.3 s"), ({"megabytes": 1}, "the memory limit of 1 MB")],
)
def test_a_limit_keeps_what_was_found(budget, limit):
    verdicts = checked(
        "pl on (1); pl stock (1G); tr use [1,1] on?1 stock ->; tr stop on ->", Budget(**budget)
    )
    assert (verdicts.limit, verdicts.classes, verdicts.bounded) == (limit, None, None)
    assert (verdicts.deadlock_trace, verdicts.one_safe, verdicts.dead_transitions) == (
        ("stop",),
        False,
        (),
    )


def test_what_it_cannot_check_is_named():
    a, b = Transition("a", (), ()), Transition("b", (), (), interval=Interval(2, 2, excludes_high=True))
    ranked = PetriNet("n", (), (a, b), (Priority(("a",), ("b",)),))
    assert "priorities" in check_timed(ranked, Budget()).limit
    assert check_timed(PetriNet("n", (), (a, b)), Budget()).limit == "the empty interval of 'b'"
