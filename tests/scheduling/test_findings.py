"""Scheduled nets as a user meets them: verdicts, messages, schedules, lenses and tuning."""

import pytest

from skillset_ls.budget import Budget
from skillset_ls.engine import properties
from skillset_ls.engine.scheduling import check
from skillset_ls.engine.scheduling.deadlines import Delays
from skillset_ls.engine.scheduling.overload import prove_despite_growth
from skillset_ls.engine.scheduling.search import SearchResults
from skillset_ls.engine.verdicts import NetVerdicts
from skillset_ls.language.petri_net import tuning
from skillset_ls.language.petri_net.wording import WORDING
from skillset_ls.language.tuning import CannotTune
from skillset_ls.registry import LANGUAGES
from skillset_ls.text.spans import apply_edits
from tests.support.command import check_json, write_files
from tests.support.task_sets import Task, task_net


def analysed(text):
    return LANGUAGES["tina"].analyse(text.replace(";", "\n"))


def checked(text):
    *_, report = analysed(text).check(Budget())
    return report


def delays(text):
    return [(each["met"], each["worst"]) for each in checked(text).models[0].fields["deadlines"]]


def verdicts(text):
    return [each["holds"] for each in checked(text).models[0].fields["properties"]]


def only(text, code):
    (finding,) = (each for each in checked(text).findings if each.code == code)
    return finding


def tuned(text, **request):
    *_, answer = analysed(text).tune(request, Budget())
    assert answer.complete
    return answer.fields


ONCE = "pl go (1); tr start [0,0] go -> a b; # @final; # @deadline start -> x within 9;"
# The bus is free at 10 unless 'plan' ends early, and then 'log' takes it just before 'sense' wants it.
ANOMALY = """\
# @code sense priority 3
# @code talk priority 2
# @code plan log priority 1
# @deadline tick -> sense within 4
# @final bus
pl bus (1); pl clock (1); pl radio (1); pl a (1)
tr tick [10,10] clock -> due
tr take [0,0] due bus -> sensing
tr sense [2,2] sensing -> bus
tr call [11,11] radio -> talking
tr talk [3,3] talking ->
tr plan [{},11] a -> b
tr lock [0,0] b bus -> logging
tr log [3,3] logging -> bus
"""


@pytest.mark.parametrize(
    ("rest", "worst"),
    [
        ("# @code x priority 1; # @code y priority 2; tr x [2,2] a ->; tr y [3,3] b ->", 5),
        ("# @code x priority 2; # @code y priority 1; tr x [2,2] a ->; tr y [3,3] b ->", 2),
        ("# @cores 2; # @code x priority 1; # @code y priority 2; tr x [2,2] a ->; tr y [3,3] b ->", 2),
        ("# @code x y priority 1; tr x [2,2] a ->; tr y [3,3] b ->", 5),
        ("# @code x y priority 1; tr x [2,2] a ->; tr w [1,1] b -> c; tr y [3,3] c ->", 2),
        (
            "# @code x priority 1; # @code y priority 2; tr x [2,2] a ->; tr w [2,2] b -> c; tr y [3,3] c ->",
            2,
        ),
        (
            "# @code x priority 1; # @code y priority 2; tr x [1,3] a ->; tr w [2,2] b -> c; tr y [3,3] c ->",
            6,
        ),
        ("tr x [2,2] a b!-1 ->; tr y [1,3[ b ->", 5),
    ],
    ids=["preempted", "urgent", "cores", "tie", "first-come", "just-done", "interval", "stopwatch"],
)
def test_who_runs(rest, worst):
    assert delays(ONCE + rest) == [(True, worst)]


def test_faster_code_can_miss_a_deadline_that_slower_code_meets():
    assert delays(ANOMALY.format(11)) == [(True, 2)]
    assert delays(ANOMALY.format(9)) == [(False, 8)]


def test_a_miss_that_only_the_zones_have_is_neither_reported_nor_left_open(monkeypatch):
    first = Task(15, 3, [(1, 3), (1, 1, "bus"), (1, 2, "bus")])
    text = task_net([first, Task(20, 2, [(2, 4, "bus"), (1, 2), (1, 3)]), Task(20, 1, [(1, 1)], 7)], cores=2)
    assert delays(text)[2] == (True, 7)
    monkeypatch.setattr(check, "_MOST_POLYHEDRA", 0)
    assert delays(text)[2] == (None, None)
    assert [each.code for each in checked(text).findings] == ["incomplete"]


