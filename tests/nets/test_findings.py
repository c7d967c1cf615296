import pytest

from skillset_ls.text.spans import apply_edits
from tests.support.nets import analysed, arc, checked, label, place, pnml, told, transition

LOCKS = """\
pl arm (1) pl base (1) pl idle_a (1) pl idle_b (1)
tr a_takes_arm idle_a arm -> a_has_arm
tr a_works a_has_arm base -> idle_a arm base
tr b_takes_base idle_b base -> b_has_base
tr b_works b_has_base arm -> idle_b arm base
"""


def test_a_sound_net_has_every_verdict_and_no_finding():
    report = checked("pl a (2)\ntr go a -> b\ntr back b -> a")
    assert (report.findings, report.models[0].complete) == ((), True)
    assert report.models[0].fields == {
        "states": "3",
        "bounded": True,
        "one_safe": False,
        "deadlock": False,
        "quasi_live": True,
        "live": True,
    }


def test_a_deadlock_says_what_each_side_waits_for():
    (finding,) = checked(LOCKS).findings
    assert (finding.code, finding.span) == ("deadlock", finding.trace[-1].span)
    summaries = {step.step: step.summary for step in finding.trace}
    assert summaries.keys() == {"a_takes_arm", "b_takes_base"}
    assert summaries["a_takes_arm"] == "a_takes_arm fires (idle_a: 1 -> 0, arm: 1 -> 0, a_has_arm: 0 -> 1)"
    assert [related.message for related in finding.related] == [
        "'a_works' needs a token in 'base'.",
        "'b_works' needs a token in 'arm'.",
    ]


def test_transitions_that_starve_behind_a_dead_one_share_its_finding():
    text = "pl on (1)\ntr tick on -> on\ntr third c ->\ntr second b -> c\n# @page arm\ntr first key -> b"
    (finding,) = checked(text).findings
    assert told([finding], text) == [("dead-transition", "first")]
    assert finding.message.startswith("'first' on page 'arm' can never fire: it needs a token in 'key'")
    assert [related.span.of(text) for related in finding.related] == ["second", "third"]


@pytest.mark.parametrize(
    ("more", "reason"),
    [
        ("tr t on -> on pr tick > t", "higher priority"),
        ("tr t -> pr tick > t", "higher priority can always fire"),
        ("tr tick [0,1] tr t [2,3] on -> on", "as long as 2 time units"),
        ("tr t on?-1 ->", "no token in 'on'"),
        ("tr t a -> b tr u b -> a", "only transitions that never fire fill it"),
    ],
)
def test_a_dead_transition_has_its_reason(more, reason):
    (finding,) = checked(f"pl on (1) tr tick on -> on {more}").findings
    assert (finding.code, reason in finding.message) == ("dead-transition", True)


def test_an_unbounded_net_has_the_pump_and_no_count():
    text = "pl off (1) tr start off -> on tr shoot on -> busy tr store busy -> on images tr send images ->"
    report = checked(text)
    found = {finding.code: finding for finding in report.findings}
    assert told([found["unbounded-place"]], text) == [("unbounded-place", "images")]
    assert [step.step for step in found["unbounded-place"].trace][:3] == ["start", "shoot", "store"]
    fields = dict(report.models[0].fields)
    assert (fields.pop("states"), fields["bounded"]) == (None, False)
    assert report.models[0].complete == (None not in fields.values()) == ("incomplete" not in found)


def test_lost_liveness_is_a_hint():
    text = "pl up (1) tr work up -> up tr fail up -> down tr beep down -> down"
    (finding,) = checked(text).findings
    assert (told([finding], text), finding.severity) == ([("not-live", "fail")], "hint")


@pytest.mark.parametrize(("rest", "code"), [("", "deadlock"), ("pl on (1) tr tick on -> on", "stuck-page")])
def test_a_page_that_gets_stuck_has_one_finding(rest, code):
    text = f"""{rest} pl start (1) tr again done -> start
        # @page grasp
        tr reach start -> near tr grip near -> done tr slip near -> dropped"""
    (finding,) = checked(text).findings
    assert told([finding], text) == [(code, "slip")]
    assert "Page 'grasp' can get stuck" in finding.message


def test_a_timed_trace_has_firing_times():
    report = checked("pl a (1) tr t [2,2] a -> b tr u [3,3] b -> c d")
    steps = [step.description for step in report.findings[0].trace]
    assert steps == ["t fires at time 2", "u fires at time 5"]
    assert (report.models[0].fields["classes"], report.models[0].fields["edges"]) == (3, 2)


