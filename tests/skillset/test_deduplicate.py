"""One cause is one finding, and a second cause is never taken for a repeat of the first."""

from skillset_ls.diagnostics.options import Options
from skillset_ls.diagnostics.rules import Severity
from tests.support.checking import AS_ON_ROBOT, analysed, assert_problems, checked, problems

BEEP = "skill beep { success ok {} }"
LOCK = "resource lock { state { Free Busy } initial Free transition all }"
LAMP = "resource lamp { state { On Off } initial On transition all }"


def test_the_endings_of_a_skill_that_is_always_stopped_at_once_are_not_reported_as_dead():
    text = f"""skillset r {{ {BEEP} {LAMP}
        skill dim {{
            start lamp -> Off
            invariant lit {{ guard lamp == On effect lamp -> On }}
            //        ^^^ warning: invariant-fails-at-start
            success ok {{}} }} }}"""
    assert_problems(text)
    assert checked(text).models[0].fields["dead_steps"] == ["dim.success.ok"]


def test_an_event_whose_guard_is_never_true_is_not_also_reported_as_dead():
    text = f"skillset r {{ {BEEP} {LAMP} event e {{ guard lamp == On and lamp == Off }} }}"
    assert [finding.code for finding in problems(text)] == ["guard-never-true"]


def test_a_guard_that_is_never_true_does_not_hide_a_refused_move():
    text = f"""skillset r {{ {BEEP} {LAMP}
        resource arm {{ state {{ In Parked }} initial In transition {{ Parked -> In }} }}
        event on {{ effect lamp -> On }}
        event off {{ effect lamp -> Off }}
        skill go {{ invariant lit {{ guard lamp == On }}
            invariant dark {{ guard lamp == Off effect arm -> Parked }} }} }}"""
    codes = [finding.code for finding in checked(text).findings if finding.subject == "go.invariant.dark"]
    assert "guard-never-true" in codes and "dead-transition" in codes


def test_a_missing_interrupt_that_is_shown_to_leak_is_reported_once():
    text = f"""skillset r {{ {BEEP} {LOCK}
        skill go {{ precondition free: lock == Free start lock -> Busy
            success ok {{ effect lock -> Free }} }} }}"""
    on_robot = checked(text, options=AS_ON_ROBOT)
    assert "missing-interrupt" in [finding.code for finding in checked(text).findings]
    assert [f.code for f in on_robot.findings if f.code != "dead-transition"] == ["blocked-skill"]


def after_a_leak(needed):
    """`go` keeps the lock and turns the lamp off; `after` needs it to have succeeded."""
    return problems(f"""skillset r {{ {BEEP} {LOCK} {LAMP}
        resource done {{ state {{ No Yes }} initial No transition all }}
        skill go {{
            precondition free: lock == Free
            start lock -> Busy
            success ok {{ effect {{ done -> Yes lamp -> Off }} }}
            interrupt {{ effect lock -> Free }} }}
        skill after {{ precondition done: done == Yes precondition needed: {needed} success ok {{}} }} }}""")


def test_a_skill_that_lacks_only_the_leaked_resource_is_told_of_before_the_remedy():
    (finding,) = after_a_leak("lock == Free")
    assert finding.message == (
        "If go ends with success 'ok', 'lock' stays Busy, and go can never start again. "
        "It also keeps after from ever running. Add an effect that releases 'lock'."
    )


def test_a_skill_that_lacks_another_resource_keeps_its_own_finding():
    assert [finding.code for finding in after_a_leak("lamp == On")] == ["blocked-skill", "unreachable-skill"]


def door(members):
    return f"""skillset r {{ {BEEP} event shut {{ effect door -> Shut }} event open {{ effect door -> Open }}
        resource door {{ state {{ Open Shut Locked }} initial Open
            transition {{ Open -> Shut Shut -> Open Shut -> Locked Locked -> Shut }} }}
        {members} }}"""


LOCKERS = """skill one { start door -> Locked success ok {} }
    skill two { start door -> Locked success ok {} }
    skill three { success ok { effect door -> Locked } }"""


def test_the_effects_that_lack_one_transition_share_a_finding():
    (finding,) = checked(door(LOCKERS)).findings
    assert (finding.code, finding.subject) == ("effect-can-fail", "one.start:door")
    assert [note.message for note in finding.related] == [
        "The start of two needs that transition too.",
        "Success 'ok' of three needs that transition too.",
    ]


def test_allowing_one_of_them_does_not_hide_the_others():
    (finding,) = checked(door(LOCKERS.replace("{ start", "{ /* @allow effect-can-fail */ start", 1))).findings
    assert finding.subject == "two.start:door"


def test_another_missing_transition_keeps_its_own_finding():
    found = problems(door(f"{LOCKERS} skill four {{ start door -> Open success ok {{}} }}"))
    assert [finding.subject for finding in found] == ["one.start:door", "four.start:door"]


def test_what_never_fires_for_lack_of_one_transition_shares_a_finding():
    text = door("""skill slam { precondition open: door == Open start door -> Locked success ok {} }
        event gust { guard door == Open effect door -> Locked }""")
    (finding,) = (each for each in checked(text).findings if each.code != "unreachable-state")
    assert finding.code == "unreachable-skill"
    assert finding.related[-1].message == "Without it, event 'gust' never fires."


def test_a_complete_check_withdraws_a_hint_that_no_state_bears_out_unless_it_is_configured_to_fail():
    text = door("skill air { start door -> Open success ok {} }")
    assert [finding.code for finding in analysed(text).findings] == ["effect-can-fail"]
    assert [finding.code for finding in checked(text).findings] == ["unreachable-state"]
    strict = checked(text, options=Options({"effect-can-fail": Severity.ERROR}))
    assert "effect-can-fail" in [finding.code for finding in strict.findings]