def test_a_miss_names_the_inversion_and_draws_it():
    text = ANOMALY.format(9).replace(";", "\n")
    miss = only(text, "deadline-miss")
    assert miss.span.of(text) == "@deadline tick -> sense within 4"
    assert miss.message.endswith(
        "priority inversion: 'sense' (priority 3) waits for 'bus', which the less urgent 'plan, …' "
        "(priority 1) holds while it is preempted by 'talk' (priority 2)."
    )
    assert miss.trace[-1].description == "sense fires at time 18"
    assert miss.schedule.overrun == (14, 18)
    bars = {(bar.label, bar.kind, bar.start, bar.end, bar.is_cause) for bar in miss.schedule.bars}
    assert {("bus", "blocked", 10, 16, False), ("talk", "running", 11, 14, True)} <= bars


def test_code_on_another_core_does_not_preempt_the_holder():
    miss = only("# @cores 2;" + ANOMALY.format(9), "deadline-miss")
    assert miss.message.endswith("(priority 1) holds.")
    assert {bar.label for bar in miss.schedule.bars if bar.is_cause} == {"log"}


def test_plain_preemption_is_no_inversion():
    miss = only(task_net([Task(10, 1, [(3, 3)], 4), Task(10, 2, [(2, 2)])]), "deadline-miss")
    assert "runs for 3 ms and waits 2 ms for a core behind 't1_work0'" in miss.message
    assert "inversion" not in miss.message


def test_an_end_that_never_comes_is_a_miss():
    text = ONCE + "tr x [1,1] a c -> ; tr spin [1,1] b -> b"
    assert delays(text) == [(False, None)]
    assert "has still not fired" in only(text, "deadline-miss").message


def test_ends_that_outrun_their_starts_are_never_late():
    text = "pl a (1); pl b (1); tr s [9,9] a -> a; tr e [1,1] b -> b; # @deadline s -> e within 0"
    assert delays(text) == [(True, 0)]


def test_a_priority_holds_back_only_what_ties_with_it():
    text = "pl p (1); tr high [1,1] p -> p; tr low [{},1] p -> p; pr high > low"
    assert "'high' can fire too and has priority" in only(text.format(1), "dead-transition").message
    assert checked(text.format(0)).models[0].fields["quasi_live"]


@pytest.mark.parametrize("header", ["", "# @deadline tick -> tick within 1;"])
def test_a_loop_that_stops_time(header):
    text = header + "pl c (1); tr tick [5,5] c -> p; tr ask [0,0] p -> q; tr retry [0,0] q -> p"
    stop = only(text, "time-stops")
    assert ([step.step for step in stop.trace], stop.loop_start) == (["tick", "ask", "retry"], 1)
    assert not header or delays(text) == [(None, None)]
    assert all(each.code != "time-stops" for each in checked(f"{text}; tr leave [0,0] q -> c").findings)


@pytest.mark.parametrize("header", ["", "# @deadline tick -> tick within 1;"])
def test_time_stops_if_the_way_out_of_a_loop_may_not_be_due(header):
    text = f"""{header} # @final; pl c (1); pl d (1)
        tr tick [{{}},5] c -> p; tr poll [0,0] p -> p; tr wait [3,w[ d -> e; tr leave [0,0] p e ->"""
    assert [step.step for step in only(text.format(1), "time-stops").trace] == ["tick", "poll"]
    assert all(each.code != "time-stops" for each in checked(text.format(3)).findings)
    assert not header or delays(text.format(3)) == [(True, 0)]


def test_a_miss_before_time_stops_has_no_worst_delay():
    assert delays(ONCE + "tr x [1,1] a c ->; tr w [10,10] b -> p; tr spin [0,0] p -> p") == [(False, None)]


def test_a_loop_with_no_delay_hides_nothing_else_of_that_instant():
    text = (
        "# @code w priority 1; # @check never q; pl a (1); pl p (1); tr spin [0,0] a -> a; tr w [0,0] p -> q"
    )
    assert verdicts(text) == [False]


RING = "pl a (1); tr ab {0} a -> b; tr ba {0} b -> a; tr bc {0} b -> c; tr cc {0} c -> c;"
FORMULAS = {
    "never a and b": True,
    "always a <= 1": True,
    "never c": False,
    "reachable c == 1": True,
    "reachable c > 1": False,
    "always reachable c": True,
    "always reachable a": False,
    "AF c": False,
    "AF b": True,
    "AX b": True,
    "EG not c": True,
    "A[a U c]": False,
    "E[not c U b] and EX b": True,
}