def test_a_limit_leaves_verdicts_unknown():
    report = checked(LOCKS, seconds=0)
    assert (report.models[0].complete, report.models[0].fields["states"]) == (False, None)
    assert any(f.code == "incomplete" and "time limit" in f.message for f in report.findings)


def test_a_shared_name_is_told_apart_by_its_id():
    named = label("name", "merge")
    text = pnml(place("p"), transition("t1", named), transition("t2", named), arc("p", "t2"))
    assert checked(text).findings[0].message.startswith("'merge' (t2) can never fire")


TWO_DEAD = pnml(place("p"), place("q"), *map(transition, "tuv"), arc("p", "t"), arc("q", "u"))


@pytest.mark.parametrize("text", ["tr v\n  tr t p ->\ntr u q ->", TWO_DEAD, TWO_DEAD.replace("\n", "")])
def test_allowing_one_finding_keeps_the_other(text):
    first, second = checked(text).findings
    report = checked(apply_edits(text, analysed(text).allowing(first).edits))
    assert [finding.message for finding in report.findings] == [second.message]
    assert report.models[0].fields["quasi_live"] is False


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (f"# @allow deadlock\n\n{LOCKS}", []),
        (f"{LOCKS}net locks # @allow deadlock", []),
        (f"{LOCKS}# @allow deadlock", ["deadlock", "bad-directive"]),
        ("# @allow unsupported\npl p (2E)", ["bad-directive", "unsupported"]),
        (f"<!-- @allow dead-transition -->{TWO_DEAD}", []),
    ],
)
def test_the_scope_of_a_comment(text, codes):
    assert [finding.code for finding in checked(text).findings] == codes


@pytest.mark.parametrize(
    "start",
    ["tr start in -> busy", "tr start [1,2] in -> busy", "# @page begin\ntr start in -> busy\n# @page"],
    ids=["flat", "timed", "paged"],
)
def test_a_stop_in_a_final_marking_does_not_hide_a_loop_with_no_way_out(start):
    text = (
        f"pl idle (1)\ntr call idle -> in\n{start}\ntr finish busy -> out\n"
        "tr fail busy -> broken\ntr retry broken -> broken\n# @final out\n"
    )
    (finding,) = checked(text).findings
    assert told([finding], text) == [("livelock", "fail")]
    assert [step.step for step in finding.trace] == ["call", "start", "fail"]
    assert "no longer stop in a final marking" in finding.message
    assert checked(text + "tr mend broken -> busy").findings == ()


DRAINED = "pl on (1) tr fill on -> on stock tr stop on stock -> off tr drain off stock -> off\n"


def test_an_unbounded_net_can_deadlock_once_its_stock_is_drained():
    deadlock = next(finding for finding in checked(DRAINED).findings if finding.code == "deadlock")
    assert [step.step for step in deadlock.trace] == ["fill", "stop"]


def test_a_final_marking_of_an_unbounded_net_is_no_deadlock(monkeypatch):
    monkeypatch.setattr("skillset_ls.engine.explicit.pumps._MOST_MARKINGS", 100)
    fields = checked(f"{DRAINED}# @final off").models[0].fields
    assert (fields["deadlock"], fields["live"]) == (None, False)


PRESS = "pl up (1) pl oil (1) pl air (1) tr lower up -> down tr lift down -> up\n"


@pytest.mark.parametrize(
    "more",
    [
        "",
        "tr tick [1,1] air -> air",
        "tr leak air -> air drops",
        "tr go air -> in tr back out -> air\n# @page a\ntr work in -> out",
    ],
    ids=["plain", "timed", "unbounded", "pages"],
)
def test_dead_transitions_that_share_a_clash_share_a_finding(more):
    steps = "tr stamp oil?1 up down air?1 -> part tr punch down air?1 up -> tr ship part -> tr two oil*2 ->\n"
    clash, other = (f for f in checked(PRESS + steps + more).findings if f.code == "dead-transition")
    assert clash.message.startswith("'stamp' and 'punch' can never fire: ")
    assert "never has a token in 'up' and a token in 'down' at once. So 1 more" in clash.message
    assert [note.message.split()[0] for note in clash.related] == ["'punch'", "'ship'"]
    assert other.message.startswith("'two' can never fire: it needs 2 tokens in 'oil'")
