"""Which fixes are offered, which is preferred, and which are refused."""

import pytest

from skillset_ls.budget import Budget, LimitReached
from skillset_ls.diagnostics.options import Options
from skillset_ls.text.spans import apply_edits
from tests.support.checking import analysed, checked, fixes_of, problems
from tests.support.exported import game_of, nets_of
from tests.support.random_skillsets import random_skillset
from tests.support.shared import EXAMPLES, SHARED, needs_shared

LOCK = "resource lock { state { Free Busy } initial Free transition all }"
BEEP = "skill beep { success ok {} }"


def offered(text, code=None):
    return [(fix.title, fix.preferred) for fix in fixes_of(text, code)]


def test_one_action_mends_the_papers_bug():
    text = (EXAMPLES / "quadruped.rl").read_text()
    (fix,) = fixes_of(text)
    assert (fix.title, fix.preferred) == (
        "Add 'control_mode -> Idle' to 'is_auto' and 'is_powered' of go_to",
        True,
    )
    mended = analysed((EXAMPLES / "quadruped_mended.rl").read_text())
    assert analysed(apply_edits(text, fix.edits)).nets()[0].steps == mended.nets()[0].steps


@needs_shared
def test_the_uav_leak_is_mended_and_its_battery_is_left_to_the_author():
    analysis = analysed((SHARED / "corpus/skillset/robots/uav_skillset.rl").read_text())
    battery, leak = problems(analysis.text)
    (release,) = analysis.fixes(leak, Budget())
    assert (release.title, release.preferred) == ("Add 'motion -> Free' to invariant 'in_air' of goto", True)
    assert [finding.key for finding in problems(apply_edits(analysis.text, release.edits))] == [battery.key]
    recharge = list(analysis.fixes(battery, Budget()))
    assert recharge and not any(fix.preferred for fix in recharge)


def test_a_failure_puts_back_what_was_there_and_not_what_a_success_leaves():
    text = f"""skillset r {{
        resource map {{ state {{ Done Making Blank }} initial Blank transition all }}
        event wipe {{ guard map == Done effect map -> Blank }} {BEEP}
        skill scan {{ precondition blank: map == Blank start map -> Making
            success ok {{ effect map -> Done }} failure ko {{}} }} }}"""
    assert offered(text) == [
        ("Add 'map -> Blank' to failure 'ko' of scan", True),
        ("Add 'map -> Done' to failure 'ko' of scan", False),
    ]


def test_a_release_that_strands_the_resource_elsewhere_is_refused():
    text = f"""skillset r {{
        resource arm {{ state {{ Parked Ready Busy Broken }} initial Ready
            transition {{ Ready -> Busy Busy -> Broken }} }} {BEEP}
        skill reach {{ precondition ready: arm == Ready start arm -> Busy success ok {{}} }} }}"""
    assert offered(text) == []


def test_a_precondition_that_would_keep_the_skill_from_ever_running_is_refused():
    text = f"""skillset r {{ resource link {{ state {{ Up Down }} initial Down transition all }} {BEEP}
        skill call {{ invariant up {{ guard link == Up }} success ok {{}} }} }}"""
    assert offered(text, "invariant-fails-at-start") == []
    with_event = text.replace(BEEP, "event up { effect link -> Up } event down { effect link -> Down }")
    assert offered(with_event) == [("Add the precondition 'link == Up' to call", True)]


def test_a_transition_or_an_event_is_offered_but_never_preferred():
    stuck = f"""skillset r {{ {BEEP}
        resource lock {{ state {{ Free Busy }} initial Free transition {{ Free -> Busy }} }}
        skill go {{ precondition p: lock == Free start lock -> Busy
            success ok {{ effect lock -> Free }} }} }}"""
    assert offered(stuck) == [("Add the transition 'Busy -> Free' to 'lock'", False)]
    unset = f"skillset r {{ {LOCK} {BEEP} skill go {{ precondition p: lock == Busy success ok {{}} }} }}"
    assert offered(unset) == [("Add an event that takes 'lock' from Free to Busy", False)]


def test_an_event_that_would_block_another_skill_comes_with_its_way_back():
    text = f"""skillset r {{ {LOCK} skill rest {{ precondition p: lock == Free success ok {{}} }}
        skill go {{ precondition p: lock == Busy success ok {{}} }} }}"""
    assert offered(text) == [("Add events that take 'lock' from Free to Busy and from Busy to Free", False)]


def test_a_fix_may_uncover_a_flaw_that_it_did_not_cause():
    text = f"""skillset r {{ {LOCK}
        resource gps {{ state {{ Lost Fixed }} initial Lost transition all }} {BEEP}
        skill go {{ precondition p: gps == Fixed and lock == Free start lock -> Busy success ok {{}} }} }}"""
    fix, *_ = fixes_of(text, "unreachable-skill")
    assert [finding.subject for finding in problems(apply_edits(text, fix.edits))] == [
        "leak:go.success.ok:lock"
    ]


def test_an_interrupt_is_preferred_only_where_it_mends_a_problem():
    go = f"skillset r {{ {LOCK} {BEEP} skill go {{ precondition p: lock == Free start lock -> Busy %s }} }}"
    title = "Add an interrupt block with 'lock -> Free' to go"
    assert offered(go % "") == [(title, True)]
    assert offered(go % "success ok { effect lock -> Free }", "missing-interrupt") == [(title, False)]