@pytest.mark.parametrize("engine", ["list", "sets", "[1,1]", "[1,2]"])
def test_properties(engine, monkeypatch):
    if engine == "sets":
        monkeypatch.setattr(properties, "_list_markings", lambda *_: None)
    text = RING.format(engine if "[" in engine else "") + ";".join(f"# @check {each}" for each in FORMULAS)
    found = dict(zip(FORMULAS, verdicts(text), strict=True))
    # Classes of several states need not show that each of them can take a path.
    open_ones = {"always reachable c", "AF c", "EG not c"} if engine == "[1,2]" else set()
    assert {each for each in FORMULAS if found[each] not in (FORMULAS[each], None)} == set()
    assert {each for each in FORMULAS if found[each] is None} <= open_ones


def test_a_violation_has_its_trace():
    text = RING.format("") + "# @check {}"
    assert only(text.format("never c"), "property-violated").message.endswith(
        "(2 steps in all), 'c' holds a token."
    )
    lasso = only(text.format("AF c"), "property-violated")
    assert ([step.step for step in lasso.trace], lasso.loop_start) == (["ab", "ba"], 0)


def test_an_unbounded_net_refutes_a_property_but_proves_none():
    report = checked("tr make -> p; pl q; # @check always p <= 3; # @check never q")
    assert [each["holds"] for each in report.models[0].fields["properties"]] == [False, None]
    assert not report.models[0].complete


def test_a_property_of_a_net_too_large_to_list():
    switches = "".join(f"pl a{i} (1); tr on{i} a{i} -> b{i}; tr off{i} b{i} -> a{i};" for i in range(30))
    everything = " and ".join(f"b{i}" for i in range(30))
    assert verdicts(f"{switches} # @check never a3 and b3; # @check never {everything}") == [True, False]


def test_a_mistake_in_a_property_costs_only_its_verdict():
    report = checked(RING.format("") + "# @check never d; # @check reachable c")
    assert [each["holds"] for each in report.models[0].fields["properties"]] == [None, True]
    assert "unknown-name" in [each.code for each in report.findings]


def test_lenses_give_each_deadline_its_delay():
    analysis = analysed(task_net([Task(10, 1, [(3, 3)], 4), Task(10, 2, [(2, 2)])]))
    fields, wording = analysis.final_report(Budget()).models[0].fields, LANGUAGES["tina"].wording
    members = [each.member for each in analysis.insight.lens_targets() if each.member]
    told = [wording.member_faults(fields, each) + wording.figures(fields, each) for each in members]
    assert told == [["missed", "worst delay 5 of 4"], ["worst delay 2 of 10"]]


def test_the_stepper_follows_the_processor():
    from skillset_ls.engine.scheduling.stepping import scheduled_moments

    (net,) = analysed(
        ONCE + "# @code x priority 1; # @code y priority 2; tr x [2,4] a ->; tr y [3,3] b ->"
    ).nets()
    _, started, last = scheduled_moments(net, ["start", "y", "y"])
    assert (list(started.firable), last.time, last.firable["x"][:2]) == (["y"], 3, (5, 7))


SHARING = [Task(9, 2, [(2, 2, "bus")], None), Task(12, 1, [(1, 1), (5, 5, "bus")], 8)]


@pytest.mark.parametrize("scale", [1, 7])
def test_the_least_period_is_the_first_that_passes_a_check(scale):
    def passes(period):
        text = task_net(SHARING, scale=scale).replace(f"[{9 * scale},{9 * scale}]", f"[{period},{period}]")
        report = checked(text.replace(f"within {9 * scale}", f"within {period}"))
        return not any(each.severity.fails for each in report.findings)

    least = tuned(task_net(SHARING, scale=scale), transition="t0_period")["least"]
    assert passes(least)
    assert not any(map(passes, range(least - 3, least)))


def test_a_longer_period_can_fail_where_a_shorter_one_passes():
    # Two jobs collide unless the periods keep them in step.
    text = """# @code x priority 1; # @code y priority 2; # @deadline tx -> x within 2; pl cx (1); pl wait (1)
        tr tx [{0},{0}] cx -> cx a; tr x [2,2] a ->
        tr offset [2,2] wait -> cy; tr ty [6,6] cy -> cy b; tr y [2,2] b ->"""
    assert tuned(text.format(7), transition="tx") == {"least": 6}
    assert [delays(text.format(period))[0][0] for period in (6, 7, 12)] == [True, False, True]
    assert tuned(text.format(7), transition="tx", step=4) == {"least": 12}


def test_no_period_mends_another_task():
    text = task_net([Task(10, 2, [(3, 3)], 2), Task(20, 1, [(2, 2)])], scale=1000)
    assert tuned(text, transition="t1_period") == {"least": None}


