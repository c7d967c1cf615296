"""One cause is one finding, and a second cause is never taken for a repeat of the first."""

from skillset_ls.diagnostics.options import Options
from tests.support.checking import assert_problems, checked, problems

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
    on_robot = checked(text, options=Options(chosen={"semantics": "runtime"}))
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