def test_a_misspelling_is_corrected_unless_the_result_is_nonsense():
    text = f"skillset r {{ {LOCK} {BEEP} event e {{ guard %s effect lock -> Free }} }}"
    assert offered(text % "lock == Bussy") == [("Change 'Bussy' to 'Busy'", True)]
    assert offered(text % "lock == Free and lock == Bussy") == []


def test_no_fix_is_offered_unverified_when_time_runs_out():
    analysis = analysed((EXAMPLES / "quadruped.rl").read_text())
    *_, report = analysis.check(Budget())
    with pytest.raises(LimitReached):
        next(analysis.fixes(report.findings[0], Budget(seconds=0)))
    assert next(analysis.fixes(report.findings[0], Budget())).preferred


def test_a_stranded_resource_can_be_allowed_where_it_is_declared():
    text = f"""skillset r {{ %s
        {LOCK}
        event jam {{ effect lock -> Busy }} {BEEP}
        skill go {{ precondition p: lock == Free success ok {{}} }} }}"""
    assert len(problems(text % "")) == 1
    allowed = text % "\n// @allow blocked-skill"
    assert not problems(allowed)
    assert checked(allowed).models[0].fields["blockable_skills"] == ["go"]


def test_on_random_skillsets_the_token_game_confirms_that_no_fix_loses_a_step():
    def dead_steps(text):
        steps = game_of(nets_of(text)[0]).fields()["dead_steps"]
        return {step for step in steps if ".precondition." not in step and ".invariant." not in step}

    fixed = 0
    for seed in range(60):
        analysis = analysed(random_skillset(seed))
        for finding in problems(analysis.text)[:2]:
            for fix in analysis.fixes(finding, Budget()):
                edited = apply_edits(analysis.text, fix.edits)
                assert dead_steps(edited) <= dead_steps(analysis.text), (seed, fix.title)
                assert finding.key not in {other.key for other in problems(edited)}, (seed, fix.title)
                fixed += 1
    assert fixed >= 30


def test_a_precondition_that_would_bring_a_deadlock_is_refused():
    text = """skillset r { resource battery { state { Good Flat } initial Good transition { Good -> Flat } }
        event drain { guard battery == Good effect battery -> Flat }
        skill go { precondition p: battery == Good success ok {} }
        skill call { invariant charged { guard battery == Good } success ok {} } }"""
    assert offered(text, "invariant-fails-at-start") == []
    with_others = text.replace("skill go", f"{BEEP} skill go")
    title = "Add the precondition 'battery == Good' to call"
    assert offered(with_others, "invariant-fails-at-start") == [(title, False)]


@pytest.mark.parametrize(
    "skills",
    [
        "skill halt { start estop -> On success ok { postcondition estop == On } }",
        "skill halt { start estop -> On success ok {} } skill wait { precondition p: estop == On }",
        "skill halt { start estop -> On success ok {} }",
    ],
)
def test_a_skill_is_not_undone_without_asking(skills):
    text = f"""skillset r {{ resource estop {{ state {{ Off On }} initial Off transition all }}
        {skills} skill go {{ precondition p: estop == Off success ok {{}} }} }}"""
    assert not any(preferred for _, preferred in offered(text))


def test_a_success_sets_the_state_that_another_skill_waits_for():
    text = """skillset r { resource flight { state { Ground Climbing Air } initial Ground transition all }
        skill takeoff { precondition p: flight == Ground start flight -> Climbing
            success ok {} failure ko { effect flight -> Ground } }
        skill land { precondition p: flight == Air success ok { effect flight -> Ground } } }"""
    assert offered(text)[0] == ("Add 'flight -> Air' to success 'ok' of takeoff", True)


def test_a_misspelt_keyword_is_corrected():
    assert offered("skillset r { skill go { sucess ok {} } }") == [("Change 'sucess' to 'success'", True)]


def test_a_transition_into_a_dead_end_is_refused():
    text = f"""skillset r {{ {BEEP} resource arm {{ state {{ In Lost }} initial In transition {{ }} }}
        event lose {{ guard arm == In effect arm -> Lost }}
        skill go {{ precondition p: arm == In success ok {{}} }} }}"""
    assert offered(text, "dead-transition") == []
    with_way_back = text.replace("transition { }", "transition { Lost -> In }").replace(
        "skill go", "event find { effect arm -> In } skill go"
    )
    assert offered(with_way_back, "dead-transition") == [("Add the transition 'In -> Lost' to 'arm'", False)]


def test_no_fix_breaks_a_property_that_held_even_if_that_would_go_unreported():
    text = """skillset r { resource lock { state { Free Busy } initial Free transition all }
        skill beep { success ok {} }
        skill go { precondition free: lock == Free start lock -> Busy success ok {} } }"""
    assert fixes_of(text)
    checking = f"// @check reachable lock == Busy and not running(go)\n{text}"
    assert not fixes_of(checking, options=Options({"property-violated": None}))


@pytest.mark.parametrize(
    ("precondition", "is_preferred"),
    [("gear == Slow or gear == Fast", False), ("gear != Park", False), ("lamp == On", True)],
)
def test_a_fix_that_narrows_a_written_condition_is_only_possible(precondition, is_preferred):
    (fix,) = (
        fixes_of(f"""skillset r {{ resource gear {{ state {{ Slow Fast Park }} initial Slow transition all }}
        resource lamp {{ state {{ On Off }} initial On transition all }}
        event up {{ effect gear -> Fast }} event down {{ effect gear -> Slow }}
        skill go {{ precondition any: {precondition}
            invariant careful {{ guard gear == Slow }} success ok {{}} }} }}""")
    )
    assert (fix.title, fix.preferred) == ("Add the precondition 'gear == Slow' to go", is_preferred)