def test_priorities_beyond_the_deadline_monotonic_ones():
    # The second task's deadline lies past its period, where that order is no longer the best.
    text = task_net([Task(100, 2, [(52, 52)], 110), Task(140, 1, [(52, 52)], 154)])
    assert tuned(text, priorities=True) == {"priorities": {"t0_work0": 1, "t1_work0": 2}}


def test_no_priorities_mend_an_overload():
    assert tuned(task_net([Task(4, level, [(2, 2)]) for level in (1, 2, 3)]), priorities=True) == {
        "priorities": None
    }


@pytest.mark.parametrize(
    ("request_", "words"),
    [({"transition": "abb"}, "Did you mean 'ab'"), ({"priorities": True}, "no '@code'")],
)
def test_a_request_that_does_not_fit(request_, words):
    with pytest.raises(CannotTune, match=words):
        tuned(RING.format(""), **request_)


def test_both_cures_are_quick_fixes():
    text = task_net([Task(5, 1, [(2, 2)]), Task(20, 2, [(4, 4)])])
    analysis = analysed(text)
    (miss,) = (each for each in analysis.final_report(Budget()).findings if each.code == "deadline-miss")
    fixes = list(analysis.fixes(miss, Budget()))
    assert [fix.title for fix in fixes] == [
        "Change the priority of 't0_work0' to 2 and 't1_work0' to 1",
        "Change the period of 't0_period', and its deadline, to 6 ms",
    ]
    assert [checked(apply_edits(text, fix.edits)).findings for fix in fixes] == [(), ()]


def test_an_overload_on_the_command_line(tmp_path):
    write_files(tmp_path, {"a.net": task_net([Task(4, 2, [(3, 3)]), Task(6, 1, [(2, 2)])])})
    code, files = check_json("a.net", cwd=tmp_path)
    (miss,) = (each for each in files["a.net"]["diagnostics"] if each["code"] == "deadline-miss")
    assert (code, len(miss["fixes"])) == (1, 1)
    late = {"from": "t1_release", "to": "t1_done", "within": 6, "met": False, "worst": None}
    assert files["a.net"]["models"][0]["deadlines"][1] == late


def test_an_overload_leaves_the_urgent_task_its_verdict():
    text = task_net([Task(4, 2, [(1, 2), (1, 1, "bus")], 6), Task(6, 1, [(2, 2, "bus"), (1, 1)])])
    assert delays(text) == [(True, 5), (False, None)]
    assert checked(text).models[0].fields["deadlock"] is False


@pytest.mark.parametrize(("jam", "bound"), [("", 3), ("tr jam [0,0] t1_ready*3 t0_idle ->", None)])
def test_counting_up_to_many_proves_nothing_of_a_task_that_the_backlog_harms(jam, bound):
    (net,) = analysed(task_net([Task(4, 2, [(3, 3)]), Task(6, 1, [(2, 2)])]) + jam).nets()
    known = SearchResults(NetVerdicts(), [Delays(4), Delays(6)])
    prove_despite_growth(net, known, Budget())
    assert ([each.bound for each in known.delays], known.verdicts.deadlock) == ([bound, None], False)


def test_a_bound_that_no_run_is_known_to_reach_is_told_apart(monkeypatch):
    first = Task(15, 3, [(1, 3, "bus"), (3, 3, "bus")])
    text = task_net([first, Task(30, 2, [(2, 4, "bus"), (2, 2)]), Task(30, 1, [(4, 4)])], cores=2)
    exact = delays(text)
    monkeypatch.setattr(check, "_MOST_TO_TIGHTEN", 0)
    model = checked(text).models[0]
    loose = [each for each in model.fields["deadlines"] if "worst_at_least" in each]
    assert loose
    for each, (_, worst) in zip(model.fields["deadlines"], exact, strict=True):
        assert each.get("worst_at_least", each["worst"]) <= worst <= each["worst"]
    assert (
        f"between {loose[0]['worst_at_least']} and {loose[0]['worst']} of" in WORDING.figures(model.fields)[1]
    )


def test_a_period_far_above_the_step_is_a_fix_too(monkeypatch):
    monkeypatch.setattr(tuning, "_MOST_PERIODS_FOR_A_FIX", 2)
    analysis = analysed(task_net([Task(40, 1, [(7, 7), (11, 11), (13, 13), (10, 10)])]))
    *_, report = analysis.check(Budget())
    (miss,) = (each for each in report.findings if each.code == "deadline-miss")
    (fix,) = analysis.fixes(miss, Budget())
    assert fix.title.endswith("to 41 ms")
